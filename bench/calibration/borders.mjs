// Fits the networks that judge a border between two sets of rows, on generated data alone.
import { generateLabelled } from "../labelled/index.mjs";
import { recorderFor } from "./examples.mjs";
import { internals, problemOf, run } from "./problems.mjs";
import { trainNetwork } from "./train.mjs";

const { agglomerate, linkByDensity, logOdds } = internals;

/** The sets of each family to learn from. */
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
/** The benchmark's sets have other seeds, and so have those of the later stages. */
const FIRST_SEED = 10_000;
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
    const { request } = problem;
    const gaps = run((job) => agglomerate(job, request.graph, request.rows.dimensions, judgeGap));
    run((job) => linkByDensity(job, request, { judgeGap, judgeOverlap }, gaps));
  }
  return trainNetwork(examples, 8, TRAINING_STEPS);
}

export function fitBorders() {
  const problems = Object.entries(LEARNING).flatMap(([family, count]) =>
    Array.from({ length: count }).flatMap((_, seed) => {
      const { labels, ...points } = generateLabelled(family, FIRST_SEED + seed);
      const problem = problemOf(points);
      return problem ? [{ family, request: problem.request, truth: problem.origins.map((row) => labels[row]) }] : [];
    }),
  );
  const gaps = learnGaps(problems);
  return { GAP_NETWORK: gaps, OVERLAP_NETWORK: learnOverlaps(problems, (features) => logOdds(gaps, features)) };
}
