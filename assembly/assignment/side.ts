// An assignment problem is two sides, rows and columns, laid out alike; a "line" is a row or a column. Every kernel
// speaks of rows that seek columns, and serves the other direction when it is given the sides swapped.
//
// A line may stay unmatched at the cost of its limit, which is infinite if it must be matched. A matching is optimal
// when the duals keep three rules:
//
//   row dual + column dual ≤ cost, for every pair;  with equality for the pairs made;
//   dual ≤ limit, for every line, with equality for the unmatched ones.
import { at, get, set } from "../runtime/memory";

@unmanaged
export class Side {
  count: i32;
  /** The number of lines on the other side. */
  width: i32;
  /** i32 for each line and one more: where its edges begin. 0 for a dense side, whose lines have `width` edges each. */
  starts: usize;
  /** i32 for each edge: the line of the other side that it leads to. 0 for a dense side. */
  targets: usize;
  /** f64 for each edge. Infinity forbids the pair. */
  costs: usize;
  /** f64 for each line. */
  limits: usize;
  /** f64 for each line. */
  duals: usize;
  /** i32 for each line: its partner, or -1. */
  mates: usize;
}

/** A resumable kernel returns after about this many edges. */
export const EDGES_PER_CALL = 1 << 17;

export function firstEdge(side: Side, line: i32): i32 {
  return side.starts ? get<i32>(side.starts, line) : line * side.width;
}

/** Where an edge leads. `first` is the first edge of its line. */
export function targetOf(side: Side, edge: i32, first: i32): i32 {
  return side.starts ? get<i32>(side.targets, edge) : edge - first;
}

export function denseRow(side: Side, row: i32): usize {
  return at<f64>(side.costs, row * side.width);
}

/** Whether a line breaks the last rule: it is unmatched, and its dual is short of its limit. */
export function needsMate(side: Side, line: i32): bool {
  return get<i32>(side.mates, line) < 0 && get<f64>(side.duals, line) < get<f64>(side.limits, line);
}

/** Gives a column to its parent row, that row's old column to its own parent, and so on back to an unmatched row. */
export function flipPath(rows: Side, columns: Side, parents: usize, column: i32): void {
  while (column >= 0) {
    const row = get<i32>(parents, column);
    const next = get<i32>(rows.mates, row);
    set<i32>(rows.mates, row, column);
    set<i32>(columns.mates, column, row);
    column = next;
  }
}

/** Writes, as i32, the lines that need a mate, and returns their number. */
export function listNeedy(side: Side, output: usize): i32 {
  let count = 0;
  for (let line = 0; line < side.count; line++) {
    if (needsMate(side, line)) set<i32>(output, count++, line);
  }
  return count;
}

/** Undoes every pair, and keeps the columns' duals. */
export function unmatchAll(rows: Side, columns: Side): void {
  for (let row = 0; row < rows.count; row++) {
    set<i32>(rows.mates, row, -1);
    set<f64>(rows.duals, row, -Infinity);
  }
  for (let column = 0; column < columns.count; column++) set<i32>(columns.mates, column, -1);
}

/** Puts the dual of each line that may stay unmatched at its limit. */
export function restoreLimits(side: Side): void {
  for (let line = 0; line < side.count; line++) {
    const limit = get<f64>(side.limits, line);
    if (limit < Infinity) set<f64>(side.duals, line, limit);
  }
}

/** Column reduction over some rows: lowers each column's dual to its least cost. */
export function reduceColumns(rows: Side, columns: Side, firstRow: i32, endRow: i32): void {
  const duals = columns.duals;
  for (let row = firstRow; row < endRow; row++) {
    const first = firstEdge(rows, row);
    const end = firstEdge(rows, row + 1);
    let edge = first;
    if (!rows.starts) {
      const costs = rows.costs;
      for (let dual = duals; edge + 2 <= end; edge += 2, dual += 16) {
        v128.store(dual, f64x2.pmin(v128.load(dual), v128.load(at<f64>(costs, edge))));
      }
    }
    for (; edge < end; edge++) {
      const column = targetOf(rows, edge, first);
      set<f64>(duals, column, min(get<f64>(duals, column), get<f64>(rows.costs, edge)));
    }
  }
}
