// Builds a side's edges, from a list in any order or from the other side. Each kernel takes a range of its input.
import { get, set } from "../runtime/memory";
import { denseRow, Side } from "./side";

/** Edges in any order, as three parallel arrays: i32, i32 and f64. */
@unmanaged
export class EdgeList {
  sources: usize;
  targets: usize;
  costs: usize;
}

/** Adds one to the i32 counter of each edge's source. */
export function countSources(list: EdgeList, counters: usize, first: i32, end: i32): void {
  for (let edge = first; edge < end; edge++) {
    const source = get<i32>(list.sources, edge);
    set<i32>(counters, source, get<i32>(counters, source) + 1);
  }
}

/** Puts each edge where its source's i32 cursor points, and advances the cursor. */
export function placeEdges(list: EdgeList, cursors: usize, side: Side, first: i32, end: i32): void {
  for (let edge = first; edge < end; edge++) {
    const source = get<i32>(list.sources, edge);
    const place = get<i32>(cursors, source);
    set<i32>(cursors, source, place + 1);
    set<i32>(side.targets, place, get<i32>(list.targets, edge));
    set<f64>(side.costs, place, get<f64>(list.costs, edge));
  }
}

/** Writes, for each edge of a sparse side, the line that it belongs to. */
export function listOwners(side: Side, owners: usize, firstLine: i32, endLine: i32): void {
  for (let line = firstLine; line < endLine; line++) {
    const end = get<i32>(side.starts, line + 1);
    for (let edge = get<i32>(side.starts, line); edge < end; edge++) set<i32>(owners, edge, line);
  }
}

/** The first row that has two edges to one column, or -1. `seen` is an i32 for each column, zeroed before row 0. */
export function findRepeat(rows: Side, seen: usize, firstRow: i32, endRow: i32): i32 {
  for (let row = firstRow; row < endRow; row++) {
    for (let edge = get<i32>(rows.starts, row), end = get<i32>(rows.starts, row + 1); edge < end; edge++) {
      const column = get<i32>(rows.targets, edge);
      if (get<i32>(seen, column) === row + 1) return row;
      set<i32>(seen, column, row + 1);
    }
  }
  return -1;
}

/** Copies the allowed edges of some dense rows to a sparse side, which needs room for one edge more. */
export function keepAllowed(dense: Side, sparse: Side, firstRow: i32, endRow: i32): void {
  const targets = sparse.targets;
  const costs = sparse.costs;
  let edge = get<i32>(sparse.starts, firstRow);
  for (let row = firstRow; row < endRow; row++) {
    const cells = denseRow(dense, row);
    for (let column = 0, width = dense.width; column < width; column++) {
      const cost = get<f64>(cells, column);
      set<i32>(targets, edge, column);
      set<f64>(costs, edge, cost);
      edge += i32(cost < Infinity);
    }
    set<i32>(sparse.starts, row + 1, edge);
  }
}

/** Few enough rows for a cache line of each to stay in the first-level cache. */
const BAND = 32;

/** Copies some rows of a dense side into the costs of the other side. */
export function transposeRows(rows: Side, columns: Side, firstRow: i32, endRow: i32): void {
  const width = rows.width;
  for (let first = firstRow; first < endRow; first += BAND) {
    const end = min(first + BAND, endRow);
    const band = denseRow(rows, first);
    for (let column = 0; column < width; column++) {
      const output = denseRow(columns, column);
      for (let row = first, cell = column; row < end; row++, cell += width) set<f64>(output, row, get<f64>(band, cell));
    }
  }
}
