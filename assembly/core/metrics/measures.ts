// The distances that the kernels measure in f64.
import { get } from "../../runtime/memory";
import { squaredDistance, valueAt } from "../../runtime/points";
import { addManhattan, manhattanDistance } from "./manhattan";

/** Each but `Squared`, the square of the Euclidean distance, must keep the triangle inequality as it is. */
export const enum Measure {
  Squared,
  Manhattan,
}

/** The distance from a row of either type to a row of f64. */
export function distanceIn(measure: Measure, row: usize, single: i32, other: usize, dimensions: i32): f64 {
  if (measure === Measure.Manhattan) return manhattanDistance(row, single, other, dimensions);
  return squaredDistance(row, single, other, dimensions);
}

/** Two such distances, with one more coordinate. */
export function addCoordinate(measure: Measure, distances: v128, differences: v128): v128 {
  if (measure === Measure.Manhattan) return addManhattan(distances, differences);
  return f64x2.add(distances, f64x2.mul(differences, differences));
}

/** The squared distance summed in the plain order, as `addCoordinate` and plain Lloyd sum it. */
export function orderedSquares(row: usize, single: i32, other: usize, dimensions: i32): f64 {
  let total: f64 = 0;
  for (let dimension = 0; dimension < dimensions; dimension++) {
    const difference = valueAt(row, single, dimension) - get<f64>(other, dimension);
    total += difference * difference;
  }
  return total;
}
