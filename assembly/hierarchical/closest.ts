// The closest pair of points of two clusters, and whether the link between them is allowed. Where several pairs are
// equally close, one that is allowed suffices, so that the order of the rows does not matter.

import { Quantized } from "../core/metrics/quantized";
import { lowerBound } from "../neighbors/blocks";
import { distancesOf, indicesOf } from "../neighbors/lists";
import { rowAt, sizeOf } from "../neighbors/tree";
import { get, set } from "../runtime/memory";
import { LOOSE, NearestRows } from "./nearest";
import { ClusterNode, ClusterTree, coordinatesOf, gapTo, leftChild, rightChild, squaredDistanceOf } from "./tree";

/** Where a list names no pair of two clusters, the few pairs that could be allowed are tried before all the others. */
export const enum PairStage {
  /** Seeks the closest pair. */
  Closest,
  /** Seeks the closest of those that the own cluster's lists neither hold nor show to be forbidden. */
  Allowable,
  /** Gives up on that pair at the first closer one, which is either forbidden or in those lists. */
  Confirming,
}

/** One thread's traversal through the tree on behalf of one cluster. */
@unmanaged
class DualTraversal {
  /** The clusters of its item that are still to be begun. `end` is 0 between items. */
  next: i32;
  end: i32;
  own: ClusterNode;
  /** The cluster whose closest pair with `own` is being sought, while the stack is deeper than `pairDepth`. */
  other: ClusterNode;
  /** -1 when no closest pair is being sought. */
  pairDepth: i32;
  depth: i32;
  /** The closest pair so far, as a row of `own` and one of `other`. `from` is -1 while there is none. */
  from: i32;
  to: i32;
  /** Its squared distance, or the most that is of interest. */
  closest: f64;
  stage: i32;
  /** Room for as many i32 rows as are compared directly. */
  unserved: usize;
  /** 1 once it is known to be allowed. */
  allowed: i32;
  /** The pairs of points or of boxes compared in this call. */
  pairs: i32;
  /** The next entry of the lists of `own` to try, as a place in the tree and a slot. `place` is -1 after the last. */
  place: i32;
  slot: i32;
}

// Exported apart, since the build describes no struct to TypeScript that refers to a subclass.
export { DualTraversal };

/** Takes from `allowance` a node's rows that are strictly nearer to `row` than the closest pair. It stops below 0. */
function subtractNearer(tree: ClusterTree, traversal: DualTraversal, node: ClusterNode, row: i32, allowance: i32): i32 {
  const point = coordinatesOf(tree, row);
  if (allowance < 0 || gapTo(tree, point, point, node) >= traversal.closest) return allowance;
  if (node.left)
    return subtractNearer(
      tree,
      traversal,
      rightChild(node),
      row,
      subtractNearer(tree, traversal, leftChild(node), row, allowance),
    );
  traversal.pairs += sizeOf(node);
  for (let place = node.first; place < node.end; place++) {
    const near = rowAt(tree.kd, place);
    if (squaredDistanceOf(tree, point, coordinatesOf(tree, near)) < traversal.closest)
      allowance -= get<i32>(tree.copies, near);
  }
  return allowance;
}

function hasFewNearer(tree: ClusterTree, traversal: DualTraversal, cluster: ClusterNode, row: i32): bool {
  const nearest = tree.nearest;
  if (nearest) {
    const longest = get<f64>(nearest.longestAllowed, row);
    if (traversal.closest > longest) return false;
    if (traversal.closest * LOOSE * LOOSE < min(longest, get<f64>(nearest.radii, row))) return true;
  }
  return cluster.rows <= tree.maxNearer || subtractNearer(tree, traversal, cluster, row, tree.maxNearer) >= 0;
}

/** Whether there is a closest pair so far, and its link is allowed. */
export function isAllowed(tree: ClusterTree, traversal: DualTraversal): bool {
  if (traversal.from >= 0 && !traversal.allowed) {
    traversal.allowed = i32(
      hasFewNearer(tree, traversal, traversal.own, traversal.from) &&
        hasFewNearer(tree, traversal, traversal.other, traversal.to),
    );
  }
  return traversal.allowed !== 0;
}

