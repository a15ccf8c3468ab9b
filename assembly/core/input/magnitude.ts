// Finds the largest absolute value in each chunk of rows. Without their sign, floats order as their bits do, with
// infinity above every number and NaN above that, so an integer maximum also finds what is not finite.
import { set } from "../../runtime/memory";
import { Points, rowOf } from "../../runtime/points";

@unmanaged
export class MagnitudeScan {
  points: Points;
  chunkRows: i32;
  /** Output: f64 for each chunk. */
  magnitudes: usize;
}

function largestSingle(start: usize, end: usize): f64 {
  let lanes = i32x4.splat(0);
  for (; start + 16 <= end; start += 16) lanes = i32x4.max_s(lanes, f32x4.abs(v128.load(start)));
  lanes = i32x4.max_s(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  let largest = max(i32x4.extract_lane(lanes, 0), i32x4.extract_lane(lanes, 1));
  for (; start < end; start += 4) largest = max(largest, load<i32>(start) & i32.MAX_VALUE);
  return reinterpret<f32>(largest) as f64;
}

function largestDouble(start: usize, end: usize): f64 {
  let largest: i64 = 0;
  for (; start < end; start += 8) {
    const bits = load<i64>(start) & i64.MAX_VALUE;
    if (bits > largest) largest = bits;
  }
  return reinterpret<f64>(largest);
}

export function findMagnitude(scan: MagnitudeScan, chunk: i32): void {
  const points = scan.points;
  const first = chunk * scan.chunkRows;
  const start = rowOf(points, first);
  const end = rowOf(points, min(first + scan.chunkRows, points.count));
  set<f64>(scan.magnitudes, chunk, points.single ? largestSingle(start, end) : largestDouble(start, end));
}
