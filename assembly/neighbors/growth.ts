// Grows the tree depth first. A node is cut in its middle third along its widest axis. While it holds several
// groups, each point sorts as the row that stands for its group does, so that no group is cut.

import { uniformAt } from "../math/random";
import { get, set } from "../runtime/memory";
import { rowOf, valueAt } from "../runtime/points";
import { KdNode, KdTree, nodeAt, rightOf, rowAt, STEPS_PER_CALL, sizeOf } from "./tree";

@unmanaged
export class KdGrowth {
  tree: KdTree;
  /** The node being split, or 0 at the end. */
  node: usize;
  axis: i32;
  /** The places between which its cut is still sought. `end` is 0 before the search begins. */
  first: i32;
  end: i32;
}

/** The widest axis is judged on this many points, which costs less than a pass over a leaf's. */
const AXIS_SAMPLES = 12;

/** Unlike `min` and `max`, these spend nothing on NaN or on the sign of zero. */
function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

function coordinateOf(tree: KdTree, row: i32, axis: i32): f64 {
  return valueAt(rowOf(tree.points, row), tree.points.single, axis);
}

/** The row by which the point at a place sorts. */
function keyAt(tree: KdTree, node: KdNode, place: i32): i32 {
  const row = rowAt(tree, place);
  return node.group < 0 ? get<i32>(tree.groupRows, row) : row;
}

function widestAxis(tree: KdTree, node: KdNode): i32 {
  const stride = 1 + sizeOf(node) / AXIS_SAMPLES;
  let widest = 0;
  let greatestWidth: f64 = 0;
  for (let axis = 0; axis < tree.points.dimensions; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let place = node.first; place < node.end; place += stride) {
      const value = coordinateOf(tree, keyAt(tree, node, place), axis);
      low = lesser(low, value);
      high = greater(high, value);
    }
    if (high - low <= greatestWidth) continue;
    greatestWidth = high - low;
    widest = axis;
  }
  return widest;
}

/** Gives the next group's number to a node, if all its points are in one group. */
function recognizeGroup(tree: KdTree, node: KdNode): void {
  const key = keyAt(tree, node, node.first);
  for (let place = node.first; place < node.end; place++) {
    if (keyAt(tree, node, place) !== key) return;
  }
  node.group = tree.groupCount++;
  set<usize>(tree.groupNodes, node.group, changetype<usize>(node));
}

/** One pass of quickselect. It returns the place to cut at, or 0 if it has only narrowed the search. */
function partition(growth: KdGrowth, node: KdNode): i32 {
  const tree = growth.tree;
  const axis = growth.axis;
  let below = growth.first;
  let above = growth.end;
  const pivot = keyAt(tree, node, below + i32(uniformAt(below, above) * f64(above - below)));
  const pivotValue = coordinateOf(tree, pivot, axis);
  const order = tree.order;
  const keys = node.group < 0 ? tree.groupRows : 0;
  const values = tree.points.values;
  const single = tree.points.single;
  const dimensions = tree.points.dimensions;
  for (let place = below; place < above; ) {
    const row = get<i32>(order, place);
    const key = keys ? get<i32>(keys, row) : row;
    if (key === pivot) {
      set<i32>(order, place, get<i32>(order, --above));
      set<i32>(order, above, row);
      continue;
    }
    // Every point is swapped, so that nothing waits on the comparison.
    const value = valueAt(values, single, key * dimensions + axis);
    set<i32>(order, place++, get<i32>(order, below));
    set<i32>(order, below, row);
    below += i32(value < pivotValue) | (i32(value === pivotValue) & i32(key < pivot));
  }
  // The pivot's points were put aside at the end. They go between the others, from `below` to `above`.
  const aside = above;
  above = below;
  for (let place = aside; place < growth.end; place++) {
    const row = get<i32>(order, place);
    set<i32>(order, place, get<i32>(order, above));
    set<i32>(order, above++, row);
  }
  const third = (sizeOf(node) + 2) / 3;
  if (above < node.first + third) growth.first = above;
  else if (below > node.end - third) growth.end = below;
  else return below - node.first > node.end - above ? below : above;
  return 0;
}

function addChild(tree: KdTree, parent: KdNode, first: i32, end: i32, after: usize): void {
  const child = nodeAt(tree, tree.nodeCount++);
  child.first = first;
  child.end = end;
  child.after = after;
  child.group = parent.group;
}

/** Returns non-zero until the tree is grown. */
export function growKdTree(growth: KdGrowth): bool {
  const tree = growth.tree;
  for (let steps = 0; growth.node && steps < STEPS_PER_CALL; ) {
    const node = changetype<KdNode>(growth.node);
    if (growth.end === 0) {
      steps += AXIS_SAMPLES * tree.points.dimensions;
      if (node.group < 0) recognizeGroup(tree, node);
      tree.boxCount += i32(sizeOf(node) > 1);
      if (node.group >= 0 && sizeOf(node) <= tree.leafSize) {
        node.left = 0;
        growth.node = node.after;
        continue;
      }
      growth.axis = widestAxis(tree, node);
      growth.first = node.first;
      growth.end = node.end;
    }
    steps += 8 * (growth.end - growth.first);
    const cut = partition(growth, node);
    if (cut === 0) continue;
    node.left = changetype<usize>(nodeAt(tree, tree.nodeCount));
    addChild(tree, node, node.first, cut, changetype<usize>(rightOf(tree, node)));
    addChild(tree, node, cut, node.end, node.after);
    growth.node = node.left;
    growth.end = 0;
  }
  return growth.node !== 0;
}
