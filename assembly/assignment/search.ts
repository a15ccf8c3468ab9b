// The state of Dijkstra's search for a shortest augmenting path, over costs less duals.
//
// The tree lists the rows reached, nearest first: the unmatched root, then the mate of each settled column. A path
// ends at an unmatched column, or at a row of the tree that gives up its column and pays its limit.
import { get, set } from "../runtime/memory";
import { Side } from "./side";

@unmanaged
export class Search {
  rows: Side;
  columns: Side;
  /** f64 for each column, padded to a whole block: the shortest distance so far, or NaN once it is settled. */
  distances: usize;
  /** i32 for each column: the row that it was reached from. */
  parents: usize;
  /** i32 for each row of the tree, and as f64 its distance. */
  tree: usize;
  reaches: usize;
  /** 16 bytes for each column and one more: the heap of a sparse search, or the block minima of a dense one. */
  queue: usize;
  /** i32 for each column: its place in the heap. */
  places: usize;
  queueSize: i32;
  /** The row being served. Those before it are done. */
  root: i32;
  /** 0 between two searches. */
  treeSize: i32;
  /** How many rows of the tree have had their edges relaxed. */
  scanned: i32;
  /** The nearest end so far: an unmatched column, or else -1 and the place in the tree of the row that gives up. */
  endColumn: i32;
  endPlace: i32;
  endDistance: f64;
  /** The distance up to which every column is settled. */
  level: f64;
  /** Running totals of the edges relaxed and of the paths found. */
  work: f64;
  paths: f64;
  /** The largest absolute value that any dual has had, which bounds the rounding in all of them. */
  largestDual: f64;
}

/** What to add to cost less column dual, for the distance through the row at this place in the tree. */
export function offsetAt(search: Search, place: i32): f64 {
  return get<f64>(search.reaches, place) - get<f64>(search.rows.duals, get<i32>(search.tree, place));
}

/** Makes a matched column's distance final. NaN fails every comparison, so no later edge improves on it. */
export function settle(search: Search, column: i32, distance: f64): void {
  const place = search.treeSize++;
  set<i32>(search.tree, place, get<i32>(search.columns.mates, column));
  set<f64>(search.reaches, place, distance);
  set<f64>(search.distances, column, NaN);
}
