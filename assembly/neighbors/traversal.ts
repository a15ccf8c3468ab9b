// Finds a search's pairs by descending the k-d tree, the nearer child first. Where the queries are the tree's own
// points, those of a leaf rule out distant nodes together, by the leaf's box.

import { rootOf } from "../math/disjoint-sets";
import { get } from "../runtime/memory";
import { reducedDistance, reducedGap } from "./distances";
import { isCore, isWanted, NeighborSearch, queryAt, referenceAt, SearchGoal, visit } from "./search";
import { KdNode, leftOf, nodeAt, rightOf, sizeOf } from "./tree";

@unmanaged
export class Traversal {
  search: NeighborSearch;
  /** Of the queries, or for `traverseLeaves` of the tree's nodes: how many there are in all, and in an item. */
  count: i32;
  itemSize: i32;
}

/** Up to four dimensions a leaf's box is small enough to stand for its points all the way down the tree. */
const MAX_DUAL_ROW_BYTES: usize = 32;

function isConnected(search: NeighborSearch, query: i32, node: KdNode): bool {
  const representative = node.representative;
  return representative >= 0 && rootOf(search.parents, representative) === rootOf(search.parents, query);
}

function gapTo(search: NeighborSearch, query: i32, node: KdNode): f64 {
  const measure = search.measure;
  const bytes = search.rowBytes;
  const point = queryAt(search, query);
  const low = node.low;
  const high = node.high;
  return inline.always(reducedGap(measure, point, point, low, high, bytes));
}

function searchLeaf(search: NeighborSearch, query: i32, leaf: KdNode): void {
  const measure = search.measure;
  const bytes = search.rowBytes;
  const point = queryAt(search, query);
  const end = leaf.end;
  let limit = get<f64>(search.limits, query);
  let other = referenceAt(search, leaf.first);
  const parents = search.parents;
  const root = parents ? rootOf(parents, query) : 0;
  let isAllConnected = parents !== 0 && isCore(search, query);
  for (let reference = leaf.first; reference < end && limit >= 0; reference++, other += bytes) {
    if (parents && (get<i32>(parents, reference) === root || !inline.always(isWanted(search, query, reference))))
      continue;
    const distance = inline.always(reducedDistance(measure, point, other, bytes));
    if (distance > limit || search.goal !== SearchGoal.Connect) isAllConnected = false;
    if (distance <= limit) limit = inline.always(visit(search, query, reference, distance));
  }
  if (isAllConnected) leaf.representative = query;
}

/** Threads may race to mark a node. Either mark is true, and a mark only spares pairs that are not wanted. */
function markIfConnected(search: NeighborSearch, node: KdNode): void {
  const representative = leftOf(node).representative;
  if (representative >= 0 && isConnected(search, representative, rightOf(search.tree, node))) {
    node.representative = representative;
  }
}

/** Returns the number of points and boxes that it measured. */
function searchNode(search: NeighborSearch, query: i32, node: KdNode): i32 {
  if (search.parents && inline.always(isConnected(search, query, node))) return 0;
  if (!node.left) {
    searchLeaf(search, query, node);
    return sizeOf(node);
  }
  const left = leftOf(node);
  const right = rightOf(search.tree, node);
  const leftGap = inline.always(gapTo(search, query, left));
  const rightGap = inline.always(gapTo(search, query, right));
  const isLeftNearer = leftGap <= rightGap;
  let work = 2;
  if ((isLeftNearer ? leftGap : rightGap) > get<f64>(search.limits, query)) return work;
  work += searchNode(search, query, isLeftNearer ? left : right);
  if ((isLeftNearer ? rightGap : leftGap) <= get<f64>(search.limits, query)) {
    work += searchNode(search, query, isLeftNearer ? right : left);
  }
  if (search.parents) markIfConnected(search, node);
  return work;
}

/** Serves one query, and returns the number of points and boxes that it measured. */
export function searchTree(search: NeighborSearch, query: i32): i32 {
  return searchNode(search, query, nodeAt(search.tree, 0));
}

export function traverseTree(traversal: Traversal, item: i32): void {
  const first = item * traversal.itemSize;
  const end = min(first + traversal.itemSize, traversal.count);
  for (let query = first; query < end; query++) searchTree(traversal.search, query);
}

/** A query's limit within a node. Two core points are connected from the later one alone. */
function limitWithin(search: NeighborSearch, query: i32, node: KdNode): f64 {
  return search.parents && node.first > query && isCore(search, query) ? -1 : get<f64>(search.limits, query);
}

/** Serves the points of a leaf with another node. `limit` is the greatest of theirs. */
function searchOther(search: NeighborSearch, leaf: KdNode, other: KdNode, limit: f64): void {
  if (reducedGap(search.measure, leaf.low, leaf.high, other.low, other.high, search.rowBytes) > limit) return;
  if (
    other.left &&
    search.goal !== SearchGoal.Nearest &&
    search.rowBytes <= MAX_DUAL_ROW_BYTES &&
    other.representative < 0
  ) {
    searchOther(search, leaf, leftOf(other), limit);
    searchOther(search, leaf, rightOf(search.tree, other), limit);
    if (search.parents) markIfConnected(search, other);
    return;
  }
  for (let query = leaf.first; query < leaf.end; query++) {
    const own = inline.always(limitWithin(search, query, other));
    if (own < 0 || (search.parents && inline.always(isConnected(search, query, other)))) continue;
    if (inline.always(gapTo(search, query, other)) <= own) searchNode(search, query, other);
  }
}

/** Serves the points of a leaf with a node that holds it: with the leaf itself, and then with ever larger siblings. */
function searchAround(search: NeighborSearch, leaf: KdNode, node: KdNode): void {
  if (node === leaf) {
    for (let query = leaf.first; query < leaf.end; query++) searchNode(search, query, leaf);
    return;
  }
  const isLeft = leaf.first < leftOf(node).end;
  const sibling = isLeft ? rightOf(search.tree, node) : leftOf(node);
  searchAround(search, leaf, isLeft ? leftOf(node) : rightOf(search.tree, node));
  let limit: f64 = -1;
  for (let query = leaf.first; query < leaf.end; query++) {
    const own = inline.always(limitWithin(search, query, sibling));
    if (own > limit) limit = own;
  }
  searchOther(search, leaf, sibling, limit);
}

export function traverseLeaves(traversal: Traversal, item: i32): void {
  const tree = traversal.search.tree;
  const first = item * traversal.itemSize;
  const end = min(first + traversal.itemSize, traversal.count);
  for (let index = first; index < end; index++) {
    if (!nodeAt(tree, index).left) searchAround(traversal.search, nodeAt(tree, index), nodeAt(tree, 0));
  }
}
