// A round is solved on a graph of a few links for each cluster. Its cover is optimal among all links if none that was
// left out is shorter than the duals at its two ends. Links cost the same both ways, so the mean of a cluster's row
// and column duals is an optimal dual too, and it is the one that is used.
//
// If some clusters must sit out, a dual has an infinite part: 1 for a cluster that some largest cover leaves
// out, -1 for one that such a cluster links to, and otherwise 0.
//
// A cluster's `omittedBound` is the length of the longest link from its first search, or infinity if that found them
// all. No link that was left out is shorter, which settles most pairs without a look at their points. Where points have
// lists of their nearest, every search tries the listed links, and `omittedBound` holds for the links that are not.
import { EdgeList } from "../assignment/layout";
import { Side } from "../assignment/side";
import { get, set } from "../runtime/memory";
import { ClusterNode, ClusterTree, clusterAt, clusterNodeAt, leftChild, rightChild } from "./tree";

@unmanaged
export class Link {
  /** -1 in an empty slot, whose `reduced` is the value to beat. */
  target: i32;
  length: f64;
  reduced: f64;
}

@unmanaged
export class LinkSearch {
  tree: ClusterTree;
  /** Output: `width` links for each cluster, the best first. */
  links: usize;
  width: i32;
  /** Output: set to 1 if any link is found. */
  hasFoundLinks: i32;
  itemClusters: i32;
  /** Two nodes with no more pairs of points than this have them all compared. */
  directPairs: i32;
  /** A zeroed `DualTraversal` and its stack for each thread. */
  traversals: usize;
  /** With lists: for each thread, an i32 for each cluster, which is the last cluster that tried a link to it. */
  tried: usize;
  /** The graph so far, as in a `Side`. Both are 0 for the first search of a round. */
  starts: usize;
  targets: usize;
  /** Its solution. `surplusRows` and `surplusColumns` are u8 flags, or 0 if no cluster sits out. */
  rows: Side;
  columns: Side;
  surplusRows: usize;
  surplusColumns: usize;
  /** Every link so far, once in each direction. */
  edges: EdgeList;
  edgeCount: i32;
}

/** Stands for a dual's infinity: any length vanishes beside it. */
const BIG_M: f64 = 1e200;

export function linkAt(search: LinkSearch, cluster: i32, slot: i32): Link {
  return changetype<Link>(search.links + ((cluster * search.width + slot) as usize) * offsetof<Link>());
}

function isHigher(first: ClusterNode, second: ClusterNode): bool {
  return first.infinitePart === second.infinitePart
    ? first.dual > second.dual
    : first.infinitePart > second.infinitePart;
}

export function dualSumOf(first: ClusterNode, second: ClusterNode): f64 {
  const infiniteParts = first.infinitePart + second.infinitePart;
  return infiniteParts ? (infiniteParts as f64) * BIG_M : first.dual + second.dual;
}

/** The greatest sum of duals on a link from a cluster to a node. A link is left to the end with the greater dual. */
export function ownDualSumOf(own: ClusterNode, other: ClusterNode): f64 {
  if (inline.always(isHigher(other, own))) other = own;
  return inline.always(dualSumOf(own, other));
}

export function isInGraph(search: LinkSearch, source: i32, target: i32): bool {
  if (!search.starts) return false;
  for (let edge = get<i32>(search.starts, source); edge < get<i32>(search.starts, source + 1); edge++) {
    if (get<i32>(search.targets, edge) === target) return true;
  }
  return false;
}

/** Carries the solution's duals up the tree. Nodes are counted from the last, so that children come first. */
export function spreadDuals(search: LinkSearch, first: i32, end: i32): void {
  const tree = search.tree;
  for (let index = first; index < end; index++) {
    const node = clusterNodeAt(tree, tree.kd.nodeCount - 1 - index);
    const cluster = node.group;
    if (cluster >= 0) {
      node.dual = (get<f64>(search.rows.duals, cluster) + get<f64>(search.columns.duals, cluster)) / 2;
      node.infinitePart = search.surplusRows
        ? i32(get<u8>(search.surplusRows, cluster)) - i32(get<u8>(search.surplusColumns, cluster))
        : 0;
      continue;
    }
    const left = leftChild(node);
    const right = rightChild(node);
    const higher = isHigher(left, right) ? left : right;
    node.dual = higher.dual;
    node.infinitePart = higher.infinitePart;
    node.omittedBound = min(left.omittedBound, right.omittedBound);
  }
}

function addEdge(search: LinkSearch, source: i32, target: i32, length: f64): void {
  const edge = search.edgeCount++;
  set<i32>(search.edges.sources, edge, source);
  set<i32>(search.edges.targets, edge, target);
  set<f64>(search.edges.costs, edge, length);
}

export function hasFound(search: LinkSearch, source: i32, target: i32): bool {
  for (let slot = 0; slot < search.width; slot++) {
    if (linkAt(search, source, slot).target === target) return true;
  }
  return false;
}

/**
 * Adds to the edges what the search found for some clusters. In the first round the copies of a point are one cluster
 * already, which may close its own cycle at no cost: some optimal cover of the single rows does just that.
 */
export function collectLinks(search: LinkSearch, isFirstRound: i32, first: i32, end: i32): void {
  const tree = search.tree;
  for (let source = first; source < end; source++) {
    if (!search.starts) {
      const cluster = clusterAt(tree, source);
      if (!tree.nearest) cluster.omittedBound = linkAt(search, source, search.width - 1).reduced;
      if (isFirstRound && cluster.rows > 1) addEdge(search, source, source, 0);
    }
    for (let slot = 0; slot < search.width; slot++) {
      const link = linkAt(search, source, slot);
      if (link.target < 0) break;
      if (link.target < source && hasFound(search, link.target, source)) continue;
      addEdge(search, source, link.target, link.length);
      addEdge(search, link.target, source, link.length);
    }
  }
}
