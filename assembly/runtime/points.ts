// The caller's points, exactly as given: `count` rows of `dimensions` values with no padding, as f32 when the input's
// type guarantees that f32 holds them, and otherwise as f64. All arithmetic on them is f64, so the type never shows.
import { at, get } from "./memory";

@unmanaged
export class Points {
  count: i32;
  dimensions: i32;
  /** 1 when `values` is f32, 0 when it is f64. */
  single: i32;
  values: usize;
  /** f64 for each point, or 0 when every weight is 1. */
  weights: usize;
  totalWeight: f64;
  /** The largest absolute value of any coordinate. */
  magnitude: f64;
}

export function rowOf(points: Points, point: i32): usize {
  return points.values + (((point as usize) * (points.dimensions as usize)) << (3 - points.single));
}

export function weightOf(points: Points, point: i32): f64 {
  return points.weights ? get<f64>(points.weights, point) : 1;
}

/** One coordinate of a row. */
export function valueAt(row: usize, single: i32, dimension: i32): f64 {
  return single ? (get<f32>(row, dimension) as f64) : get<f64>(row, dimension);
}

/** Two neighbouring coordinates of a row, as f64x2. */
export function pairAt(row: usize, single: i32, dimension: i32): v128 {
  return single
    ? f64x2.promote_low_f32x4(v128.load64_zero(at<f32>(row, dimension)))
    : v128.load(at<f64>(row, dimension));
}

export function sumOfPair(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The squared distance from a row of either type to a row of f64. */
export function squaredDistance(row: usize, single: i32, other: usize, dimensions: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let dimension = 0;
  for (; dimension + 4 <= dimensions; dimension += 4) {
    const first = f64x2.sub(pairAt(row, single, dimension), v128.load(at<f64>(other, dimension)));
    const second = f64x2.sub(pairAt(row, single, dimension + 2), v128.load(at<f64>(other, dimension), 16));
    even = f64x2.add(even, f64x2.mul(first, first));
    odd = f64x2.add(odd, f64x2.mul(second, second));
  }
  let total = sumOfPair(f64x2.add(even, odd));
  for (; dimension < dimensions; dimension++) {
    const difference = valueAt(row, single, dimension) - get<f64>(other, dimension);
    total += difference * difference;
  }
  return total;
}
