// Nearest-neighbour hot-deck imputation. A mean or a regression would put filled values between the groups, where they
// make a group of their own; a value from a similar row lies where real ones do.

import type { Values } from "../../math/rows.js";
import { spaced } from "../../math/sampling.js";
import { mean } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import { forEach } from "../convert.js";
import { type Feature, widthOf } from "./transform.js";

/** A group of 3% of the rows has a donor among this many, 49 times in 50. */
const MOST_DONORS = 128;
/** Wide rows get fewer donors, to keep a saved model small. */
const DONOR_VALUES = 2 ** 13;

/** The places of some rows, from the nearest to their mean to the farthest. */
export function byCentrality(rows: ArrayLike<number>[]): number[] {
  const centre = new Float64Array(rows[0]?.length ?? 0);
  for (const row of rows) for (let place = 0; place < centre.length; place++) centre[place] += row[place] / rows.length;
  const distances = rows.map((row) =>
    centre.reduce((sum, value, at) => sum + (row[at] - value) * (row[at] - value), 0),
  );
  return rows.map((_, place) => place).sort((first, second) => distances[first] - distances[second] || 0);
}

/** Rows of the sample to fill gaps from. If few are complete, theirs are first filled from the rows next in order. */
export function chooseDonors(values: Values, dimensions: number, sample: number[]): number[][] {
  const rows = sample.map((row) => values.subarray(row * dimensions, (row + 1) * dimensions));
  const complete = rows.filter((row) => !Number.isNaN(mean(row as Float64Array)));
  const pool = complete.length >= Math.min(rows.length / 2, 32) ? complete : rows;
  const wanted = Math.max(8, Math.min(MOST_DONORS, DONOR_VALUES / dimensions));
  const donors = spaced([...pool.keys()], wanted).map((index) =>
    Array.from(pool[index], (value, place) => {
      let known = value;
      for (let step = 1; Number.isNaN(known) && step < pool.length; step++)
        known = pool[(index + step) % pool.length][place];
      return known || 0;
    }),
  );
  return byCentrality(donors).map((place) => donors[place]);
}

/** Fills every gap, and returns for each row the share of its features that were known. */
export function* fillGaps(job: Job, values: Values, features: Feature[], donors: number[][]): Steps<Float32Array> {
  const dimensions = donors[0].length;
  const shares = new Float32Array(values.length / dimensions).fill(1);
  const pool = Float64Array.from(donors.flat());
  const widths = features.map(widthOf);
  const known = new Int32Array(dimensions);
  const cells = new Float64Array(dimensions);
  yield* forEach(job, shares.length, (dimensions * donors.length) / 4, (row) => {
    const start = row * dimensions;
    let missing = 0;
    for (let feature = 0, at = start; feature < widths.length; at += widths[feature++]) {
      if (Number.isNaN(values[at])) missing++;
    }
    if (missing === 0) return;
    shares[row] = 1 - missing / widths.length;
    let count = 0;
    for (let place = 0; place < dimensions; place++) {
      known[count] = place;
      cells[count] = values[start + place];
      if (!Number.isNaN(cells[count])) count++;
    }
    const nearest = findNearest(pool, known, cells, count);
    for (let place = 0; place < dimensions; place++) {
      if (Number.isNaN(values[start + place])) values[start + place] = pool[nearest + place];
    }
  });
  return shares;
}

/** Where in `pool` the donor starts that is nearest to the first `count` of `cells`, which stand at the places `known`. */
function findNearest(pool: Float64Array, known: Int32Array, cells: Float64Array, count: number): number {
  let nearest = 0;
  let least = Infinity;
  for (let start = 0; start < pool.length; start += known.length) {
    let sum = 0;
    for (let at = 0; at < count; at++) {
      const difference = pool[start + known[at]] - cells[at];
      sum += difference * difference;
    }
    if (sum < least) {
      least = sum;
      nearest = start;
    }
  }
  return nearest;
}
