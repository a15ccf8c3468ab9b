// The steps of a search that are particular to a sparse side. Matched columns wait in a binary heap whose root is at
// place 1, as 16 bytes each: the distance, then the column. Between two searches every distance is infinite.
import { at, get, set } from "../runtime/memory";
import { Search, settle } from "./search";

function entryAt(search: Search, place: i32): usize {
  return at<v128>(search.queue, place);
}

function put(search: Search, place: i32, column: i32, distance: f64): void {
  const entry = entryAt(search, place);
  store<f64>(entry, distance);
  store<i32>(entry, column, 8);
  set<i32>(search.places, column, place);
}

function move(search: Search, place: i32, entry: usize): void {
  inline.always(put(search, place, load<i32>(entry, 8), load<f64>(entry)));
}

function siftUp(search: Search, place: i32, column: i32, distance: f64): void {
  for (; place > 1; place >>= 1) {
    const parent = entryAt(search, place >> 1);
    if (load<f64>(parent) <= distance) break;
    inline.always(move(search, place, parent));
  }
  inline.always(put(search, place, column, distance));
}

/** Sinks the hole at the root to a leaf, which needs no unpredictable branch, and fills it with the last entry. */
function removeNearest(search: Search): void {
  const size = search.queueSize--;
  let place = 1;
  for (let child = 2; child < size; child = place << 1) {
    const left = entryAt(search, child);
    child += i32(load<f64>(left, 16) < load<f64>(left));
    inline.always(move(search, place, entryAt(search, child)));
    place = child;
  }
  const last = entryAt(search, size);
  if (place < size) siftUp(search, place, load<i32>(last, 8), load<f64>(last));
}

function relaxEdges(search: Search, row: i32, offset: f64): void {
  const rows = search.rows;
  const targets = rows.targets;
  const costs = rows.costs;
  const duals = search.columns.duals;
  const distances = search.distances;
  for (let edge = get<i32>(rows.starts, row), end = get<i32>(rows.starts, row + 1); edge < end; edge++) {
    const column = get<i32>(targets, edge);
    const distance = get<f64>(costs, edge) - get<f64>(duals, column) + offset;
    if (distance > search.endDistance) continue;
    const known = get<f64>(distances, column);
    if (!(distance < known)) continue;
    if (get<i32>(search.columns.mates, column) < 0) {
      if (distance === search.endDistance && search.endColumn >= 0) continue;
      search.endColumn = column;
      search.endDistance = distance;
    } else if (known === Infinity && distance <= search.level) {
      // Ties skip the heap, and so are searched breadth first.
      settle(search, column, distance);
    } else {
      set<f64>(distances, column, distance);
      siftUp(search, known === Infinity ? ++search.queueSize : get<i32>(search.places, column), column, distance);
    }
    set<i32>(search.parents, column, row);
  }
}

/** Scans a row, and settles the nearest column unless rows at the present level are still waiting. */
export function stepSparse(search: Search, row: i32, offset: f64): void {
  relaxEdges(search, row, offset);
  if (search.scanned < search.treeSize || search.queueSize === 0) return;
  const nearest = entryAt(search, 1);
  const distance = load<f64>(nearest);
  if (distance >= search.endDistance) return;
  search.level = distance;
  settle(search, load<i32>(nearest, 8), distance);
  removeNearest(search);
}

export function clearSparse(search: Search): void {
  for (let place = 1; place < search.treeSize; place++) {
    set<f64>(search.distances, get<i32>(search.rows.mates, get<i32>(search.tree, place)), Infinity);
  }
  for (; search.queueSize; search.queueSize--) {
    set<f64>(search.distances, load<i32>(entryAt(search, search.queueSize), 8), Infinity);
  }
}
