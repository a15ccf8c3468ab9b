import { spaced } from "../../math/sampling.js";
import type { Job, Steps } from "../../runtime/job.js";
import { inSlices } from "../../runtime/slices.js";
import type { Prepared } from "../prepare/prepare.js";

/** One group, or the noise. */
export interface Group {
  /** In the prepared order, so that no sum depends on the given one. */
  rows: Int32Array;
  /** An even sample of them, in which each row counts as often as its weight says. */
  sample: number[];
  /** The sum of their weights, or else their number. */
  weight: number;
}

/** Effects and words are judged on this many rows of each group, which gives a share to within 0.03; fewer past 64 groups. */
const GROUP_SAMPLE = 1024;
/** Smaller differences of shares are not worth a reader's time, however sure. */
const LEAST_EFFECT = 0.2;
/** A difference that rests on fewer rows is no trait, unless they are most of their group. */
const FEWEST_ROWS = 5;

/** Whether an effect is large, and beyond chance: Kuiper's test at about 5%, but a clean split always counts. */
export const isDistinctive = (effect: number, inside: number, outside: number, { rows }: Group): boolean =>
  inside >= Math.min(FEWEST_ROWS, rows.length / 2) &&
  effect >= Math.max(LEAST_EFFECT, Math.min(1.7 * Math.sqrt(1 / inside + 1 / outside), 0.9));

/** Sums over the groups follow their numbering, and so the order of the rows, in their last bits. */
export const roundEffect = (effect: number): number => Math.round(effect * 1e4) / 1e4;

/** A sum over the groups that does not depend on their numbering. */
export const sumOverGroups = (values: number[]): number =>
  Float64Array.from(values)
    .sort()
    .reduce((total, value) => total + value, 0);

/** Systematic sampling in proportion to the weights. */
function sampleByWeight(rows: Int32Array, weights: Float64Array, total: number, size: number): number[] {
  const sample: number[] = [];
  let passed = 0;
  for (const row of rows) {
    passed += weights[row];
    while (sample.length < size && (sample.length + 0.5) * total < passed * size) sample.push(row);
  }
  return sample;
}

/** Each group, and then the noise. */
export function* findGroups(job: Job, { order, weights }: Prepared, labels: ArrayLike<number>): Steps<Group[]> {
  let k = 0;
  for (let row = 0; row < order.length; row++) k = Math.max(k, labels[row] + 1);
  const sizes = new Int32Array(k + 1);
  for (let row = 0; row < order.length; row++) sizes[labels[row] < 0 ? k : labels[row]]++;
  const lists = Array.from(sizes, (size) => new Int32Array(size));
  sizes.fill(0);
  yield* inSlices(job, order.length, order.length, (first, end) => {
    for (let place = first; place < end; place++) {
      const group = labels[order[place]] < 0 ? k : labels[order[place]];
      lists[group][sizes[group]++] = order[place];
    }
  });
  const size = GROUP_SAMPLE / Math.min(Math.ceil((k + 1) / 64), 8);
  return lists.map((rows) => {
    const weight = weights ? rows.reduce((total, row) => total + weights[row], 0) : rows.length;
    return {
      rows,
      weight,
      sample: weights ? sampleByWeight(rows, weights, weight, Math.floor(size)) : spaced(rows, size),
    };
  });
}
