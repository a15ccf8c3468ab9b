// Cosine and geographic distances are Euclidean ones between unit vectors. These kernels make the unit vectors.
import { highHalves, lowHalves } from "../../runtime/lanes";
import { at, get, set } from "../../runtime/memory";
import { Points, rowOf, sumOfPair } from "../../runtime/points";

@unmanaged
export class Projection {
  /** Rows of f64. They may be the target's own, for directions. */
  source: Points;
  target: Points;
  chunkRows: i32;
  /** Output: i32 for each chunk, the first row that has no place on the sphere, or -1. */
  faults: usize;
}

/** An odd last value is taken alone, with a zero beside it. */
function normalise(row: usize, dimensions: i32): bool {
  const pairsEnd = at<f64>(row, dimensions & ~1);
  let last = dimensions & 1 ? v128.load64_zero(pairsEnd) : f64x2.splat(0);
  let lanes = f64x2.abs(last);
  for (let pair = row; pair < pairsEnd; pair += 16) lanes = f64x2.pmax(lanes, f64x2.abs(v128.load(pair)));
  const largest = f64x2.pmax(lanes, highHalves(lanes, lanes));
  if (f64x2.extract_lane(largest, 0) === 0) return false;
  // Dividing by the largest value first keeps the squares in range, and makes most parallel rows equal.
  const divisor = lowHalves(largest, largest);
  last = f64x2.div(last, divisor);
  let squares = f64x2.mul(last, last);
  for (let pair = row; pair < pairsEnd; pair += 16) {
    const values = f64x2.div(v128.load(pair), divisor);
    v128.store(pair, values);
    squares = f64x2.add(squares, f64x2.mul(values, values));
  }
  const inverse = f64x2.splat(1 / sqrt(sumOfPair(squares)));
  for (let pair = row; pair < pairsEnd; pair += 16) v128.store(pair, f64x2.mul(v128.load(pair), inverse));
  if (dimensions & 1) v128.store64_lane(pairsEnd, f64x2.mul(last, inverse), 0);
  return true;
}

/** The sine of an angle from -90° to 90°, by its Taylor series, so that every host gets the same bits. */
function sine(degrees: f64): f64 {
  if (abs(degrees) === 90) return degrees / 90;
  const angle = degrees * (Math.PI / 180);
  let sum: f64 = 1;
  for (let term: f64 = 24; term > 0; term -= 2) sum = 1 - (sum * angle * angle) / (term * (term + 1));
  return angle * sum;
}

function placeOnGlobe(source: usize, target: usize): bool {
  const latitude = get<f64>(source, 1);
  let longitude = get<f64>(source, 0);
  if (abs(longitude) > 360 || abs(latitude) > 90) return false;
  longitude -= 360 * nearest(longitude / 360);
  const radius = sine(90 - abs(latitude));
  set<f64>(target, 0, radius * sine(90 - abs(longitude)));
  set<f64>(target, 1, radius * sine(abs(longitude) > 90 ? copysign<f64>(180, longitude) - longitude : longitude));
  set<f64>(target, 2, sine(latitude));
  return true;
}

export function projectPoints(projection: Projection, chunk: i32): void {
  const source = projection.source;
  const target = projection.target;
  const first = chunk * projection.chunkRows;
  let fault = -1;
  for (let point = min(first + projection.chunkRows, source.count) - 1; point >= first; point--) {
    const row = rowOf(source, point);
    const placed = source === target ? normalise(row, source.dimensions) : placeOnGlobe(row, rowOf(target, point));
    if (!placed) fault = point;
  }
  set<i32>(projection.faults, chunk, fault);
}
