// The Hungarian method by shortest augmenting paths. Each row that needs a mate gets one, or pays its limit, by the
// cheapest change to the pairs so far. The rows served keep the rules in `side.ts`. Column duals only fall, and a
// column once matched stays matched.
import { get, set } from "../runtime/memory";
import { clearDense, stepDense, traceDense } from "./dense-search";
import { offsetAt, Search } from "./search";
import { EDGES_PER_CALL, firstEdge, flipPath, needsMate, Side } from "./side";
import { clearSparse, stepSparse } from "./sparse-search";

/** Readies the search to serve every row, from the first. */
export function restartSearch(search: Search): void {
  search.root = 0;
  search.treeSize = 0;
  search.queueSize = 0;
  clearDense(search);
}

/** Keeps the pairs of some sparse rows that are tight at the present column duals. The other rows need a mate. */
export function releaseLoose(search: Search, rows: Side, columns: Side, firstRow: i32, endRow: i32): void {
  for (let row = firstRow; row < endRow; row++) {
    const mate = get<i32>(rows.mates, row);
    let own = Infinity;
    let least = get<f64>(rows.limits, row);
    for (let edge = firstEdge(rows, row), end = firstEdge(rows, row + 1); edge < end; edge++) {
      const column = get<i32>(rows.targets, edge);
      const value = get<f64>(rows.costs, edge) - get<f64>(columns.duals, column);
      least = min(least, value);
      if (column === mate) own = value;
    }
    set<f64>(rows.duals, row, -Infinity);
    if (mate < 0) continue;
    if (own === least) {
      set<f64>(rows.duals, row, own);
      search.largestDual = max(search.largestDual, max(abs(own), abs(get<f64>(columns.duals, mate))));
    } else {
      set<i32>(rows.mates, row, -1);
      set<i32>(columns.mates, mate, -1);
    }
  }
}

function plantTree(search: Search): void {
  if (!search.rows.starts) clearDense(search);
  // Distances are measured as if the root's dual were 0, so the length of the path is its new dual.
  set<f64>(search.rows.duals, search.root, 0);
  set<i32>(search.tree, 0, search.root);
  set<f64>(search.reaches, 0, 0);
  search.treeSize = 1;
  search.scanned = 0;
  search.level = -Infinity;
  search.endDistance = Infinity;
  search.endColumn = -1;
  search.endPlace = 0;
}

function scanNextRow(search: Search): i32 {
  const rows = search.rows;
  const place = search.scanned++;
  const row = get<i32>(search.tree, place);
  const offset = inline.always(offsetAt(search, place));
  const givingUp = get<f64>(rows.limits, row) + offset;
  if (givingUp < search.endDistance) {
    search.endDistance = givingUp;
    search.endColumn = -1;
    search.endPlace = place;
  }
  if (rows.starts) stepSparse(search, row, offset);
  else stepDense(search, row, offset);
  return firstEdge(rows, row + 1) - firstEdge(rows, row);
}

/** Moves the duals so that the path's edges become tight, and no edge's cost falls below its two duals. */
function updateDuals(search: Search): void {
  const rows = search.rows;
  const columnDuals = search.columns.duals;
  set<f64>(rows.duals, search.root, search.endDistance);
  let largest = max(search.largestDual, abs(search.endDistance));
  if (search.endColumn >= 0) largest = max(largest, abs(get<f64>(columnDuals, search.endColumn)));
  for (let place = 1; place < search.scanned; place++) {
    const row = get<i32>(search.tree, place);
    const column = get<i32>(rows.mates, row);
    const gain = search.endDistance - get<f64>(search.reaches, place);
    if (gain <= 0) continue;
    const rowDual = min(get<f64>(rows.duals, row) + gain, get<f64>(rows.limits, row));
    const columnDual = get<f64>(columnDuals, column) - gain;
    set<f64>(rows.duals, row, rowDual);
    set<f64>(columnDuals, column, columnDual);
    if (rowDual > largest) largest = rowDual;
    if (-columnDual > largest) largest = -columnDual;
  }
  search.largestDual = largest;
}

function takePath(search: Search): void {
  const rows = search.rows;
  let column = search.endColumn;
  if (column < 0) {
    const row = get<i32>(search.tree, search.endPlace);
    column = get<i32>(rows.mates, row);
    set<i32>(rows.mates, row, -1);
    set<f64>(rows.duals, row, get<f64>(rows.limits, row));
  }
  flipPath(rows, search.columns, search.parents, column);
}

/** Serves the rows from `root` on, and returns non-zero while some remain. */
export function augment(search: Search): i32 {
  const rows = search.rows;
  let work = 0;
  while (search.root < rows.count && work < EDGES_PER_CALL) {
    if (search.treeSize === 0) {
      if (!needsMate(rows, search.root)) {
        search.root++;
        continue;
      }
      plantTree(search);
    }
    work += 1 + scanNextRow(search);
    if (search.scanned < search.treeSize && search.level < search.endDistance) continue;
    if (rows.starts) clearSparse(search);
    else traceDense(search);
    updateDuals(search);
    takePath(search);
    search.treeSize = 0;
    search.root++;
    search.paths++;
  }
  search.work += work;
  return i32(search.root < rows.count);
}
