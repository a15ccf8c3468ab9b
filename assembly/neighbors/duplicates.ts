// Equal rows enter a search once, with their number, so that no search ever compares them with one another.
import { at, get, set } from "../runtime/memory";
import { Points, rowOf, valueAt } from "../runtime/points";

@unmanaged
export class Duplicates {
  points: Points;
  /** Open-addressed, with `mask + 1` zeroed i32 that each come to hold the latest of some equal rows, plus one. */
  table: usize;
  mask: u32;
  /** Outputs, i32 for each row: the first row that equals it, and the next, which stays 0 if there is none. */
  firsts: usize;
  nexts: usize;
  /** Output, a zeroed i32 for each row: how many rows equal it, if it is the first of them. */
  copies: usize;
  /** Output: the `count` i32 rows that are the first of their kind. */
  distinct: usize;
  count: i32;
}

function areEqual(points: Points, first: usize, second: usize): bool {
  let axis = points.dimensions - 1;
  while (axis >= 0 && valueAt(first, points.single, axis) === valueAt(second, points.single, axis)) axis--;
  return axis < 0;
}

export function findDuplicates(duplicates: Duplicates, first: i32, end: i32): void {
  const points = duplicates.points;
  for (let row = first; row < end; row++) {
    const point = rowOf(points, row);
    let hash: u64 = 0;
    for (let axis = 0; axis < points.dimensions; axis++) {
      const value = valueAt(point, points.single, axis);
      if (value !== 0) hash ^= reinterpret<u64>(value);
      hash = (hash ^ (hash >> 32)) * 0x2545f491 + 1;
      hash = (hash ^ (hash >> 29)) * 0x4f6cdd1d;
    }
    let slot = (hash >> 24) as u32;
    let previous: i32;
    do {
      slot = (slot + 1) & duplicates.mask;
      previous = get<i32>(duplicates.table, slot) - 1;
    } while (previous >= 0 && !areEqual(points, point, rowOf(points, previous)));
    const original = previous < 0 ? row : get<i32>(duplicates.firsts, previous);
    if (previous < 0) set<i32>(duplicates.distinct, duplicates.count++, row);
    else set<i32>(duplicates.nexts, previous, row);
    set<i32>(duplicates.table, slot, row + 1);
    set<i32>(duplicates.firsts, row, original);
    set<i32>(duplicates.copies, original, get<i32>(duplicates.copies, original) + 1);
  }
}

/** Fills some rows of `target` as f64. They are the i32 `rows` of `source`, or with 0 for that, the same rows. */
export function gatherRows(source: Points, rows: usize, target: usize, first: i32, end: i32): void {
  const dimensions = source.dimensions;
  const single = source.single;
  for (let place = first; place < end; place++) {
    const row = rowOf(source, rows ? get<i32>(rows, place) : place);
    const copy = at<f64>(target, place * dimensions);
    for (let axis = 0; axis < dimensions; axis++) set<f64>(copy, axis, valueAt(row, single, axis));
  }
}
