// The optimum in one dimension, where clusters are runs of the sorted values: by dynamic programming (Wang and Song, 2011),
// with the divide and conquer that the monotone borders allow (Grønlund and others, 2017).

import { viewRows } from "../../core/input/points.js";
import { countUpTo } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import { inSlices } from "../../runtime/slices.js";
import type { Problem } from "../problem.js";

/** The table of borders takes four bytes for each cluster and distinct value. */
const MOST_BORDERS = 2 ** 26;
/** Sums of squares round to 1e-16 of the total. Above this share of it, an objective is right to about eight digits. */
const LEAST_RESOLVED = 1e-8;

/** The distinct values in rising order, and the sums of the weights, and of the weighted offsets from the mean, before each. */
interface Line {
  values: Float64Array;
  weights: Float64Array;
  masses: Float64Array;
  moments: Float64Array;
  /** The objective of one cluster. */
  total: number;
}

function* sortLine({ job, points, count }: Problem): Steps<Line> {
  const sorted = Float64Array.from(viewRows(job, points, 0, count)).sort();
  let weights = new Float64Array(count);
  let length = 0;
  for (let at = 0; at < count; at++) {
    if (length === 0 || sorted[at] !== sorted[length - 1]) sorted[length++] = sorted[at];
    if (!points.weights) weights[length - 1]++;
  }
  const distinct = sorted.subarray(0, length);
  yield* inSlices(job, points.weights ? count : 0, 16 * count, (first, end) => {
    const [own, given] = [viewRows(job, points, 0, count), job.f64(points.weights, count)];
    for (let row = first; row < end; row++) weights[countUpTo(distinct, own[row]) - 1] += given[row];
  });
  const values = points.weights ? distinct.filter((_, at) => weights[at] > 0) : distinct;
  if (points.weights) weights = weights.filter((weight) => weight > 0);
  const mean = meanOf({ values, weights }, 0, values.length);
  const [masses, moments] = [new Float64Array(values.length + 1), new Float64Array(values.length + 1)];
  let total = 0;
  for (let at = 0; at < values.length; at++) {
    const offset = values[at] - mean;
    masses[at + 1] = masses[at] + weights[at];
    moments[at + 1] = moments[at] + weights[at] * offset;
    total += weights[at] * offset * offset;
  }
  return { values, weights, masses, moments, total };
}

function meanOf({ values, weights }: Pick<Line, "values" | "weights">, first: number, end: number): number {
  let [mass, moment] = [0, 0];
  for (let at = first; at < end; at++) {
    mass += weights[at];
    moment += weights[at] * (values[at] - values[first]);
  }
  return values[first] + moment / mass;
}

/**
 * For each end from `firstEnd` on: the greatest sum of squares between clusters of the values before it, with one more
 * cluster than `before` has, and where that last cluster begins. It begins no earlier than with one fewer, at `earlier`.
 */
function* addCluster(
  job: Job,
  { masses, moments }: Line,
  before: Float64Array,
  earlier: Int32Array,
  least: number,
  firstEnd: number,
): Steps<[Float64Array, Int32Array]> {
  const last = masses.length - 1;
  const [gains, starts] = [new Float64Array(last + 1), new Int32Array(last + 1)];
  // Each pass fills the ends halfway between those that are known, whose borders bound theirs.
  for (let step = 1 << (31 - Math.clz32(last - firstEnd + 1)); step > 0; step >>= 1) {
    for (let end = firstEnd + step - 1; end <= last; end += 2 * step) {
      const high = Math.min(end + step <= last ? starts[end + step] : end, end - 1);
      const low = Math.min(Math.max(end - step >= firstEnd ? starts[end - step] : least, earlier[end]), high);
      const mass = masses[end];
      const moment = moments[end];
      let best = -Infinity;
      let border = low;
      for (let start = low; start <= high; start++) {
        const sum = moment - moments[start];
        // A weight that the sum before it swallows leaves 0 / 0, which never wins.
        const gain = before[start] + sum * (sum / (mass - masses[start]));
        if (gain > best) {
          best = gain;
          border = start;
        }
      }
      gains[end] = best;
      starts[end] = border;
    }
    if (job.isPauseDue()) yield;
  }
  return [gains, starts];
}

/**
 * The best centres, for more than k distinct values, and whether rounding leaves no doubt of that. There are none if the
 * table would be too large, or the call is stopped.
 */
export function* optimumOnLine(
  problem: Problem,
  k: number,
): Steps<{ centres: Float64Array; isSure: boolean } | undefined> {
  const { job } = problem;
  const line = yield* sortLine(problem);
  const { values, weights, masses, moments, total } = line;
  const count = values.length;
  if (k * count > MOST_BORDERS) return undefined;
  let gains: Float64Array = moments.map((moment, end) => moment * (moment / masses[end]));
  const borders: Int32Array[] = [new Int32Array(count + 1)];
  for (let clusters = 2; clusters <= k; clusters++) {
    if (job.interruption()) return undefined;
    const firstEnd = clusters < k ? clusters : count;
    [gains, borders[clusters - 1]] = yield* addCluster(job, line, gains, borders[clusters - 2], clusters - 1, firstEnd);
  }
  const centres = new Float64Array(k);
  for (let cluster = k - 1, end = count; cluster >= 0; end = borders[cluster--][end]) {
    centres[cluster] = meanOf(line, borders[cluster][end], end);
  }
  const lightest = values.reduce((least, _, at) => Math.min(least, weights[at]), Infinity);
  return {
    centres,
    isSure: total - gains[count] > LEAST_RESOLVED * total && lightest > LEAST_RESOLVED * masses[count],
  };
}
