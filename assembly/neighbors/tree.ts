// A k-d tree with a tight box at each node. Children follow their parent in memory, side by side.
//
// The points may come in groups, each of which is then one subtree. Without groups the whole tree is group 0.
import { get } from "../runtime/memory";
import { Points, rowOf } from "../runtime/points";

@unmanaged
export class KdNode {
  /** Its points are those at these places in the tree's `order`. */
  first: i32;
  end: i32;
  /** The first of its two children, or 0. */
  left: usize;
  /** While the tree grows: the node to split after this one and all its descendants. */
  after: usize;
  /** The group that holds all its points, or -1. */
  group: i32;
  /** Two corners of a box around its points, as f64. */
  low: usize;
  high: usize;
  /** -1, or a point that a search has found to be connected to all of the node's. */
  representative: i32;
}

@unmanaged
export class KdTree {
  /** They must be f64 by the time that the boxes are fitted. */
  points: Points;
  /** The i32 rows in the tree. */
  order: usize;
  leafSize: i32;
  /** The root comes first. A node may be longer than a `KdNode`, to hold its user's fields too. */
  nodes: usize;
  nodeBytes: usize;
  nodeCount: i32;
  /** 0, or i32 for each row: a row that stands for its group. */
  groupRows: usize;
  /** The address of each group's node. Groups are numbered from left to right. */
  groupNodes: usize;
  groupCount: i32;
  /** Room for two corners for each node of several points. A corner is padded to 16 bytes. */
  boxes: usize;
  boxCount: i32;
}

/** A resumable kernel returns after about this many steps, each as costly as one coordinate of a distance. */
export const STEPS_PER_CALL = 1 << 20;

export function nodeAt(tree: KdTree, index: i32): KdNode {
  return changetype<KdNode>(tree.nodes + (index as usize) * tree.nodeBytes);
}

export function leftOf(node: KdNode): KdNode {
  return changetype<KdNode>(node.left);
}

export function rightOf(tree: KdTree, node: KdNode): KdNode {
  return changetype<KdNode>(node.left + tree.nodeBytes);
}

export function sizeOf(node: KdNode): i32 {
  return node.end - node.first;
}

/** The row at a place in the tree. */
export function rowAt(tree: KdTree, place: i32): i32 {
  return get<i32>(tree.order, place);
}

/** Widens a node's box to hold another box. It begins as the first one, which a single point keeps. */
function enclose(tree: KdTree, node: KdNode, low: usize, high: usize, part: i32): void {
  if (part === 0) {
    node.low = low;
    node.high = high;
    return;
  }
  const bytes = (((tree.points.dimensions + 1) >> 1) as usize) << 4;
  const oldLow = node.low;
  const oldHigh = node.high;
  if (part === 1) {
    node.low = tree.boxes;
    node.high = node.low + bytes;
    tree.boxes += 2 * bytes;
  }
  for (let offset: usize = 0; offset < bytes; offset += 16) {
    v128.store(node.low + offset, f64x2.pmin(v128.load(oldLow + offset), v128.load(low + offset)));
    v128.store(node.high + offset, f64x2.pmax(v128.load(oldHigh + offset), v128.load(high + offset)));
  }
}

/** Sets the boxes of some nodes. They are counted from the last, so that children come first. */
export function fitBoxes(tree: KdTree, first: i32, end: i32): void {
  for (let index = first; index < end; index++) {
    const node = nodeAt(tree, tree.nodeCount - 1 - index);
    node.representative = -1;
    if (node.left) {
      enclose(tree, node, leftOf(node).low, leftOf(node).high, 0);
      enclose(tree, node, rightOf(tree, node).low, rightOf(tree, node).high, 1);
      continue;
    }
    for (let part = 0; part < sizeOf(node); part++) {
      const point = rowOf(tree.points, rowAt(tree, node.first + part));
      enclose(tree, node, point, point, part);
    }
  }
}
