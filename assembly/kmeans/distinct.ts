// Finds distinct points of positive weight, in row order, until it has enough. Most data gives them in its first rows.
import { get, set } from "../runtime/memory";
import { Points, rowOf, valueAt, weightOf } from "../runtime/points";

@unmanaged
export class Distinct {
  points: Points;
  wanted: i32;
  found: i32;
  /** i32 for each point found. */
  rows: usize;
  /** An open-addressed table of `mask + 1` i32: a point's number plus one, or 0. */
  table: usize;
  mask: u32;
  cursor: i32;
}

function hashOf(points: Points, point: i32): u32 {
  let hash: u32 = 0;
  for (let dimension = 0; dimension < points.dimensions; dimension++) {
    const value = valueAt(rowOf(points, point), points.single, dimension);
    const bits = value === 0 ? 0 : reinterpret<u64>(value);
    hash = (rotl<u32>(hash, 13) ^ ((bits >> 32) as u32)) * 0x9e3779b1;
    hash = (hash ^ (hash >> 15) ^ (bits as u32)) * 0x85ebca6b;
  }
  return hash ^ (hash >> 16);
}

function areEqual(points: Points, first: i32, second: i32): bool {
  const single = points.single;
  for (let dimension = 0; dimension < points.dimensions; dimension++) {
    if (valueAt(rowOf(points, first), single, dimension) !== valueAt(rowOf(points, second), single, dimension)) {
      return false;
    }
  }
  return true;
}

export function findDistinct(distinct: Distinct): bool {
  const points = distinct.points;
  const end = min(distinct.cursor + 1 + 65536 / points.dimensions, points.count);
  for (; distinct.cursor < end && distinct.found < distinct.wanted; distinct.cursor++) {
    const point = distinct.cursor;
    if (weightOf(points, point) === 0) continue;
    let slot = hashOf(points, point) & distinct.mask;
    while (get<i32>(distinct.table, slot) && !areEqual(points, point, get<i32>(distinct.table, slot) - 1)) {
      slot = (slot + 1) & distinct.mask;
    }
    if (get<i32>(distinct.table, slot)) continue;
    set<i32>(distinct.table, slot, point + 1);
    set<i32>(distinct.rows, distinct.found++, point);
  }
  return distinct.cursor < points.count && distinct.found < distinct.wanted;
}
