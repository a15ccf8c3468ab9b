// The network that `transport.ts` searches: a node for each cluster, and node k for the slack in their sizes.
//
// A step from one cluster to another moves the point for which that costs least. The arcs, one for each point and
// other cluster, are too many to list, so a point is expanded in stages, each only when a search gets that far:
//
//   unexpanded   It is in its cluster's heap of deferred points, under a lower bound on the cost of any move.
//   partly       Its best few arcs are in the heaps of their pairs of clusters, and it is deferred under the rest.
//   expanded     Its arcs have been merged into its cluster's row, which keeps only the best for each target. When a
//                best arc's point has left, a cluster with few expanded points looks through them again. One with many
//                waits until a path needs that arc, and then gives the pair a heap with all their arcs.
//
// Of a cluster's duplicate points only the first is in the network, and a path moves any number of them at once.
//
// Prices only rise, so a bound stays true. A point that has left is dropped from a heap when it comes to the top.
import { at, get, set } from "../../runtime/memory";
import { Arc, ArcPool, arcAt, dropAny, dropLeast, meld, newArc } from "./arcs";
import { costWeightOf, distancesOf, distanceTo, findCheapest, Labelling } from "./labelling";

@unmanaged
export class Transport {
  labelling: Labelling;
  pool: ArcPool;
  /** A `FlowVertex` for each node, `Network.VertexBytes` apart. */
  vertices: usize;
  /** Two i32 for each point: its next duplicate and, if it is the first, how many they are with it. */
  duplicates: usize;
  /** A hash table of i32: the last point that was deferred with some distance, plus one. */
  recent: usize;
  /** f64 for each node: its length less its price, which a step must beat. +∞ until it is reached, -∞ once settled. */
  ceilings: usize;
  /** How many points have been deferred. */
  deferredCount: i32;
  /** No node before this one is over its quota. */
  source: i32;
  /** For each node that the search has reached: its number, and the length of path at which it next needs work. */
  reached: usize;
  events: usize;
  reachedCount: i32;
  /** While a pair of clusters gets its heap: the rest of the first one's `expanded`, and the pair. */
  unlisted: usize;
  listFrom: i32;
  listTo: i32;
}

export const enum Network {
  VertexBytes = 80,
  RecentBits = 10,
}

@unmanaged
export class FlowVertex {
  size: i32;
  quota: i32;
  minSize: i32;
  maxSize: i32;
  /** How many of its points were duplicates of another when they were deferred. */
  duplicateCount: i32;
  deferred: usize;
  expansions: i32;
  /** Records chained by `sibling`: one for each point that is expanded. */
  expanded: usize;
  expandedCount: i32;
  /** Likewise, each with a `target` and, as its `child`, the heap of arcs to that. */
  links: usize;
  /** A `BestArc` for each cluster, or 0. */
  bestArcs: usize;
  /** Its place in `reached` plus one, or 0. */
  place: i32;
  settled: i32;
  /** The shortest path so far, and its last step: the node before, and the point that moves or -1. */
  length: f64;
  parent: i32;
  movedPoint: i32;
}

@unmanaged
class BestArc {
  key: f64;
  point: i32;
  /** 1 once the pair has a heap in its place. */
  listed: i32;
}

@unmanaged
class Duplicates {
  next: i32;
  count: i32;
}

/** The `target` of a deferred point. */
export const UNEXPANDED = -1;
const PARTLY_EXPANDED = -2;
/** Smaller heaps stay in the cache. */
const BULK_START = 1024;
/** Looking through this many expanded points costs less than the search that a stale arc wastes. */
const FEW_EXPANDED = 64;
const MANY_DUPLICATES = 8;

export function vertexOf(task: Transport, node: i32): FlowVertex {
  return changetype<FlowVertex>(task.vertices + (node as usize) * Network.VertexBytes);
}

export function bestArcOf(vertex: FlowVertex, target: i32): BestArc {
  return changetype<BestArc>(vertex.bestArcs + ((target as usize) << 4));
}

export function duplicatesOf(task: Transport, point: i32): Duplicates {
  return changetype<Duplicates>(task.duplicates + ((point as usize) << 3));
}

export function priceOf(task: Transport, node: i32): f64 {
  return get<f64>(task.labelling.prices, node);
}

export function labelOf(task: Transport, point: i32): i32 {
  return get<i32>(task.labelling.run.labels, point);
}

export function defer(task: Transport, point: i32, key: f64, stage: i32): void {
  const vertex = vertexOf(task, labelOf(task, point));
  vertex.deferred = meld(vertex.deferred, newArc(task.pool, key, point, stage));
}

export function reach(task: Transport, node: i32, length: f64, parent: i32, movedPoint: i32): void {
  const vertex = vertexOf(task, node);
  if (!vertex.place) {
    set<i32>(task.reached, task.reachedCount, node);
    vertex.place = ++task.reachedCount;
  } else if (vertex.settled || length >= vertex.length) return;
  vertex.length = length;
  vertex.parent = parent;
  vertex.movedPoint = movedPoint;
  set<f64>(task.events, vertex.place - 1, length);
  set<f64>(task.ceilings, node, length - priceOf(task, node));
}

/** Offers the search a step. Its `key` is what it adds to the objective. */
export function step(task: Transport, from: i32, to: i32, key: f64, movedPoint: i32): void {
  reach(
    task,
    to,
    vertexOf(task, from).length + max(key + priceOf(task, to) - priceOf(task, from), 0),
    from,
    movedPoint,
  );
}

