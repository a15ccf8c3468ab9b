// Exact distances from one point to many others, which lie across the lanes in blocks of eight:
//
//   block b, dimension j:  | r0 r1 | r2 r3 | r4 r5 | r6 r7 |        as f64
//
// Nothing is summed across lanes, so each distance has the bits of a plain loop over the dimensions.
import { at, set } from "../../runtime/memory";
import { valueAt } from "../../runtime/points";
import { addCoordinate, Measure } from "./measures";

@unmanaged
export class PackedRows {
  dimensions: i32;
  measure: i32;
  values: usize;
}

export function packRow(packed: PackedRows, index: i32, row: usize, single: i32): void {
  const target = at<f64>(packed.values, (index & ~7) * packed.dimensions + (index & 7));
  for (let dimension = 0; dimension < packed.dimensions; dimension++) {
    set<f64>(target, 8 * dimension, valueAt(row, single, dimension));
  }
}

function measureBlock(measure: Measure, row: usize, single: i32, block: usize, dimensions: i32, target: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  const end = at<f64>(block, 8 * dimensions);
  do {
    const value = single ? f64x2.splat(load<f32>(row)) : v128.load64_splat(row);
    a = addCoordinate(measure, a, f64x2.sub(value, v128.load(block)));
    b = addCoordinate(measure, b, f64x2.sub(value, v128.load(block, 16)));
    c = addCoordinate(measure, c, f64x2.sub(value, v128.load(block, 32)));
    d = addCoordinate(measure, d, f64x2.sub(value, v128.load(block, 48)));
    row += 8 >> single;
    block += 64;
  } while (block < end);
  v128.store(target, a);
  v128.store(target, b, 16);
  v128.store(target, c, 32);
  v128.store(target, d, 48);
}

/** Writes the distances to the packed rows from `first`, a multiple of 8, up to `end` rounded up to another. */
export function measurePacked(packed: PackedRows, row: usize, single: i32, first: i32, end: i32, target: usize): void {
  const dimensions = packed.dimensions;
  const measure: Measure = packed.measure;
  for (; first < end; first += 8, target += 64) {
    const block = at<f64>(packed.values, first * dimensions);
    // The usual measure gets a loop of its own, with no test of the measure in it.
    if (measure === Measure.Squared)
      inline.always(measureBlock(Measure.Squared, row, single, block, dimensions, target));
    else inline.always(measureBlock(measure, row, single, block, dimensions, target));
  }
}
