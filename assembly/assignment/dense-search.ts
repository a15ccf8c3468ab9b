// The steps of a search that are particular to a dense side. Columns go in blocks of eight, four vectors of two. The
// last block reads past its row, which is harmless because the distances there are NaN.
import { at, get, set } from "../runtime/memory";
import { offsetAt, Search, settle } from "./search";
import { denseRow } from "./side";

const BLOCK = 8;

export function clearDense(search: Search): void {
  const distances = search.distances;
  const width = search.rows.width;
  const far = f64x2.splat(Infinity);
  for (let column = 0; column < width; column += 2) v128.store(at<f64>(distances, column), far);
  for (let column = width; column % BLOCK; column++) set<f64>(distances, column, NaN);
}

function relaxPair(costs: usize, duals: usize, distances: usize, step: usize, offset: v128): v128 {
  const through = f64x2.add(f64x2.sub(v128.load(costs + step), v128.load(duals + step)), offset);
  const nearer = f64x2.pmin(v128.load(distances + step), through);
  v128.store(distances + step, nearer);
  return nearer;
}

/** Relaxes a row's edges, records each block's least distances, and returns the least of all. */
function relaxRow(search: Search, row: i32, offset: f64): f64 {
  const offsets = f64x2.splat(offset);
  const far = f64x2.splat(Infinity);
  const end = at<f64>(search.distances, search.rows.width);
  let cost = denseRow(search.rows, row);
  let dual = search.columns.duals;
  let minimum = search.queue;
  let least = far;
  for (let distance = search.distances; distance < end; distance += 64, cost += 64, dual += 64, minimum += 16) {
    // `pmin` passes over a NaN in its second operand.
    let block = f64x2.pmin(far, inline.always(relaxPair(cost, dual, distance, 0, offsets)));
    block = f64x2.pmin(block, inline.always(relaxPair(cost, dual, distance, 16, offsets)));
    block = f64x2.pmin(block, inline.always(relaxPair(cost, dual, distance, 32, offsets)));
    block = f64x2.pmin(block, inline.always(relaxPair(cost, dual, distance, 48, offsets)));
    v128.store(minimum, block);
    least = f64x2.pmin(least, block);
  }
  return min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
}

/** One bit for each distance of a block that is within the level. */
function withinLevel(block: usize, level: v128): i32 {
  return (
    i64x2.bitmask(f64x2.le(v128.load(block), level)) |
    (i64x2.bitmask(f64x2.le(v128.load(block, 16), level)) << 2) |
    (i64x2.bitmask(f64x2.le(v128.load(block, 32), level)) << 4) |
    (i64x2.bitmask(f64x2.le(v128.load(block, 48), level)) << 6)
  );
}

/** Settles all the columns that tie at the level, so that an unmatched one among them ends the search at once. */
function settleLevel(search: Search): void {
  const level = f64x2.splat(search.level);
  const distances = search.distances;
  const width = search.rows.width;
  for (let first = 0, minimum = search.queue; first < width; first += BLOCK, minimum += 16) {
    if (!v128.any_true(f64x2.le(v128.load(minimum), level))) continue;
    for (let bits = withinLevel(at<f64>(distances, first), level); bits; bits &= bits - 1) {
      const column = first + ctz(bits);
      if (get<i32>(search.columns.mates, column) < 0) {
        search.endColumn = column;
        search.endDistance = search.level;
        return;
      }
      inline.always(settle(search, column, get<f64>(distances, column)));
    }
  }
}

/** Scans a row, and settles what lies nearest unless rows at the present level are still waiting. */
export function stepDense(search: Search, row: i32, offset: f64): void {
  const least = relaxRow(search, row, offset);
  if (least > search.level && search.scanned < search.treeSize) return;
  search.level = max(search.level, least);
  if (least <= search.endDistance && least < Infinity) settleLevel(search);
}

/**
 * Fills in the parents along the path. Recording them in `relaxRow` would slow every scan; here the same sums are
 * repeated until one gives the column's distance, in a single walk back through the tree.
 */
export function traceDense(search: Search): void {
  const rows = search.rows;
  let column = search.endColumn;
  let place = search.endPlace;
  let distance: f64;
  if (column >= 0) {
    place = search.scanned;
    distance = get<f64>(search.distances, column);
  } else {
    column = get<i32>(rows.mates, get<i32>(search.tree, place));
    distance = get<f64>(search.reaches, place);
  }
  while (place--) {
    const row = get<i32>(search.tree, place);
    const cost = get<f64>(denseRow(rows, row), column);
    if (cost - get<f64>(search.columns.duals, column) + inline.always(offsetAt(search, place)) !== distance) continue;
    set<i32>(search.parents, column, row);
    column = get<i32>(rows.mates, row);
    distance = get<f64>(search.reaches, place);
  }
}