function listArc(task: Transport, vertex: FlowVertex, point: i32, target: i32, key: f64): void {
  let link = vertex.links;
  while (link && arcAt(link).target !== target) link = arcAt(link).sibling;
  if (!link) {
    link = newArc(task.pool, 0, -1, target);
    arcAt(link).sibling = vertex.links;
    vertex.links = link;
  }
  arcAt(link).child = meld(arcAt(link).child, newArc(task.pool, key, point, target));
}

/** What moving a point adds to the objective. */
function keyOf(task: Transport, point: i32, target: i32): f64 {
  const labelling = task.labelling;
  task.pool.work += 20 + labelling.run.points.dimensions;
  const gap = distanceTo(labelling, point, target) - get<f64>(labelling.run.distances, point);
  return costWeightOf(labelling, point) * gap;
}

/** Lists one more arc of the pair that is getting its heap. */
export function listNext(task: Transport): void {
  const point = arcAt(task.unlisted).point;
  task.unlisted = arcAt(task.unlisted).sibling;
  if (labelOf(task, point) !== task.listFrom) return;
  listArc(task, vertexOf(task, task.listFrom), point, task.listTo, keyOf(task, point, task.listTo));
}

/** Finds a best arc again if its point has left and few are expanded. It forgets the points that have left. */
export function renewBestArc(task: Transport, node: i32, target: i32): void {
  const vertex = vertexOf(task, node);
  const bestArc = bestArcOf(vertex, target);
  if (vertex.expandedCount > FEW_EXPANDED || labelOf(task, bestArc.point) === node) return;
  bestArc.key = Infinity;
  for (let link = changetype<usize>(vertex) + offsetof<FlowVertex>("expanded"); load<usize>(link); ) {
    const record = arcAt(load<usize>(link));
    if (labelOf(task, record.point) !== node) {
      store<usize>(link, record.sibling);
      vertex.expandedCount--;
      continue;
    }
    link = changetype<usize>(record) + offsetof<Arc>("sibling");
    const key = keyOf(task, record.point, target);
    if (key >= bestArc.key) continue;
    bestArc.key = key;
    bestArc.point = record.point;
  }
}

function listBestArcs(task: Transport, node: i32, point: i32, keys: usize): void {
  const runnerUp = at<f64>(keys, task.labelling.run.k);
  // A row of best arcs slows every search by k steps, so with many clusters it is put off for longer.
  for (let left = min(2 + (task.labelling.run.k >> 6), 32); left > 0; left--) {
    const best = findCheapest(task.labelling, keys, 1, runnerUp);
    listArc(task, vertexOf(task, node), point, best, get<f64>(keys, best));
    step(task, node, best, get<f64>(keys, best), point);
    if (load<f64>(runnerUp) === Infinity) return;
    set<f64>(keys, best, Infinity);
  }
  defer(task, point, load<f64>(runnerUp), PARTLY_EXPANDED);
}

function updateBestArcs(task: Transport, node: i32, point: i32, keys: usize): void {
  const k = task.labelling.run.k;
  const vertex = vertexOf(task, node);
  const isFirst = !vertex.bestArcs;
  if (isFirst) {
    vertex.bestArcs = task.pool.next;
    task.pool.next += (k as usize) << 4;
  }
  const record = newArc(task.pool, 0, point, 0);
  arcAt(record).sibling = vertex.expanded;
  vertex.expanded = record;
  vertex.expandedCount++;
  for (let target = 0; target < k; target++) {
    const key = get<f64>(keys, target);
    const bestArc = bestArcOf(vertex, target);
    if (isFirst) bestArc.listed = 0;
    else if (bestArc.listed) listArc(task, vertex, point, target, key);
    else if (key >= bestArc.key) continue;
    bestArc.key = key;
    bestArc.point = point;
    step(task, node, target, key, point);
  }
}

/** Takes the cheapest deferred point of a settled cluster to its next stage. */
export function expand(task: Transport, node: i32): void {
  const labelling = task.labelling;
  const k = labelling.run.k;
  const vertex = vertexOf(task, node);
  const point = arcAt(vertex.deferred).point;
  const stage = arcAt(vertex.deferred).target;
  // Once a good share has been expanded, the rest will be too, and keeping them in order would cost the most.
  const isBulk = ++vertex.expansions > BULK_START + vertex.size / 8;
  vertex.deferred = isBulk ? dropAny(task.pool, vertex.deferred) : dropLeast(task.pool, vertex.deferred);
  if (labelOf(task, point) !== node) return;
  const keys = labelling.scratches;
  const distances = distancesOf(labelling, point, keys);
  const own = get<f64>(distances, node);
  const costWeight = costWeightOf(labelling, point);
  for (let centre = 0; centre < k; centre++) set<f64>(keys, centre, costWeight * (get<f64>(distances, centre) - own));
  set<f64>(keys, node, Infinity);
  // Duplicates get all their arcs, or they would travel by way of other clusters and be split up on the way.
  if (stage !== UNEXPANDED || isBulk || vertex.bestArcs || duplicatesOf(task, point).count > MANY_DUPLICATES) {
    updateBestArcs(task, node, point, keys);
  } else listBestArcs(task, node, point, keys);
  task.pool.work += k * (labelling.run.points.dimensions / 2 + 8);
}
