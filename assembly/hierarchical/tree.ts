// A k-d tree over the distinct points of the unfinished clusters, with the clusters as its groups. Above the clusters
// it finds those near a cluster, and within two of them it finds their closest pair.
//
// The row that stands for a cluster is its first, the root of its set in the tree's `groupRows`.

import { Measure } from "../core/metrics/measures";
import { Quantized } from "../core/metrics/quantized";
import { plainDistance, plainGap } from "../neighbors/distances";
import { KdNode, KdTree, nodeAt, rowAt } from "../neighbors/tree";
import { get, set } from "../runtime/memory";
import { boundLinks, NearestRows } from "./nearest";

@unmanaged
export class ClusterNode extends KdNode {
  /** No allowed link from one of its points has a greater squared length. */
  longestAllowed: f64;
  /** Of its clusters: the least `omittedBound`, and the greatest dual, in two parts. See `pricing.ts`. */
  omittedBound: f64;
  dual: f64;
  infinitePart: i32;
  /** Above the clusters: the number of the first below it, and how many there are. */
  firstCluster: i32;
  clusterCount: i32;
  /** How many rows it stands for, copies included. */
  rows: i32;
}

@unmanaged
export class ClusterTree {
  kd: KdTree;
  /** The points, as rows of f64. */
  values: usize;
  rowBytes: usize;
  /** Both are 0 in few dimensions, and the second for few points too. */
  quantized: Quantized;
  nearest: NearestRows;
  /** i32 for each row: how many rows equal it. It is 0 unless the row is the first of them. */
  copies: usize;
  /** A link is forbidden if more rows than this, its own end included, are nearer to an end than the other end is. */
  maxNearer: i32;
}

export function clusterNodeBytes(): usize {
  return offsetof<ClusterNode>();
}

export function clusterNodeAt(tree: ClusterTree, index: i32): ClusterNode {
  return changetype<ClusterNode>(nodeAt(tree.kd, index));
}

export function clusterAt(tree: ClusterTree, cluster: i32): ClusterNode {
  return changetype<ClusterNode>(get<usize>(tree.kd.groupNodes, cluster));
}

export function leftChild(node: ClusterNode): ClusterNode {
  return changetype<ClusterNode>(node.left);
}

export function rightChild(node: ClusterNode): ClusterNode {
  return changetype<ClusterNode>(node.left + offsetof<ClusterNode>());
}

export function coordinatesOf(tree: ClusterTree, row: i32): usize {
  return tree.values + (row as usize) * tree.rowBytes;
}

export function squaredDistanceOf(tree: ClusterTree, first: usize, second: usize): f64 {
  const bytes = tree.rowBytes;
  return inline.always(plainDistance(Measure.Squared, first, second, bytes));
}

/** The squared distance from a box to a node's. */
export function gapTo(tree: ClusterTree, low: usize, high: usize, node: ClusterNode): f64 {
  const bytes = tree.rowBytes;
  const otherLow = node.low;
  const otherHigh = node.high;
  return inline.always(plainGap(Measure.Squared, low, high, otherLow, otherHigh, bytes));
}

function summarizeLeaf(tree: ClusterTree, leaf: ClusterNode): void {
  const nearest = tree.nearest;
  leaf.rows = 0;
  leaf.longestAllowed = nearest ? 0 : Infinity;
  leaf.omittedBound = nearest ? Infinity : 0;
  for (let place = leaf.first; place < leaf.end; place++) {
    const row = rowAt(tree.kd, place);
    leaf.rows += get<i32>(tree.copies, row);
    if (!nearest) continue;
    set<i32>(nearest.clusters, row, leaf.group);
    leaf.omittedBound = min(leaf.omittedBound, boundLinks(nearest, tree.kd, tree.copies, tree.maxNearer, row));
    leaf.longestAllowed = max(leaf.longestAllowed, get<f64>(nearest.longestAllowed, row));
  }
}

/** Sets what some nodes hold beyond their boxes. They are counted from the last, so that children come first. */
export function summarizeNodes(tree: ClusterTree, first: i32, end: i32): void {
  for (let index = first; index < end; index++) {
    const node = clusterNodeAt(tree, tree.kd.nodeCount - 1 - index);
    const left = leftChild(node);
    const right = rightChild(node);
    if (node.left) {
      node.rows = left.rows + right.rows;
      node.longestAllowed = max(left.longestAllowed, right.longestAllowed);
      node.omittedBound = min(left.omittedBound, right.omittedBound);
    } else summarizeLeaf(tree, node);
    // A link longer than the box's diagonal would have all these rows nearer to its end.
    if (node.group >= 0 && node.rows > tree.maxNearer) {
      node.longestAllowed = min(node.longestAllowed, squaredDistanceOf(tree, node.low, node.high));
    }
    node.firstCluster = node.group < 0 ? left.firstCluster : node.group;
    node.clusterCount = node.group < 0 ? left.clusterCount + right.clusterCount : 1;
    node.dual = 0;
    node.infinitePart = 0;
  }
}
