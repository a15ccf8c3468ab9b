// Rows rounded to one grid of 15-bit integers, on which a Manhattan distance is exact and takes eight values a step.
//
//   | q0 q1 q2 … |        q = (value − origin) · scale, rounded and clamped; as i16, padded with zeros to 64 bytes
//
// Rounding and clamping keep the order of a column's values, and widen no difference by more than one step. So two
// rows are at most `scale · distance + dimensions` apart on the grid.
import { sumOfIntegerLanes } from "../../runtime/lanes";
import { at, set } from "../../runtime/memory";
import { pairAt } from "../../runtime/points";

@unmanaged
export class Grid {
  dimensions: i32;
  /** f64 for each dimension. */
  origin: usize;
  scale: f64;
  rowBytes: usize;
  /** A row for each point. */
  rows: usize;
}

export const GRID_LIMIT = 16383;
/** Adding 1.5 · 2^52 rounds to a whole number, and leaves that number in the low bits. */
const ROUNDER: f64 = 6755399441055744;

export function gridRowOf(grid: Grid, point: i32): usize {
  return grid.rows + (point as usize) * grid.rowBytes;
}

export function roundToGrid(grid: Grid, row: usize, single: i32, target: usize): void {
  const dimensions = grid.dimensions;
  const origin = grid.origin;
  const scale = f64x2.splat(grid.scale);
  for (let dimension = 0; dimension < dimensions; dimension += 2) {
    const scaled = f64x2.mul(f64x2.sub(pairAt(row, single, dimension), v128.load(at<f64>(origin, dimension))), scale);
    const clamped = f64x2.pmin(f64x2.pmax(scaled, f64x2.splat(-GRID_LIMIT)), f64x2.splat(GRID_LIMIT));
    const rounded = f64x2.add(clamped, f64x2.splat(ROUNDER));
    set<i16>(target, dimension, i16x8.extract_lane_s(rounded, 0));
    set<i16>(target, dimension + 1, i16x8.extract_lane_s(rounded, 4));
  }
  if (dimensions & 1) set<i16>(target, dimensions, 0);
}

function gapAt(row: usize, other: usize, offset: usize): v128 {
  return i16x8.abs(i16x8.sub(v128.load(row + offset), v128.load(other + offset)));
}

/** A sum of four gaps stops at 65535. That keeps the triangle inequality, and errs on the side of a lower bound. */
export function gridDistance(row: usize, other: usize, rowBytes: usize): i32 {
  let totals = i32x4.splat(0);
  const end = row + rowBytes;
  do {
    const first = i16x8.add(gapAt(row, other, 0), gapAt(row, other, 16));
    const second = i16x8.add(gapAt(row, other, 32), gapAt(row, other, 48));
    totals = i32x4.add(totals, i32x4.extadd_pairwise_i16x8_u(i16x8.add_sat_u(first, second)));
    row += 64;
    other += 64;
  } while (row < end);
  return sumOfIntegerLanes(totals);
}

/** Whether two rows are so near the origin that nothing was clamped or stops. The bound above then holds both ways. */
export function areInner(row: usize, other: usize, rowBytes: usize): bool {
  let bits = i16x8.splat(0);
  for (let offset: usize = 0; offset < rowBytes; offset += 16) {
    bits = v128.or(bits, v128.or(i16x8.abs(v128.load(row + offset)), i16x8.abs(v128.load(other + offset))));
  }
  return !v128.any_true(i16x8.shr_u(bits, 13));
}
