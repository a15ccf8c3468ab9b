// In many dimensions boxes rule out little, and a list of each point's nearest points takes their place. The lists
// last from round to round. A pair that is in neither end's list is at least as far apart as the last entry of each,
// and is forbidden if either list holds too many rows of its own cluster.
import { distancesOf, indicesOf, NeighborLists } from "../neighbors/lists";
import { KdTree } from "../neighbors/tree";
import { get, set } from "../runtime/memory";

/** Covers the rounding of a length on its way to a square and back, and of a sum taken in another order. */
export const LOOSE: f64 = 1 + 1e-12;

@unmanaged
export class NearestRows {
  /** Of squared distances between distinct points. Their `ranks` are the points' rows. */
  lists: NeighborLists;
  /** For each row that is the first of its copies: its i32 point, and its i32 cluster, or -1 once complete. */
  points: usize;
  clusters: usize;
  /** f64 for each such row: no allowed link from it has a greater squared length. */
  longestAllowed: usize;
  /** And the squared distances to the last of its list, and to the first in another cluster. */
  radii: usize;
  outside: usize;
}

export function listedRow(nearest: NearestRows, row: i32, slot: i32): i32 {
  return get<i32>(nearest.lists.ranks, get<i32>(indicesOf(nearest.lists, get<i32>(nearest.points, row)), slot));
}

export function listedDistance(nearest: NearestRows, row: i32, slot: i32): f64 {
  return get<f64>(distancesOf(nearest.lists, get<i32>(nearest.points, row)), slot);
}

/** Sets a row's three distances, and returns the least length of an allowed link from it that its list leaves out. */
export function boundLinks(nearest: NearestRows, tree: KdTree, copies: usize, maxNearer: i32, row: i32): f64 {
  const k = nearest.lists.k;
  let longest = Infinity;
  let outside = Infinity;
  for (let slot = 0; slot < k && (maxNearer >= 0 || outside === Infinity); slot++) {
    const other = listedRow(nearest, row, slot);
    const distance = listedDistance(nearest, row, slot);
    if (get<i32>(tree.groupRows, other) !== get<i32>(tree.groupRows, row)) outside = min(outside, distance);
    else if (maxNearer >= 0) maxNearer -= get<i32>(copies, other);
    if (maxNearer < 0) longest = min(longest, LOOSE * distance);
  }
  set<f64>(nearest.outside, row, outside);
  set<f64>(nearest.longestAllowed, row, longest);
  const last = listedDistance(nearest, row, k - 1);
  set<f64>(nearest.radii, row, last);
  return longest < last ? Infinity : sqrt(last);
}
