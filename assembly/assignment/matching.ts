// A largest matching, whatever its cost. In each phase every unmatched row grows a breadth-first tree of alternating
// paths; the trees share no column, and one that reaches an unmatched column augments and stops.
//
// After a phase that finds nothing, the rows reached are the surplus: they have edges only to the columns reached,
// which are too few for them.
import { get, set } from "../runtime/memory";
import { EDGES_PER_CALL, firstEdge, flipPath, Side, targetOf } from "./side";

@unmanaged
export class Forest {
  rows: Side;
  columns: Side;
  /** u8 for each row, and for each column: whether this phase has reached it. */
  reachedRows: usize;
  reachedColumns: usize;
  /** i32 for each row reached, in order, and for each row the root of its tree. */
  queue: usize;
  roots: usize;
  /** i32 for each column: the row that it was reached from. */
  parents: usize;
  head: i32;
  tail: i32;
  /** The paths found in this phase. */
  found: i32;
}

function reach(forest: Forest, row: i32, root: i32): void {
  set<u8>(forest.reachedRows, row, 1);
  set<i32>(forest.roots, row, root);
  set<i32>(forest.queue, forest.tail++, row);
}

/** Begins a phase from at most `trees` unmatched rows, and returns how many there were. */
export function plantForest(forest: Forest, trees: i32): i32 {
  memory.fill(forest.reachedRows, 0, forest.rows.count);
  memory.fill(forest.reachedColumns, 0, forest.columns.count);
  forest.head = 0;
  forest.tail = 0;
  forest.found = 0;
  for (let row = 0; row < forest.rows.count && forest.tail < trees; row++) {
    if (get<i32>(forest.rows.mates, row) < 0) inline.always(reach(forest, row, row));
  }
  return forest.tail;
}

/** Returns non-zero until the phase is over. */
export function growForest(forest: Forest): i32 {
  const rows = forest.rows;
  const columns = forest.columns;
  for (let work = 0; forest.head < forest.tail && work < EDGES_PER_CALL; work++) {
    const row = get<i32>(forest.queue, forest.head++);
    const root = get<i32>(forest.roots, row);
    if (get<i32>(rows.mates, root) >= 0) continue;
    const first = firstEdge(rows, row);
    for (let edge = first, end = firstEdge(rows, row + 1); edge < end; edge++, work++) {
      const column = targetOf(rows, edge, first);
      if (get<u8>(forest.reachedColumns, column) || get<f64>(rows.costs, edge) === Infinity) continue;
      set<u8>(forest.reachedColumns, column, 1);
      set<i32>(forest.parents, column, row);
      const mate = get<i32>(columns.mates, column);
      if (mate < 0) {
        flipPath(rows, columns, forest.parents, column);
        forest.found++;
        break;
      }
      inline.always(reach(forest, mate, root));
    }
  }
  return i32(forest.head < forest.tail);
}

/** Writes the costs with every edge from outside the surplus into it forbidden: no largest matching uses one. */
export function isolateSurplus(forest: Forest, output: usize, firstRow: i32, endRow: i32): void {
  const rows = forest.rows;
  for (let row = firstRow; row < endRow; row++) {
    const inside = get<u8>(forest.reachedRows, row);
    const first = firstEdge(rows, row);
    for (let edge = first, end = firstEdge(rows, row + 1); edge < end; edge++) {
      const crosses = get<u8>(forest.reachedColumns, targetOf(rows, edge, first)) !== inside;
      set<f64>(output, edge, crosses ? Infinity : get<f64>(rows.costs, edge));
    }
  }
}
