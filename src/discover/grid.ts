// Wide references are rounded to 16 bits in the fit, so that a saved model is small and labels rows just as the result does.

import { magnitudeOf, type Rows, type Values } from "../math/rows.js";
import type { Graph } from "../neighbors/adjacency.js";

const GREATEST_INT16 = 2 ** 15 - 1;
/** A fitted row must stay this many times nearer to its own reference than to one with another label, to outvote four such. */
const SAFE_RATIO = 4;

/** The least power of two by which all values are at most `GREATEST_INT16` steps from 0. */
export function gridOf(values: Values): number {
  const least = magnitudeOf(values) / GREATEST_INT16 || 1;
  let step = 1;
  while (step < least) step *= 2;
  while (step / 2 >= least) step /= 2;
  return step;
}

export function onGrid(rows: Rows, step: number): Rows {
  const values = new Float32Array(rows.values.length);
  for (let at = 0; at < values.length; at++) values[at] = Math.floor(rows.values[at] / step + 0.5) * step + 0;
  return { ...rows, values };
}

/**
 * The rounded rows, and the most that any has moved; or nothing if two near rows that `areAlike` denies could be confused.
 * `graph` is of these very rows.
 */
export function roundToGrid(
  rows: Rows,
  graph: Graph,
  areAlike: (first: number, second: number) => boolean,
): [Rows, number] | undefined {
  const step = gridOf(rows.values);
  const moved = (step * Math.sqrt(rows.dimensions)) / 2;
  const isRisky = (distance: number, at: number): boolean =>
    distance < SAFE_RATIO * moved && !areAlike(Math.floor(at / graph.k), graph.indices[at]);
  if (Math.fround(step) !== step || graph.distances.some(isRisky)) return undefined;
  return [onGrid(rows, step), moved];
}