/** Whether the quantized copy shows two rows to be further apart than a squared distance. */
function isBeyond(quantized: Quantized, first: i32, second: i32, squared: f64): bool {
  const rowBytes = quantized.rowBytes;
  const firstRow = quantized.rows + (first as usize) * rowBytes;
  const secondRow = quantized.rows + (second as usize) * rowBytes;
  return inline.always(lowerBound(firstRow, secondRow, rowBytes)) > sqrt(squared) * quantized.scale;
}

function tryPair(tree: ClusterTree, traversal: DualTraversal, from: i32, to: i32): void {
  const distance = squaredDistanceOf(tree, coordinatesOf(tree, from), coordinatesOf(tree, to));
  if (distance > traversal.closest || (distance === traversal.closest && isAllowed(tree, traversal))) return;
  if (traversal.stage === PairStage.Allowable && distance > get<f64>(tree.nearest.longestAllowed, to)) return;
  const isRefuted = traversal.stage === PairStage.Confirming && distance < traversal.closest;
  traversal.closest = isRefuted ? -1 : distance;
  traversal.from = isRefuted ? -1 : from;
  traversal.to = to;
  traversal.allowed = 0;
}

/** The greatest squared distance from a row that is of interest. */
function limitFrom(nearest: NearestRows, traversal: DualTraversal, row: i32): f64 {
  const limit = LOOSE * traversal.closest;
  const longest = get<f64>(nearest.longestAllowed, row);
  return traversal.stage === PairStage.Allowable && longest < limit ? longest : limit;
}

/** Tries a row of either cluster with those of the other in its list, if that is enough. It returns whether it is. */
function tryListed(tree: ClusterTree, traversal: DualTraversal, row: i32, isOwn: bool): bool {
  const nearest = tree.nearest;
  if (!nearest) return false;
  let limit = inline.always(limitFrom(nearest, traversal, row));
  // The list may not hold every point that is of interest.
  if (get<f64>(nearest.radii, row) <= limit) return false;
  // The links in the cluster's own lists have had their try already.
  if (isOwn && traversal.stage === PairStage.Allowable) return true;
  if (get<f64>(nearest.outside, row) > limit) return true;
  const cluster = isOwn ? traversal.other.group : traversal.own.group;
  const distances = distancesOf(nearest.lists, get<i32>(nearest.points, row));
  const indices = indicesOf(nearest.lists, get<i32>(nearest.points, row));
  const rows = nearest.lists.ranks;
  const clusters = nearest.clusters;
  for (let slot = 0; get<f64>(distances, slot) <= limit; slot++) {
    const listed = get<i32>(rows, get<i32>(indices, slot));
    if (get<i32>(clusters, listed) !== cluster) continue;
    tryPair(tree, traversal, isOwn ? row : listed, isOwn ? listed : row);
    limit = limitFrom(nearest, traversal, row);
  }
  return true;
}

/** Tries every pair from a part of the traversal's own cluster and a part of the other. */
export function comparePoints(tree: ClusterTree, traversal: DualTraversal, own: ClusterNode, other: ClusterNode): void {
  const quantized = tree.quantized;
  const order = tree.kd.order;
  // The own rows that no list serves are tried with such rows of the other cluster.
  const unserved = traversal.unserved;
  let count = 0;
  for (let place = own.first; place < own.end; place++) {
    const from = get<i32>(order, place);
    if (!tryListed(tree, traversal, from, true)) set<i32>(unserved, count++, from);
  }
  for (let place = other.first; count > 0 && place < other.end; place++) {
    const to = get<i32>(order, place);
    if (tryListed(tree, traversal, to, false)) continue;
    for (let index = 0; index < count; index++) {
      const from = get<i32>(unserved, index);
      if (!quantized || !isBeyond(quantized, from, to, traversal.closest))
        inline.always(tryPair(tree, traversal, from, to));
    }
  }
  traversal.pairs += sizeOf(own) * sizeOf(other);
}
