// Small clusters show too little density for valleys, so they are also judged by the distances between them.
import { dot, meanOf, rowAt, type Values } from "../../math/rows.js";
import { sum } from "../../math/statistics.js";
import type { Steps } from "../../runtime/job.js";
import type { Problem } from "../problem.js";
import type { Neighbourhood } from "./neighbours.js";

/** Calibrated. It scales how far chance takes the ratio of `leastRatio` above that of an even spread. */
const CHANCE = 4.5;
/** Calibrated. The margin t in Davidson and Szarek's bound, √n + √d + t, on the largest singular value of noise. */
const NOISE_MARGIN = 3;
/** Calibrated. A row alone has no spread to judge by, so among more rows than this none may be alone. */
const FEW_ROWS = 30;
/** Calibrated. Beside tight groups the rows of a wide one look far apart too, so only this many may be alone. */
const MOST_LONE_ROWS = 2;
/** Calibrated. A cluster is tried on its own if it has so many rows, and is one of at most so many. */
const LEAST_ROWS_ALONE = 5;
const MOST_TRIED_ALONE = 6;
/** Limits work only: clusters of more rows than this on average are left to the valleys. */
const MOST_ROWS_EACH = 100;
/** Limits work only: the clusters, and the rows among them, from which the number of dimensions is estimated. */
const SAMPLE_CLUSTERS = 6;
const SAMPLE_ROWS = 24;

/**
 * The distance between two centres, over the sum of their clusters' standard deviations, above which they are apart.
 * It is √3 for the halves of an even spread, and less for those of a hump. Chance adds one term for the bias of
 * `rows` rows, and one for their noise, which is shared out since all of so many `pairs` must pass at once.
 */
const leastRatio = (rows: number, pairs: number): number =>
  Math.sqrt(3) + CHANCE * (1 / rows + 1 / Math.sqrt(rows) / pairs);

interface Spread {
  mean: Float64Array;
  residuals: Values[];
  /** The sum of the columns' variances. It is 0 for a row alone. */
  variance: number;
}

function spreadOf(problem: Problem, members: number[]): Spread {
  const { dimensions } = problem;
  const rows = { count: members.length, dimensions, values: problem.centresAt(members) };
  const mean = meanOf(rows);
  for (let at = 0; at < rows.values.length; at++) rows.values[at] -= mean[at % dimensions];
  const residuals = members.map((_, row) => rowAt(rows, row));
  return { mean, residuals, variance: dot(rows.values, rows.values) / (rows.count - 1) || 0 };
}

/**
 * The dimensions that the clusters fill, tr(Σ)² / tr(Σ²), which a constant column or rows on a line do not raise.
 * Residuals of different clusters are independent, so it is one over their mean squared cosine.
 */
function effectiveDimensions(spreads: Spread[]): number {
  const sample = spreads.map(({ residuals }) => residuals.slice(0, SAMPLE_ROWS / spreads.length));
  let [lengths, products] = [0, 0];
  for (const [cluster, own] of sample.entries()) {
    const others = sample.slice(cluster + 1).flat();
    lengths += sum(own.map((row) => dot(row, row))) * sum(others.map((row) => dot(row, row)));
    for (const row of own) products += sum(others.map((other) => dot(row, other) ** 2));
  }
  return lengths / products || 1;
}

/** Returns a test of whether two clusters are apart, as one of so many `pairs` that must all be. */
function gapTester(problem: Problem, members: number[][], columns: number, hasLone: boolean) {
  // Most values of k fail at their first pair, so the clusters are measured as they are needed.
  const spreads: Spread[] = [];
  const spreadAt = (cluster: number): Spread => (spreads[cluster] ??= spreadOf(problem, members[cluster]));
  const clusters = [...members.keys()];
  const dimensions = Math.min(effectiveDimensions(clusters.slice(0, SAMPLE_CLUSTERS).map(spreadAt)), columns);
  const widest = hasLone ? Math.max(...clusters.map((cluster) => spreadAt(cluster).variance)) : 0;
  return (first: number, second: number, pairs: number): boolean => {
    const pair = [first, second].map(spreadAt);
    const line = pair[0].mean.map((value, column) => value - pair[1].mean[column]);
    const square = dot(line, line);
    let [deviations, error, count] = [0, 0, 0];
    for (const { residuals, variance } of pair) {
      const size = residuals.length;
      const even = (variance || widest) / dimensions;
      const along = sum(residuals.map((row) => dot(row, line) ** 2)) / square / (size - 1) || 0;
      deviations += Math.sqrt(Math.max(even, along));
      error += even / size;
      count += size;
    }
    // A few rows in many dimensions can be cut cleanly in two, but not further apart than the bound on noise.
    const noise = Math.sqrt(error) * (Math.sqrt(count) + Math.sqrt(dimensions) + NOISE_MARGIN);
    // Each centre's own error adds to the distance between them.
    const gap = Math.sqrt(square - error * dimensions);
    return gap > leastRatio(count, pairs) * deviations && Math.sqrt(square) > noise;
  };
}

/** How many clusters are plainly apart from their partners. `members` lists the distinct rows of each. */
export function* countPlainlyApart(
  problem: Problem,
  members: number[][],
  all: Neighbourhood[],
  columns: number,
): Steps<number> {
  const sizes = members.map(({ length }) => length);
  const [k, rows] = [sizes.length, sum(sizes)];
  const lone = sizes.filter((size) => size < 2).length;
  if (rows > MOST_ROWS_EACH * k || rows === lone || lone > (rows > FEW_ROWS ? 0 : MOST_LONE_ROWS)) return 0;
  const areApart = gapTester(problem, members, columns, lone > 0);
  const isApart = (own: number, pairs: number): boolean =>
    [...all[own].partners].every((other) => areApart(own, other, pairs));
  let passed = 0;
  for (; passed < k && isApart(passed, k - 1); passed++) if (problem.job.isPauseDue()) yield;
  if (passed === k) return k;
  // Where not all are, each has its own chance to pass by luck, so the margin for noise is doubled.
  const isTried = (own: number): boolean => k <= MOST_TRIED_ALONE && sizes[own] >= LEAST_ROWS_ALONE;
  return [...sizes.keys()].filter((own) => isTried(own) && isApart(own, 0.5)).length;
}
