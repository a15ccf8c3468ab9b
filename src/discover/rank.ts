// Groups in a table or in few dimensions: candidates are proposed, their evidence is measured, and the best are chosen.

import { partOf } from "../neighbors/monitor.js";
import type { Job, Steps } from "../runtime/job.js";
import { CLOUD_NETWORK, CLOUD_ODDS, WEIGHTS } from "./calibrated.js";
import { type Candidate, growTrees, propose, type Trees, USUAL_COUNTS } from "./candidates/propose.js";
import { type Choice, chooseForEachK } from "./choose.js";
import { type Agreements, agreementsAmong } from "./evidence/agreement.js";
import { cloudFeatures } from "./evidence/cloud.js";
import { type Evidence, measureEvidence } from "./evidence/measure.js";
import { logOdds } from "./network.js";
import { type Grouping, NEARLY_SAME, type Ranking, type Request } from "./ranking.js";

export interface Weighed {
  candidates: Candidate[];
  evidence: Evidence[];
  agreements: Agreements;
}

/** Up to here coordinates are a drawing, whose groups may have any shape. */
const MOST_DRAWN_DIMENSIONS = 3;
/** Groups stand apart if the density falls by this share between any two: normal ones are then 4.5 deviations apart. */
const APART_DEPTH = 0.75;
/** The levels are this many of the best divisions that are coarser than the answer, and as many finer ones. */
const LEVELS_EACH_WAY = 2;

export const kindOf = ({ isTable, rows }: Request): keyof typeof WEIGHTS =>
  isTable || rows.dimensions > MOST_DRAWN_DIMENSIONS ? "measurements" : "shapes";

export function* weighCandidates(job: Job, request: Request, trees: Trees, counts: number[]): Steps<Weighed> {
  const proposed = yield* propose(job, request, trees, counts);
  const evidence = yield* measureEvidence(job, request, trees, proposed, counts);
  const candidates = proposed.slice(0, evidence.length);
  return { candidates, evidence, agreements: agreementsAmong(candidates) };
}

export const isClear = ({ steadiness, depth, firmAgreement }: Evidence): boolean =>
  steadiness >= NEARLY_SAME && (depth >= APART_DEPTH || firmAgreement >= NEARLY_SAME);

/** The best choice, and then the levels beside it. No two are nearly the same. */
function withLevels([best, ...others]: Choice[], { evidence, agreements }: Weighed): Choice[] {
  const kept = best ? [best] : [];
  const isFiner = ({ index }: Choice): boolean => evidence[index].k > evidence[best.index].k;
  for (const choice of others) {
    const isNew = kept.every(({ index }) => agreements(index, choice.index) < NEARLY_SAME);
    const alike = kept.slice(1).filter((level) => isFiner(level) === isFiner(choice));
    if (isNew && alike.length < LEVELS_EACH_WAY) kept.push(choice);
  }
  return kept;
}

export function* rankDivisions(job: Job, request: Request): Steps<Ranking> {
  const trees = yield* growTrees(job, { ...request, report: partOf(request.report, 0, 0.4) });
  const usual = yield* weighCandidates(job, request, trees, USUAL_COUNTS);
  request.report(0.9);
  const features = usual.evidence.length > 0 && (yield* cloudFeatures(job, request, trees, usual.evidence));
  const odds = features ? logOdds(CLOUD_NETWORK, features) : -Infinity;

  function choicesOf({ evidence, agreements }: Weighed, least: number, most: number): Choice[] {
    const rivals = [...evidence.keys()].filter((index) => evidence[index].k >= least && evidence[index].k <= most);
    return chooseForEachK(evidence, rivals, agreements, WEIGHTS[kindOf(request)]);
  }
  function groupingOf({ candidates, evidence }: Weighed, { index }: Choice): Grouping {
    const { labels, k } = candidates[index];
    return { labels, k, isClear: odds >= CLOUD_ODDS.clear && isClear(evidence[index]) };
  }

  const choices = choicesOf(usual, 2, Infinity);
  return {
    hasGroups: odds >= CLOUD_ODDS.groups,
    groupings: withLevels(choices, usual).map((choice) => groupingOf(usual, choice)),
    isSettled: choices[0]?.score >= NEARLY_SAME,
    *within(least, most) {
      const weighed = USUAL_COUNTS.includes(least) ? usual : yield* weighCandidates(job, request, trees, [least]);
      const [choice] = choicesOf(weighed, least, most);
      return choice && groupingOf(weighed, choice);
    },
  };
}
