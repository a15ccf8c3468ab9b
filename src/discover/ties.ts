// Equal rows have an infinite density. Those that are equal through rounding are spread over their cell of the grid,
// a value that is repeated very often becomes a small cloud, and other copies count once, being no new evidence.

import { membersOf, range, sizesOf } from "../math/labels.js";
import { Random } from "../math/random.js";
import { dot, type Rows, rowAt, selectRows, standardize } from "../math/rows.js";

/** Rows in an order that follows from their values, and for each the number of its kind of equal rows. */
export interface Sorted {
  order: Int32Array;
  kinds: Int32Array;
  /** The most by which a value differs between rows that count as equal. */
  rounding: number;
}

/** With fewer rows, values that lie on a grid are more likely chosen than rounded. */
const MIN_ROUNDED_ROWS = 30;
/** A matrix's column of so few values is taken at its word, unless there are this many such columns: then they are flags. */
const FEW_VALUES = 3;
/** A value is a group's worth of evidence if it is repeated this many times as often as the typical one. */
const POINT_MASS = 10;
/** Its cloud is this wide beside the data's standard deviation: a point at any other scale. */
const POINT_MASS_WIDTH = 0.01;

/** The square of a smaller difference is lost to underflow, so no search could tell such rows apart. */
const LEAST_DIFFERENCE = 2 ** -511;

/**
 * Sorts by the product with a fixed vector. Rows are equal if no value differs by `tolerance` of the largest.
 * Constant columns have no part in either, lest a huge one swamp the rest.
 */
export function sortRows(rows: Rows, tolerance: number): Sorted {
  const random = new Random(1);
  const { values, dimensions } = rows;
  const varies = new Uint8Array(dimensions);
  for (let at = dimensions; at < values.length; at++)
    if (values[at] !== values[at - dimensions]) varies[at % dimensions] = 1;
  const weights = new Float64Array(dimensions).map((_, axis) => varies[axis] * (1 + random.uniform()));
  const keys = new Float64Array(rows.count).map((_, row) => dot(rowAt(rows, row), weights));
  const order = range(rows.count).sort((first, second) => keys[first] - keys[second]);
  let rounding = 0;
  function areEqual(first: number, second: number): boolean {
    let [largest, difference] = [0, 0];
    for (let axis = 0; axis < dimensions; axis++) {
      largest = Math.max(largest, varies[axis] * Math.abs(values[first * dimensions + axis]));
      difference = Math.max(
        difference,
        Math.abs(values[first * dimensions + axis] - values[second * dimensions + axis]),
      );
    }
    if (difference > Math.max(tolerance * largest, LEAST_DIFFERENCE)) return false;
    rounding = Math.max(rounding, difference);
    return true;
  }
  let kind = 0;
  let leader = order[0];
  const kinds = order.map((row) => {
    if (!areEqual(row, leader)) [kind, leader] = [kind + 1, row];
    return kind;
  });
  return { order, kinds, rounding };
}

/** The step of each column's grid, where its values are taken for rounded, and otherwise 0. */
export function roundingSteps(rows: Rows, resolution: Float64Array, isMatrix: boolean): Float64Array {
  const isFew = [...resolution].map((step, axis) => {
    const seen = new Set<number>();
    for (let row = 0; step && row < rows.count && seen.size <= FEW_VALUES; row++)
      seen.add(rows.values[row * rows.dimensions + axis]);
    return step > 0 && seen.size <= FEW_VALUES;
  });
  const areFlags = !isMatrix || isFew.filter(Boolean).length >= FEW_VALUES;
  return resolution.map((step, axis) => (rows.count >= MIN_ROUNDED_ROWS && (areFlags || !isFew[axis]) ? step : 0));
}

/**
 * Adds triangular noise that reaches the next value of each column's grid, so that the density has no steps, and
 * scales the column back to the variance that it had.
 */
function dither({ count, dimensions, values }: Rows, widths: Float64Array, random: Random): void {
  widths.forEach((width, axis) => {
    const column = new Float64Array(width ? count : 0).map((_, row) => values[row * dimensions + axis]);
    const { origin, scale } = standardize({ count: column.length, dimensions: 1, values: column });
    const shrink = 1 / Math.sqrt(1 + (width * scale * width * scale) / 6);
    column.forEach((value, row) => {
      const noise = width * (random.uniform() - random.uniform());
      values[row * dimensions + axis] = origin[0] + shrink * (value - origin[0] + noise);
    });
  });
}

/** Rows of which no two are equal, and the distinct row that each stands for. */
export function separateTies(
  distinct: Rows,
  kinds: Int32Array,
  steps: Float64Array,
): { rows: Rows; sources: Int32Array } {
  const counts = sizesOf(kinds);
  const sorted = Int32Array.from(counts).sort();
  const typical = sorted[counts.length >> 1];
  const isRounded = steps.some(Boolean);
  const isPointMass = (count: number): boolean => count >= Math.min(POINT_MASS * typical, Math.max(counts.length, 2));
  const copies = counts.map((count) => (isPointMass(count) ? count : isRounded ? Math.round(count / sorted[0]) : 1));
  const sources = Int32Array.from(copies.flatMap((count, kind) => new Array<number>(count).fill(kind)));
  if (sources.length === counts.length && !isRounded) return { rows: distinct, sources };
  const rows = selectRows(distinct, sources);
  rows.values = Float64Array.from(rows.values);
  const random = new Random(2);
  const width = POINT_MASS_WIDTH / (standardize(rows).scale * Math.sqrt(rows.dimensions));
  dither(rows, steps, random);
  for (const copiesOfOne of isRounded ? [] : membersOf(sources)) {
    for (const row of copiesOfOne.slice(1)) {
      rowAt(rows, row).forEach((value, axis, values) => {
        values[axis] = value + width * (random.uniform() + random.uniform() + random.uniform() - 1.5);
      });
    }
  }
  return { rows, sources };
}
