import { at, get } from "../../runtime/memory";
import { pairAt, sumOfPair, valueAt } from "../../runtime/points";

/** Adds one coordinate's differences to two distances. */
export function addManhattan(distances: v128, differences: v128): v128 {
  return f64x2.add(distances, f64x2.abs(differences));
}

export function manhattanDistance(row: usize, single: i32, other: usize, dimensions: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let dimension = 0;
  for (; dimension + 4 <= dimensions; dimension += 4) {
    even = addManhattan(even, f64x2.sub(pairAt(row, single, dimension), v128.load(at<f64>(other, dimension))));
    odd = addManhattan(odd, f64x2.sub(pairAt(row, single, dimension + 2), v128.load(at<f64>(other, dimension), 16)));
  }
  let total = sumOfPair(f64x2.add(even, odd));
  for (; dimension < dimensions; dimension++) {
    total += abs(valueAt(row, single, dimension) - get<f64>(other, dimension));
  }
  return total;
}
