import { describe } from "../../runtime/errors.js";
import { badOption } from "../input/invalid.js";
import type { DistanceFunction } from "./types.js";

/** Rounding takes a formula such as 1 − cosine a little below 0, in f32 by about this much at most. */
const ROUNDING = 1e-6;
/** Times any weight and any number of rows, this is still finite. */
const LARGEST_DISTANCE = 1e150;

/** Calls the caller's distance for a row of the data, and checks what it returns. */
export function callDistance(
  metric: DistanceFunction,
  point: Float64Array,
  centroid: Float64Array,
  row: number,
): number {
  const distance: unknown = metric(point, centroid);
  if (typeof distance === "number" && distance >= -ROUNDING && distance <= LARGEST_DISTANCE) {
    return distance > 0 ? distance : 0;
  }
  const message = `metric must return a number from 0 to ${LARGEST_DISTANCE}; for row ${row} it returned ${describe(distance)}`;
  throw badOption(message);
}
