// Rows of distances between clusters, which the formulas of Lance and Williams (1967) keep up to date. A row has an f64 for
// each of `width` slots. It is NaN for the cluster itself, for one that has merged away, and past the last.
import { at, get, set } from "../runtime/memory";

export const enum LinkageRule {
  Single,
  Complete,
  Average,
  Ward,
}

/** A merge of the clusters in two slots, with their sizes before it, and their distance. */
@unmanaged
export class Union {
  kept: i32;
  dropped: i32;
  keptSize: f64;
  droppedSize: f64;
  height: f64;
}

@unmanaged
export class ClusterRows {
  rule: i32;
  /** A multiple of 8. */
  width: i32;
  /** For each slot: an f64, and an i32 of which the lower wins a tie. */
  sizes: usize;
  ranks: usize;
}

/** The distances to a union from two clusters of some sizes, given their distances to its parts. */
function toUnion(rule: LinkageRule, union: Union, toKept: v128, toDropped: v128, sizes: v128): v128 {
  if (rule === LinkageRule.Complete) return f64x2.pmax(toKept, toDropped);
  if (rule === LinkageRule.Single) return f64x2.pmin(toKept, toDropped);
  const kept = f64x2.splat(union.keptSize);
  const dropped = f64x2.splat(union.droppedSize);
  const both = f64x2.add(kept, dropped);
  if (rule === LinkageRule.Average)
    return f64x2.add(toKept, f64x2.mul(f64x2.sub(toDropped, toKept), f64x2.div(dropped, both)));
  const first = f64x2.mul(f64x2.add(kept, sizes), f64x2.mul(toKept, toKept));
  const second = f64x2.mul(f64x2.add(dropped, sizes), f64x2.mul(toDropped, toDropped));
  const squares = f64x2.sub(f64x2.add(first, second), f64x2.mul(sizes, f64x2.splat(union.height * union.height)));
  return f64x2.sqrt(f64x2.div(f64x2.abs(squares), f64x2.add(both, sizes)));
}

/** Makes `row` that of the union, of which `other` is the dropped part's. */
export function uniteRows(rows: ClusterRows, union: Union, row: usize, other: usize): void {
  const rule: LinkageRule = rows.rule;
  for (let offset: usize = 0; offset < at<f64>(0, rows.width); offset += 16) {
    const toKept = v128.load(row + offset);
    const toDropped = v128.load(other + offset);
    const sizes = v128.load(rows.sizes + offset);
    v128.store(row + offset, inline.always(toUnion(rule, union, toKept, toDropped, sizes)));
  }
  set<f64>(row, union.dropped, NaN);
}

/** Applies the unions from one address up to another to the row of a cluster that had no part in them. */
export function updateRow(rows: ClusterRows, row: usize, size: f64, first: usize, end: usize): void {
  for (; first < end; first += offsetof<Union>()) {
    const union = changetype<Union>(first);
    const toKept = v128.load64_splat(at<f64>(row, union.kept));
    const toDropped = v128.load64_splat(at<f64>(row, union.dropped));
    set<f64>(row, union.kept, f64x2.extract_lane(toUnion(rows.rule, union, toKept, toDropped, f64x2.splat(size)), 0));
    set<f64>(row, union.dropped, NaN);
  }
}

export function nearestSlot(rows: ClusterRows, row: usize): i32 {
  let nearest = 0;
  let least = Infinity;
  let limit = f64x2.splat(f64.MAX_VALUE);
  for (let first = 0; first < rows.width; first += 8) {
    const block = at<f64>(row, first);
    let lows = f64x2.pmin(f64x2.pmin(f64x2.splat(Infinity), v128.load(block)), v128.load(block, 16));
    lows = f64x2.pmin(f64x2.pmin(lows, v128.load(block, 32)), v128.load(block, 48));
    if (!v128.any_true(f64x2.le(lows, limit))) continue;
    for (let slot = first; slot < first + 8; slot++) {
      const distance = get<f64>(row, slot);
      if (distance < least || (distance === least && get<i32>(rows.ranks, slot) < get<i32>(rows.ranks, nearest))) {
        least = distance;
        limit = f64x2.splat(least);
        nearest = slot;
      }
    }
  }
  return nearest;
}

/** Turns a row of squares into distances, and into NaN where `mask` has NaN in place of 0. */
export function takeRoots(row: usize, mask: usize, width: i32): void {
  for (let offset: usize = 0; offset < at<f64>(0, width); offset += 16)
    v128.store(row + offset, f64x2.add(f64x2.sqrt(v128.load(row + offset)), v128.load(mask + offset)));
}
