// A narrow copy of the points, centred and scaled, on which distances are estimated with a known error. It only ever
// filters: whatever it cannot decide is decided on the exact points. Centres are quantized the same way.
//
// In few dimensions a row is its f32 coordinates. In more it is a header and 16-bit integers, padded to 16 bytes:
//
//   | step | squared norm | error | slack | q0 q1 q2 … |        the quantized point is step · q, with ‖q‖ < 2^15.5
//
// so the dot product of two rows is exact in 32 bits. Each row has its own step, and outliers cost no precision.
// `error` bounds the distance from the quantized point to the true one. `slack` also covers the error of any centre,
// apart from a share `relativeError` of the distance: a centre's norm is at most the point's plus their distance.
import { leastOfLanes, narrowed, sumOfIntegerLanes, sumOfLanes } from "../../runtime/lanes";
import { at, get, set } from "../../runtime/memory";
import { Points, pairAt, rowOf, valueAt } from "../../runtime/points";

@unmanaged
export class Quantized {
  points: Points;
  /** f64 for each dimension, subtracted from every row. */
  origin: usize;
  /** A power of two that multiplies every row. Bounds on distances are kept in these units. */
  scale: f64;
  /** 1 for rows of integers, 0 for rows of f32. */
  integer: i32;
  rowBytes: usize;
  relativeError: f32;
  rows: usize;
  chunkRows: i32;
  /** For each thread, the `values` of `quantizeRow`. */
  buffers: usize;
  bufferBytes: usize;
}

export const HEADER_BYTES: usize = 16;
/** Added to every error, so that what underflows in f32 is covered. About 2^-50. */
export const FLOOR: f32 = 1e-15;
/** Four roundings of f32, 2^-22. */
export const ROUNDING: f32 = 2.4e-7;
/** The f32 arithmetic of ‖x‖² + ‖c‖² − 2x·c is wrong by at most this share of ‖x‖², plus a share of the result. */
export const FUZZ: f32 = 1.5e-6;
/** A little under 2^15.5, since the norm that it limits is itself summed in f32. */
const LARGEST_NORM: f32 = 46000;
const LARGEST_INTEGER: f32 = 32767;
/** Adding 1.5 · 2^23 rounds to a whole number, and leaves that number in the low bits. */
const ROUNDER: f32 = 12582912;

/** The median of three medians of three…, over 3^depth rows spread through the data. Outliers hardly move it. */
function roughMedian(points: Points, dimension: i32, first: f64, span: f64, depth: i32): f64 {
  if (depth === 0) return valueAt(rowOf(points, (first + span / 2) as i32), points.single, dimension);
  const third = span / 3;
  const a = roughMedian(points, dimension, first, third, depth - 1);
  const b = roughMedian(points, dimension, first + third, third, depth - 1);
  const c = roughMedian(points, dimension, first + 2 * third, third, depth - 1);
  return max(min(a, b), min(max(a, b), c));
}

/** Chooses the origin, and the error that goes with the form of the rows. */
export function prepareQuantized(quantized: Quantized): void {
  const points = quantized.points;
  const dimensions = points.dimensions;
  const depth = points.count < 256 || dimensions > 4096 ? 2 : 4;
  for (let dimension = 0; dimension < dimensions; dimension++) {
    set<f64>(quantized.origin, dimension, roughMedian(points, dimension, 0, points.count as f64, depth));
  }
  const rounding: f32 = quantized.integer ? (0.51 * sqrt(dimensions as f32)) / LARGEST_INTEGER : 0;
  quantized.relativeError = rounding + 2 * ROUNDING;
}

function roundToIntegers(quantized: Quantized, values: usize, squares: v128, extremes: v128, target: usize): void {
  const width = sqrt(quantized.points.dimensions as f32);
  const norm = sqrt(sumOfLanes(squares));
  const largest = -leastOfLanes(f32x4.neg(extremes));
  const step = max(max(norm / (LARGEST_NORM - width), largest / LARGEST_INTEGER), FLOOR / 1024);
  const inverse = f32x4.splat(1 / step);
  const rounder = f32x4.splat(ROUNDER);
  let residuals = f32x4.splat(0);
  let integerSquares = i32x4.splat(0);
  for (let offset = HEADER_BYTES; offset < quantized.rowBytes; offset += 16, values += 32) {
    const low = f32x4.mul(v128.load(values), inverse);
    const high = f32x4.mul(v128.load(values, 16), inverse);
    const lowRounded = f32x4.add(low, rounder);
    const highRounded = f32x4.add(high, rounder);
    const lowResidual = f32x4.sub(low, f32x4.sub(lowRounded, rounder));
    const highResidual = f32x4.sub(high, f32x4.sub(highRounded, rounder));
    const residual = f32x4.add(f32x4.mul(lowResidual, lowResidual), f32x4.mul(highResidual, highResidual));
    residuals = f32x4.add(residuals, residual);
    const integers = i16x8.narrow_i32x4_s(i32x4.sub(lowRounded, rounder), i32x4.sub(highRounded, rounder));
    integerSquares = i32x4.add(integerSquares, i32x4.dot_i16x8_s(integers, integers));
    v128.store(target + offset, integers);
  }
  const error = step * (1.01 * sqrt(sumOfLanes(residuals)) + LARGEST_NORM * ROUNDING) + FLOOR;
  store<f32>(target, step);
  store<f32>(target, ((sumOfIntegerLanes(integerSquares) as f64) * (step as f64) * (step as f64)) as f32, 4);
  store<f32>(target, error, 8);
  store<f32>(target, error + quantized.relativeError * norm + FLOOR * width, 12);
}

/** Writes the quantized copy of one exact row. `values` is room for it as f32, padded with zeros to eight values. */
export function quantizeRow(quantized: Quantized, row: usize, single: i32, target: usize, values: usize): void {
  const dimensions = quantized.points.dimensions;
  const origin = quantized.origin;
  const scale = quantized.scale;
  if (!quantized.integer) {
    for (let dimension = 0; dimension < dimensions; dimension++) {
      set<f32>(target, dimension, ((valueAt(row, single, dimension) - get<f64>(origin, dimension)) * scale) as f32);
    }
    return;
  }
  const scales = f64x2.splat(scale);
  let squares = f32x4.splat(0);
  let extremes = squares;
  for (let dimension = 0; dimension < dimensions; dimension += 4) {
    const low = f64x2.sub(pairAt(row, single, dimension), v128.load(at<f64>(origin, dimension)));
    const high = f64x2.sub(pairAt(row, single, dimension + 2), v128.load(at<f64>(origin, dimension), 16));
    let four = narrowed(f64x2.mul(low, scales), f64x2.mul(high, scales));
    if (dimension + 4 > dimensions) {
      four = v128.and(four, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(dimensions - dimension)));
    }
    squares = f32x4.add(squares, f32x4.mul(four, four));
    extremes = i32x4.max_s(extremes, f32x4.abs(four));
    v128.store(at<f32>(values, dimension), four);
  }
  roundToIntegers(quantized, values, squares, extremes, target);
}

export function quantizeChunk(quantized: Quantized, chunk: i32, thread: i32): void {
  const points = quantized.points;
  const first = chunk * quantized.chunkRows;
  const end = min(first + quantized.chunkRows, points.count);
  const values = quantized.buffers + (thread as usize) * quantized.bufferBytes;
  for (let point = first; point < end; point++) {
    quantizeRow(
      quantized,
      rowOf(points, point),
      points.single,
      quantized.rows + (point as usize) * quantized.rowBytes,
      values,
    );
  }
}
