// Small operations on four 32-bit lanes.
import { at } from "./memory";

/** a0 b0 a1 b1 */
export function zipLow(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 0, 4, 1, 5);
}

/** a2 b2 a3 b3 */
export function zipHigh(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 2, 6, 3, 7);
}

/** a0 a1 b0 b1 */
export function lowHalves(a: v128, b: v128): v128 {
  return i64x2.shuffle(a, b, 0, 2);
}

/** a2 a3 b2 b3 */
export function highHalves(a: v128, b: v128): v128 {
  return i64x2.shuffle(a, b, 1, 3);
}

/** Stores the columns of the 4×4 matrix with rows a, b, c and d, `stride` bytes apart. */
export function storeTransposed(target: usize, stride: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowAB = zipLow(a, b);
  const lowCD = zipLow(c, d);
  const highAB = zipHigh(a, b);
  const highCD = zipHigh(c, d);
  v128.store(target, lowHalves(lowAB, lowCD));
  v128.store(target + stride, highHalves(lowAB, lowCD));
  v128.store(target + 2 * stride, lowHalves(highAB, highCD));
  v128.store(target + 3 * stride, highHalves(highAB, highCD));
}

/** The elements of an array at four indices. */
export function gatherLanes(array: usize, indices: v128): v128 {
  let values = v128.load32_zero(at<f32>(array, i32x4.extract_lane(indices, 0)));
  values = v128.load32_lane(at<f32>(array, i32x4.extract_lane(indices, 1)), values, 1);
  values = v128.load32_lane(at<f32>(array, i32x4.extract_lane(indices, 2)), values, 2);
  return v128.load32_lane(at<f32>(array, i32x4.extract_lane(indices, 3)), values, 3);
}

export function sumOfLanes(lanes: v128): f32 {
  const halves = f32x4.add(lanes, highHalves(lanes, lanes));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

export function sumOfIntegerLanes(lanes: v128): i32 {
  const halves = i32x4.add(lanes, highHalves(lanes, lanes));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

export function leastOfLanes(lanes: v128): f32 {
  const halves = f32x4.pmin(lanes, highHalves(lanes, lanes));
  return f32x4.extract_lane(f32x4.pmin(halves, i32x4.shuffle(halves, halves, 1, 1, 3, 3)), 0);
}

/** The smaller of two numbers. Unlike `min`, it spends nothing on NaN or on the sign of zero. */
export function lesser(a: f32, b: f32): f32 {
  return f32x4.extract_lane(f32x4.pmin(f32x4.splat(a), f32x4.splat(b)), 0);
}

export function greater(a: f32, b: f32): f32 {
  return f32x4.extract_lane(f32x4.pmax(f32x4.splat(a), f32x4.splat(b)), 0);
}

/** Four f64 values, as f32. */
export function narrowed(low: v128, high: v128): v128 {
  return lowHalves(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high));
}
