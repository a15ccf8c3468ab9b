// Size limits as a transportation problem, solved exactly by shortest augmenting paths over `network.ts`.
//
// Invariant: every point is at its cheapest centre under the prices. A cluster over its quota passes a point along
// the cheapest path to a cluster under its quota, and the prices of the clusters searched rise to keep the invariant.
// A step to the slack node raises a quota, and a step from it lowers one, within the limits.

import { highHalves } from "../../runtime/lanes";
import { at, get, set } from "../../runtime/memory";
import { rowOf } from "../../runtime/points";
import { WORK_PER_CALL } from "../../runtime/work";
import { ARC_BYTES, arcAt, dropLeast } from "./arcs";
import { costWeightOf, distanceTo, isLeftOut } from "./labelling";
import {
  bestArcOf,
  defer,
  duplicatesOf,
  expand,
  labelOf,
  listNext,
  Network,
  priceOf,
  reach,
  renewBestArc,
  step,
  Transport,
  UNEXPANDED,
  vertexOf,
} from "./network";

export const enum Augmenting {
  Done,
  Paused,
  NeedsArcs,
}

/** Makes a point the duplicate of a recent one that it equals, if there is one. A duplicate that is missed costs only time. */
function joinDuplicates(task: Transport, point: i32): bool {
  const labelling = task.labelling;
  const points = labelling.run.points;
  const distance = get<u64>(labelling.run.distances, point);
  const hash = (((distance >> 32) as u32) + (labelOf(task, point) as u32)) * 0x9e3779b1;
  const slot = at<i32>(task.recent, hash >>> (32 - Network.RecentBits));
  const first = load<i32>(slot) - 1;
  let isDuplicate =
    first >= 0 &&
    get<u64>(labelling.run.distances, first) === distance &&
    labelOf(task, first) === labelOf(task, point) &&
    costWeightOf(labelling, first) === costWeightOf(labelling, point);
  if (isDuplicate) {
    const shift = rowOf(points, point) - rowOf(points, first);
    for (let word = rowOf(points, first), end = rowOf(points, first + 1); word < end; word += 4) {
      if (load<i32>(word) !== load<i32>(word + shift)) isDuplicate = false;
    }
  }
  if (isDuplicate) {
    duplicatesOf(task, point).next = duplicatesOf(task, first).next;
    duplicatesOf(task, first).next = point;
    duplicatesOf(task, first).count++;
  } else {
    store<i32>(slot, point + 1);
    duplicatesOf(task, point).count = 1;
  }
  return isDuplicate;
}

/** Counts the clusters' points and defers them. The pool must have an arc for each. */
export function deferPoints(task: Transport): bool {
  const labelling = task.labelling;
  const run = labelling.run;
  const end = min(task.deferredCount + WORK_PER_CALL / 32, run.points.count);
  for (let point = task.deferredCount; point < end; point++) {
    if (isLeftOut(labelling, point)) continue;
    const vertex = vertexOf(task, labelOf(task, point));
    const own = costWeightOf(labelling, point) * get<f64>(run.distances, point);
    vertex.size++;
    if (joinDuplicates(task, point)) vertex.duplicateCount++;
    else defer(task, point, get<f64>(labelling.bounds, point) - own, UNEXPANDED);
  }
  task.deferredCount = end;
  return end < run.points.count;
}

function settle(task: Transport, node: i32): void {
  const k = task.labelling.run.k;
  const vertex = vertexOf(task, node);
  vertex.settled = 1;
  set<f64>(task.ceilings, node, -Infinity);
  for (let link = vertex.links; link; link = arcAt(link).sibling) {
    if (vertexOf(task, arcAt(link).target).settled) continue;
    let heap = arcAt(link).child;
    while (heap && labelOf(task, arcAt(heap).point) !== node) heap = dropLeast(task.pool, heap);
    arcAt(link).child = heap;
    if (heap) step(task, node, arcAt(link).target, arcAt(heap).key, arcAt(heap).point);
    task.pool.work += 20;
  }
  if (node === k) {
    for (let target = 0; target < k; target++) {
      if (vertexOf(task, target).quota > vertexOf(task, target).minSize) step(task, k, target, 0, -1);
    }
  } else if (vertex.quota < vertex.maxSize) step(task, node, k, 0, -1);
  if (!vertex.bestArcs) return;
  task.pool.work += 4 * k;
  const ceilings = task.ceilings;
  const start = vertex.length - priceOf(task, node);
  for (let target = 0; target < k; target++) {
    const bestArc = bestArcOf(vertex, target);
    if (start + bestArc.key >= get<f64>(ceilings, target) || bestArc.listed) continue;
    renewBestArc(task, node, target);
    step(task, node, target, bestArc.key, bestArc.point);
  }
}

