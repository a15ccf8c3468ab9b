// All that the searches know of a `Measure`. They compare its values as they are, which scikit-learn calls reduced
// distances: the square of a Euclidean distance, or any other distance itself. Rows are f64.
import { addCoordinate, Measure } from "../core/metrics/measures";
import { highHalves } from "../runtime/lanes";

export function distanceOf(measure: Measure, reduced: f64): f64 {
  return measure === Measure.Squared ? sqrt(reduced) : reduced;
}

/** The most that the Euclidean distance can be. No other distance is below the difference in any one coordinate. */
export function euclideanLimit(measure: Measure, reduced: f64, dimensions: i32): f64 {
  return measure === Measure.Squared ? sqrt(reduced) : reduced * sqrt(f64(dimensions));
}

/** The reduced distances over two sets of coordinates, from those over each. */
function combine(measure: Measure, first: v128, second: v128): v128 {
  return measure === Measure.Squared ? f64x2.add(first, second) : inline.always(addCoordinate(measure, first, second));
}

function totalOf(measure: Measure, lanes: v128): f64 {
  const high = highHalves(lanes, lanes);
  return f64x2.extract_lane(inline.always(combine(measure, lanes, high)), 0);
}

/** Adds two differences, or the first if only one coordinate is left. */
function addPair(measure: Measure, lanes: v128, differences: v128, bytesLeft: usize): v128 {
  if (bytesLeft === 8) differences = f64x2.replace_lane(differences, 1, 0);
  return inline.always(addCoordinate(measure, lanes, differences));
}

function addRow(measure: Measure, lanes: v128, first: usize, second: usize, bytes: usize): v128 {
  for (let offset: usize = 0; offset < bytes; offset += 16) {
    lanes = addPair(measure, lanes, f64x2.sub(v128.load(first + offset), v128.load(second + offset)), bytes - offset);
  }
  return lanes;
}

/** Summed in the order of the coordinates, as `plainGap` is. */
export function plainDistance(measure: Measure, first: usize, second: usize, bytes: usize): f64 {
  const zeros = f64x2.splat(0);
  return totalOf(measure, inline.always(addRow(measure, zeros, first, second, bytes)));
}

/** Between two boxes, each given by two corners. It rounds as `plainDistance` does, so it never exceeds one. */
export function plainGap(
  measure: Measure,
  low: usize,
  high: usize,
  otherLow: usize,
  otherHigh: usize,
  bytes: usize,
): f64 {
  let lanes = f64x2.splat(0);
  for (let offset: usize = 0; offset < bytes; offset += 16) {
    const before = f64x2.sub(v128.load(otherLow + offset), v128.load(high + offset));
    const beyond = f64x2.sub(v128.load(low + offset), v128.load(otherHigh + offset));
    lanes = addPair(measure, lanes, f64x2.pmax(f64x2.splat(0), f64x2.pmax(before, beyond)), bytes - offset);
  }
  return totalOf(measure, lanes);
}

/** The plain distance but for rounding. A long row is summed in two chains, which is quicker. */
export function reducedDistance(measure: Measure, first: usize, second: usize, bytes: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (; bytes >= 64; bytes -= 64, first += 64, second += 64) {
    even = addCoordinate(measure, even, f64x2.sub(v128.load(first), v128.load(second)));
    odd = addCoordinate(measure, odd, f64x2.sub(v128.load(first, 16), v128.load(second, 16)));
    even = addCoordinate(measure, even, f64x2.sub(v128.load(first, 32), v128.load(second, 32)));
    odd = addCoordinate(measure, odd, f64x2.sub(v128.load(first, 48), v128.load(second, 48)));
  }
  const lanes = inline.always(combine(measure, even, odd));
  return totalOf(measure, inline.always(addRow(measure, lanes, first, second, bytes)));
}

/** It never exceeds a `reducedDistance` between the boxes, though that of a long row is summed in another order. */
export function reducedGap(
  measure: Measure,
  low: usize,
  high: usize,
  otherLow: usize,
  otherHigh: usize,
  bytes: usize,
): f64 {
  const gap = inline.always(plainGap(measure, low, high, otherLow, otherHigh, bytes));
  return bytes < 64 ? gap : gap * (1 - f64(bytes) * f64.EPSILON);
}
