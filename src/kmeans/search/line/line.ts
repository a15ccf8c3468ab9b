import { viewRows } from "../../../core/input/points.js";
import { bucketSort } from "../../../math/bucket-sort.js";
import { countUpTo } from "../../../math/statistics.js";
import type { Steps } from "../../../runtime/job.js";
import { inSlices } from "../../../runtime/slices.js";
import type { Problem } from "../../problem.js";

/** Before each value and after the last: the sum of the weights, and that of the weighted offsets from the mean. */
export interface Sums {
  masses: Float64Array;
  moments: Float64Array;
}

/** The distinct values in rising order. */
export interface Line extends Sums {
  values: Float64Array;
  weights: Float64Array;
  /** The objective of one cluster. */
  total: number;
  lightest: number;
}

export function* sortLine({ job, points, count }: Problem): Steps<Line> {
  const sorted = bucketSort(viewRows(job, points, 0, count));
  let weights = new Float64Array(count);
  let length = 0;
  const isWeighted = points.weights !== 0;
  for (let at = 0; at < count; at++) {
    if (length === 0 || sorted[at] !== sorted[length - 1]) sorted[length++] = sorted[at];
    if (!isWeighted) weights[length - 1]++;
  }
  const distinct = sorted.subarray(0, length);
  yield* inSlices(job, isWeighted ? count : 0, 16 * count, (first, end) => {
    const [own, given] = [viewRows(job, points, 0, count), job.f64(points.weights, count)];
    for (let row = first; row < end; row++) weights[countUpTo(distinct, own[row]) - 1] += given[row];
  });
  const values = isWeighted ? distinct.filter((_, at) => weights[at] > 0) : distinct;
  if (isWeighted) weights = weights.filter((weight) => weight > 0);
  const mean = meanOf({ values, weights }, 0, values.length);
  const [masses, moments] = [new Float64Array(values.length + 1), new Float64Array(values.length + 1)];
  let [total, lightest] = [0, Infinity];
  for (let at = 0; at < values.length; at++) {
    const offset = values[at] - mean;
    masses[at + 1] = masses[at] + weights[at];
    moments[at + 1] = moments[at] + weights[at] * offset;
    total += weights[at] * offset * offset;
    lightest = Math.min(lightest, weights[at]);
  }
  return { values, weights, masses, moments, total, lightest };
}

export function meanOf({ values, weights }: Pick<Line, "values" | "weights">, first: number, end: number): number {
  let [mass, moment] = [0, 0];
  for (let at = first; at < end; at++) {
    mass += weights[at];
    moment += weights[at] * (values[at] - values[first]);
  }
  return values[first] + moment / mass;
}