function raisePrices(task: Transport, total: f64): void {
  for (; task.reachedCount > 0; task.reachedCount--) {
    const node = get<i32>(task.reached, task.reachedCount - 1);
    const vertex = vertexOf(task, node);
    if (vertex.settled) set<f64>(task.labelling.prices, node, priceOf(task, node) + (total - vertex.length));
    vertex.place = 0;
    vertex.settled = 0;
    set<f64>(task.ceilings, node, Infinity);
  }
}

/** Whether the path to a node takes a best arc whose point has left. If so, that pair begins to get its heap. */
function isStale(task: Transport, node: i32): bool {
  for (; node !== task.source; node = vertexOf(task, node).parent) {
    const to = vertexOf(task, node);
    if (to.movedPoint < 0 || labelOf(task, to.movedPoint) === to.parent) continue;
    const from = vertexOf(task, to.parent);
    bestArcOf(from, node).listed = 1;
    task.unlisted = from.expanded;
    task.listFrom = to.parent;
    task.listTo = node;
    return true;
  }
  return false;
}

/** The most points that the path to a node can carry. */
function capacityOf(task: Transport, node: i32): i32 {
  const source = vertexOf(task, task.source);
  let capacity = min(source.size - source.quota, vertexOf(task, node).quota - vertexOf(task, node).size);
  for (; node !== task.source; node = vertexOf(task, node).parent) {
    const to = vertexOf(task, node);
    const from = vertexOf(task, to.parent);
    if (to.movedPoint >= 0) capacity = min(capacity, duplicatesOf(task, to.movedPoint).count);
    else capacity = min(capacity, node === task.labelling.run.k ? from.maxSize - from.quota : to.quota - to.minSize);
  }
  return capacity;
}

/** Moves `count` of a point's duplicates. The point itself goes last, so that its arcs serve as long as any are left. */
function moveDuplicates(task: Transport, first: i32, count: i32, node: i32): void {
  const labelling = task.labelling;
  const duplicates = duplicatesOf(task, first);
  const distance = distanceTo(labelling, first, node);
  duplicates.count -= count;
  const leader = duplicates.count ? duplicates.next : first;
  let point = leader;
  for (let left = count; left > 0; left--, point = duplicatesOf(task, point).next) {
    set<i32>(labelling.run.labels, point, node);
    set<f64>(labelling.run.distances, point, distance);
    set<f64>(labelling.bounds, point, 0);
  }
  if (duplicates.count) duplicates.next = point;
  duplicatesOf(task, leader).count = count;
  defer(task, leader, priceOf(task, node), UNEXPANDED);
  task.pool.work += 5 * count;
}

function makeMoves(task: Transport, node: i32): void {
  const k = task.labelling.run.k;
  const count = capacityOf(task, node);
  for (; node !== task.source; node = vertexOf(task, node).parent) {
    const to = vertexOf(task, node);
    const from = vertexOf(task, to.parent);
    const point = to.movedPoint;
    if (point >= 0 || node === k) to.size += count;
    else to.quota -= count;
    if (point >= 0 || to.parent === k) from.size -= count;
    else from.quota += count;
    if (point >= 0) moveDuplicates(task, point, count, node);
  }
}

/** Takes the search's next event: a node is settled, a deferred point is expanded, or the path is complete. */
function search(task: Transport): void {
  // The last of equal events is taken, so that a node just reached goes before the deferred points that tie with it.
  const events = task.events;
  let place = task.reachedCount - 1;
  let lanes = v128.load64_splat(at<f64>(events, place));
  for (let pair = 0; pair < place; pair += 2) lanes = f64x2.pmin(lanes, v128.load(at<f64>(events, pair)));
  const least = f64x2.extract_lane(f64x2.pmin(lanes, highHalves(lanes, lanes)), 0);
  while (place > 0 && get<f64>(events, place) > least) place--;
  const node = get<i32>(task.reached, place);
  const vertex = vertexOf(task, node);
  if (vertex.size < vertex.quota) {
    raisePrices(task, vertex.length);
    if (!isStale(task, node)) makeMoves(task, node);
    return;
  }
  if (vertex.settled) expand(task, node);
  else settle(task, node);
  const event = vertex.deferred ? vertex.length + (arcAt(vertex.deferred).key - priceOf(task, node)) : Infinity;
  set<f64>(events, place, max(event, vertex.length));
}

/** Moves points until every cluster is at its quota. The limits must be feasible. */
export function augmentPaths(task: Transport): i32 {
  const k = task.labelling.run.k;
  const pool = task.pool;
  for (pool.work = 0; pool.work < WORK_PER_CALL; pool.work += 50 + 2 * task.reachedCount) {
    if (pool.end - pool.next < 3 * ARC_BYTES * ((k + 2) as usize)) return Augmenting.NeedsArcs;
    if (task.unlisted) listNext(task);
    else if (task.reachedCount > 0) search(task);
    else {
      while (task.source <= k && vertexOf(task, task.source).size <= vertexOf(task, task.source).quota) task.source++;
      if (task.source > k) return Augmenting.Done;
      reach(task, task.source, 0, -1, -1);
    }
  }
  return Augmenting.Paused;
}
