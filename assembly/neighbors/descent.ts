// NN-descent (Dong, Charikar and Li, 2011): a neighbour of a neighbour is likely to be a neighbour.
//
// A round reads a fixed copy of the graph and writes only the list of the query at hand, so threads cannot change it.
// A point's row of the copy holds its `k` neighbours, and then the `k` nearest points that have it as a neighbour:
//
//   entry = 2 · point + (1 if the row did not hold it in the round before)        an empty slot holds the point itself
import { at, get, set } from "../runtime/memory";
import { BlockScan, lowerBound, radiusOf } from "./blocks";
import { contains, distancesOf, indicesOf, NeighborLists, offer } from "./lists";
import { distanceBetween, visit } from "./search";

@unmanaged
export class Descent {
  scan: BlockScan;
  count: i32;
  /** The i32 points in an order that keeps near ones together, for the cache's sake. */
  order: usize;
  itemQueries: i32;
  /** How many entries of each half of a row are followed. */
  breadth: i32;
  reverse: NeighborLists;
  /** The copy of the graph, and room for one row of it. */
  graph: usize;
  previous: usize;
  /** Output: a running total of the new neighbours in the copy. */
  changes: i32;
  /** For each thread: a zeroed i32 for each point, the last query that met it plus one; then room for a list. */
  scratch: usize;
}

function entriesOf(descent: Descent, point: i32): usize {
  return at<i32>(descent.graph, 2 * point * descent.reverse.k);
}

export function reverseEdges(descent: Descent, first: i32, end: i32): void {
  const lists = descent.scan.search.lists;
  for (let point = first; point < end; point++) {
    for (let slot = 0; slot < get<i32>(lists.sizes, point); slot++) {
      const neighbor = get<i32>(indicesOf(lists, point), slot);
      // A mutual neighbour is in the first half of the row already.
      const distance = get<f64>(distancesOf(lists, point), slot);
      const mayBeMutual = distance <= get<f64>(descent.scan.search.limits, neighbor);
      if (mayBeMutual && contains(indicesOf(lists, neighbor), get<i32>(lists.sizes, neighbor), point)) continue;
      offer(descent.reverse, neighbor, point, distance);
    }
  }
}

/** Renews some rows of the copy, which begins as all -1, and empties their reverse lists. */
export function copyGraph(descent: Descent, first: i32, end: i32): void {
  const k = descent.reverse.k;
  for (let point = first; point < end; point++) {
    const entries = entriesOf(descent, point);
    for (let slot = 0; slot < 2 * k; slot++) set<i32>(descent.previous, slot, get<i32>(entries, slot) >> 1);
    for (let slot = 0; slot < 2 * k; slot++) {
      const lists = slot < k ? descent.scan.search.lists : descent.reverse;
      const place = slot < k ? slot : slot - k;
      const neighbor = place < get<i32>(lists.sizes, point) ? get<i32>(indicesOf(lists, point), place) : point;
      const isNew = i32(neighbor !== point && !contains(descent.previous, 2 * k, neighbor));
      set<i32>(entries, slot, 2 * neighbor + isNew);
      if (slot < k) descent.changes += isNew;
    }
    set<i32>(descent.reverse.sizes, point, 0);
  }
}

/** Lists the points two steps from a query, by paths with a new step, and returns their number. */
function listCandidates(descent: Descent, query: i32, visited: usize, candidates: usize): i32 {
  const k = descent.reverse.k;
  const own = entriesOf(descent, query);
  let count = 0;
  for (let slot = 0; slot < k; slot++) set<i32>(visited, get<i32>(own, slot) >> 1, query + 1);
  for (let step = 0; step < 2 * descent.breadth; step++) {
    const via = get<i32>(own, (step >> 1) + (step & 1) * k);
    if (step > 0 && via >> 1 === query) continue;
    const entries = entriesOf(descent, via >> 1);
    // Nothing here branches, since no branch could be foreseen.
    for (let slot = 0; slot < 2 * k; slot++) {
      const entry = get<i32>(entries, slot);
      const last = get<i32>(visited, entry >> 1);
      const isTaken = (via | entry) & i32(last !== query + 1);
      set<i32>(visited, entry >> 1, last + isTaken * (query + 1 - last));
      set<i32>(candidates, count, entry >> 1);
      count += isTaken;
    }
  }
  return count;
}

export function exploreNeighbors(descent: Descent, item: i32, thread: i32): void {
  const scan = descent.scan;
  const rows = scan.quantized.rows;
  const rowBytes = scan.quantized.rowBytes;
  const visited = at<i32>(descent.scratch, 2 * thread * descent.count);
  const candidates = at<i32>(visited, descent.count);
  const end = min((item + 1) * descent.itemQueries, descent.count);
  for (let place = item * descent.itemQueries; place < end; place++) {
    const query = get<i32>(descent.order, place);
    const row = rows + (query as usize) * rowBytes;
    const count = listCandidates(descent, query, visited, candidates);
    let radius = f64(radiusOf(scan, query));
    for (let index = 0; index < count; index++) {
      const candidate = get<i32>(candidates, index);
      const other = rows + (candidate as usize) * rowBytes;
      if (inline.always(lowerBound(row, other, rowBytes)) > radius) continue;
      visit(scan.search, query, candidate, distanceBetween(scan.search, query, candidate));
      radius = f64(radiusOf(scan, query));
    }
  }
}
