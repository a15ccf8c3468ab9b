// Sets the constants of `src/discover/evidence/calibrated.ts` on generated data alone. It takes about twenty minutes:
//
//   npm run build && node bench/calibration/main.mjs && npm run format
import { writeFileSync } from "node:fs";
import { agreement } from "../support/labelled.mjs";
import { mean } from "../support/timing.mjs";
import { recorderFor } from "./examples.mjs";
import { calibrateFirstSplit } from "./first-split.mjs";
import { internals, problemsOf, run } from "./problems.mjs";
import { trainNetwork } from "./train.mjs";

const { agglomerate, weighEvidence, groupByDensity, fillLabels, logOdds } = internals;

/** The sets of each family to learn from. The benchmark's have other seeds, and so have those that set thresholds. */
const LEARNING = {
  shapes: 480,
  clouds: 320,
  tables: 160,
  measurements: 440,
  tiny: 280,
  none: 160,
  curve: 100,
  crossing: 40,
  touching: 100,
};
const TUNING = Object.fromEntries(Object.entries(LEARNING).map(([family, count]) => [family, count / 4]));
const FIRST_SEEDS = { learning: 10_000, tuning: 20_000 };
/** A smaller gain in the mean score is one or two sets changing sides. */
const LEAST_GAIN = 0.003;
/**
 * Half costs 0.005 of the mean score, all of it on tiny sets, and cuts needless splits of small round groups to a
 * quarter. The whole costs 0.02.
 */
const LATER_SPLIT = 0.5;
const TRAINING_STEPS = 40_000;
/** The index of the gap feature that gives the share of a region's edges that cross the border. */
const CONTACT = 8;
/** These families' groups often have no gap between them. Parting those is left mostly to the mixture. */
const OVERLAPPING = ["clouds", "tables", "measurements", "crossing"];
const GAPLESS_WEIGHT = 0.15;
/** While examples are gathered, a merge that would swallow this share of a true group is put off. */
const PROTECTED_SHARE = 0.3;

/** The merges that a network meets depend on the network, so each round learns from those of the last, too. */
function learnGaps(problems) {
  let network;
  let earlier = [];
  for (let round = 0; round < 3; round++) {
    const examples = [];
    for (const problem of problems) {
      const record = recorderFor(problem, examples);
      const importance = (isDistinct) => (isDistinct && OVERLAPPING.includes(problem.family) ? GAPLESS_WEIGHT : 1);
      const judge = (features, smaller, larger) => {
        const odds = network ? logOdds(network, features) : -features[CONTACT];
        return record(features, smaller, larger, importance) > PROTECTED_SHARE ? Math.max(odds, 0) + 1 : odds;
      };
      run((job) => agglomerate(job, problem.request.graph, problem.request.rows.dimensions, judge));
    }
    network = trainNetwork([...earlier, ...examples], 16, TRAINING_STEPS);
    earlier = examples;
  }
  return network;
}

/** Any merge of two groups is a mistake, but the parts of one group need only be merged along a spanning tree. */
function learnOverlaps(problems, judgeGap) {
  const examples = [];
  for (const problem of problems) {
    const record = recorderFor(problem, examples);
    const judgeOverlap = ({ features, isSpanning }, smaller, larger) =>
      record(features, smaller, larger, (isDistinct) => +(isDistinct || isSpanning)) ? 1 : -1;
    run((job) => weighEvidence(job, problem.request, { judgeGap, judgeOverlap, gap: 0, firmGap: 3, overlap: 0 }));
  }
  return trainNetwork(examples, 8, TRAINING_STEPS);
}

function scoreOf({ request, truth, isOneGroup }, calibration) {
  const labels = run(function* (job) {
    const fit = yield* groupByDensity(job, request, calibration);
    return yield* fillLabels(job, request.rows, fit.labels, "euclidean");
  });
  return isOneGroup ? +labels.every((label) => label === 0) : agreement(truth, labels);
}

/** The mean adjusted Rand index. A single group scores 1 if it is left whole. */
function evaluate(problems, judges, thresholds) {
  const scores = problems.map((problem) => scoreOf(problem, { ...judges, ...thresholds }));
  const byFamily = Object.keys(TUNING).map((family) => {
    return `${family} ${mean(scores.filter((_, index) => problems[index].family === family)).toFixed(3)}`;
  });
  const { gap, firmGap, overlap } = thresholds;
  console.log(`gap ${gap}, firm ${firmGap}, overlap ${overlap}: ${mean(scores).toFixed(4)} (${byFamily.join(", ")})`);
  return mean(scores);
}

/** Moves each threshold in turn, a step at a time, while the score rises. */
function tuneThresholds(problems, judges) {
  let best = { gap: 0, firmGap: 3, overlap: 0, laterSplit: LATER_SPLIT };
  best.firstSplit = calibrateFirstSplit({ ...judges, ...best }, 1);
  let bestScore = evaluate(problems, judges, best);
  for (const [name, step] of Object.entries({ overlap: 0.5, gap: 0.5 })) {
    const start = best;
    for (const direction of [1, -1]) {
      for (let isRising = best === start; isRising; ) {
        const trial = { ...best, [name]: best[name] + direction * step };
        const score = evaluate(problems, judges, trial);
        isRising = score > bestScore + LEAST_GAIN;
        if (isRising) [best, bestScore] = [trial, score];
      }
    }
  }
  return { ...best, firstSplit: calibrateFirstSplit({ ...judges, ...best }, 1) };
}

const learning = problemsOf(LEARNING, FIRST_SEEDS.learning);
const gaps = learnGaps(learning);
const judgeGap = (features) => logOdds(gaps, features);
const overlaps = learnOverlaps(learning, judgeGap);
const judgeOverlap = ({ features }) => logOdds(overlaps, features);
const thresholds = tuneThresholds(problemsOf(TUNING, FIRST_SEEDS.tuning), { judgeGap, judgeOverlap });

writeFileSync(
  new URL("../../src/discover/evidence/calibrated.ts", import.meta.url),
  `// Written by bench/calibration/main.mjs.
// biome-ignore-all lint/suspicious/noApproximativeNumericConstant: fitted weights
import type { Network } from "../partitions/network.js";

export const GAP_NETWORK: Network = ${JSON.stringify(gaps)};

export const OVERLAP_NETWORK: Network = ${JSON.stringify(overlaps)};

export const THRESHOLDS = ${JSON.stringify(thresholds)};
`,
);
