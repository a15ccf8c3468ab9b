// Bounds on the distances from one quantized row of integers to chosen centres. Here the dimensions lie across the
// lanes, and each centre brings its own error, so the bounds are tighter than a tile's.

import { FUZZ, HEADER_BYTES, ROUNDING } from "../../core/metrics/quantized";
import { addDots } from "../../core/metrics/tile";
import { highHalves, leastOfLanes, lowHalves, sumOfIntegerLanes, zipHigh, zipLow } from "../../runtime/lanes";
import { at, get } from "../../runtime/memory";
import { FAR } from "../run";

/** An upper bound on the distance between two quantized rows' true points. */
export function upperBetween(row: usize, centreRow: usize, rowBytes: usize): f32 {
  let sums = i32x4.splat(0);
  let offset = HEADER_BYTES;
  do {
    sums = addDots(sums, v128.load(row + offset), v128.load(centreRow + offset));
    offset += 16;
  } while (offset < rowBytes);
  const product = (sumOfIntegerLanes(sums) as f32) * (2 * load<f32>(row) * load<f32>(centreRow));
  const squared = (load<f32>(row, 4) + load<f32>(centreRow, 4)) * (1 + FUZZ / 2) - product;
  return (sqrt(squared) + load<f32>(row, 8) + load<f32>(centreRow, 8)) * (1 + 2 * ROUNDING);
}

/**
 * Writes to `lowers` a lower bound for each of the `count` centres numbered at `list`, which must be padded to a
 * multiple of four. Returns the least of their upper bounds.
 */
export function boundDistances(
  row: usize,
  centreRows: usize,
  rowBytes: usize,
  list: usize,
  count: i32,
  lowers: usize,
): f32 {
  let least = f32x4.splat(FAR);
  let index = 0;
  do {
    const a = centreRows + get<usize>(list, index) * rowBytes;
    const b = centreRows + get<usize>(list, index + 1) * rowBytes;
    const c = centreRows + get<usize>(list, index + 2) * rowBytes;
    const d = centreRows + get<usize>(list, index + 3) * rowBytes;
    let sumsA = i32x4.splat(0);
    let sumsB = sumsA;
    let sumsC = sumsA;
    let sumsD = sumsA;
    let offset = HEADER_BYTES;
    if (!(rowBytes & 16)) {
      // An odd number of vectors: the first goes alone, and the loop takes two at a time.
      const values = v128.load(row, HEADER_BYTES);
      sumsA = i32x4.dot_i16x8_s(values, v128.load(a, HEADER_BYTES));
      sumsB = i32x4.dot_i16x8_s(values, v128.load(b, HEADER_BYTES));
      sumsC = i32x4.dot_i16x8_s(values, v128.load(c, HEADER_BYTES));
      sumsD = i32x4.dot_i16x8_s(values, v128.load(d, HEADER_BYTES));
      offset += 16;
    }
    for (; offset < rowBytes; offset += 32) {
      const first = v128.load(row + offset);
      const second = v128.load(row + offset, 16);
      sumsA = addDots(addDots(sumsA, first, v128.load(a + offset)), second, v128.load(a + offset, 16));
      sumsB = addDots(addDots(sumsB, first, v128.load(b + offset)), second, v128.load(b + offset, 16));
      sumsC = addDots(addDots(sumsC, first, v128.load(c + offset)), second, v128.load(c + offset, 16));
      sumsD = addDots(addDots(sumsD, first, v128.load(d + offset)), second, v128.load(d + offset, 16));
    }
    const sumsAB = i32x4.add(zipLow(sumsA, sumsB), zipHigh(sumsA, sumsB));
    const sumsCD = i32x4.add(zipLow(sumsC, sumsD), zipHigh(sumsC, sumsD));
    const dots = f32x4.convert_i32x4_s(i32x4.add(lowHalves(sumsAB, sumsCD), highHalves(sumsAB, sumsCD)));
    const headerA = v128.load(a);
    const headerB = v128.load(b);
    const headerC = v128.load(c);
    const headerD = v128.load(d);
    const lowAB = zipLow(headerA, headerB);
    const lowCD = zipLow(headerC, headerD);
    const steps = f32x4.mul(lowHalves(lowAB, lowCD), v128.load32_splat(row));
    const norms = f32x4.add(highHalves(lowAB, lowCD), v128.load32_splat(row, 4));
    const errors = f32x4.add(
      lowHalves(zipHigh(headerA, headerB), zipHigh(headerC, headerD)),
      v128.load32_splat(row, 8),
    );
    const squared = f32x4.sub(norms, f32x4.mul(dots, f32x4.add(steps, steps)));
    const fuzz = f32x4.mul(norms, f32x4.splat(FUZZ / 2));
    const shortest = f32x4.sqrt(f32x4.pmax(f32x4.sub(squared, fuzz), f32x4.splat(0)));
    v128.store(at<f32>(lowers, index), f32x4.sub(shortest, errors));
    least = f32x4.pmin(least, f32x4.add(f32x4.sqrt(f32x4.add(squared, fuzz)), errors));
    index += 4;
  } while (index < count);
  return leastOfLanes(least);
}
