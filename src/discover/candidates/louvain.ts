// Communities of highest modularity, by the Louvain method (Blondel and others, 2008) with refinement at every level
// on the way back (Rotta and Noack, 2011). Nodes are visited in their order, so there is no random choice.

import { membersOf, range, renumber, sizesOf } from "../../math/labels.js";
import { dot } from "../../math/rows.js";
import { sum } from "../../math/statistics.js";
import type { Graph } from "../../neighbors/adjacency.js";
import type { Job, Steps } from "../../runtime/job.js";

/** Weighted edges in compressed rows, each listed from both ends, and none from a node to itself. */
export interface Adjacency {
  starts: Int32Array;
  targets: Int32Array;
  weights: Float32Array;
  /** The weight at each node, that of the edges inside it included. */
  degrees: Float64Array;
}

/** Nodes between two looks at the clock. */
const SLICE = 4096;

/** What keeps the edge to a row's last neighbour in the graph. */
const LEAST_WEIGHT = 0.05;

/**
 * An edge's weight falls evenly with the distance from a row's nearest neighbour to its last, and as 1/√r with the rank r.
 * That depends on no scale, and leaves a group with fewer rows than neighbours only light edges to the rest.
 */
export function adjacencyOf({ count, k, indices, distances }: Graph): Adjacency {
  const starts = new Int32Array(count + 1).fill(k, 1);
  for (let at = 0; at < indices.length; at++) starts[indices[at] + 1]++;
  for (let node = 0; node < count; node++) starts[node + 1] += starts[node];
  const ends = starts.slice();
  const targets = new Int32Array(2 * indices.length);
  const weights = new Float32Array(targets.length);
  const degrees = new Float64Array(count);
  const add = (from: number, to: number, weight: number): void => {
    targets[ends[from]] = to;
    weights[ends[from]++] = weight;
    degrees[from] += weight;
  };
  for (let at = 0; at < indices.length; at++) {
    const [nearest, last] = [distances[at - (at % k)], distances[at - (at % k) + k - 1]];
    const closeness = last > nearest ? (last - distances[at]) / (last - nearest) : 1;
    const weight = Math.fround((LEAST_WEIGHT + closeness) / Math.sqrt(1 + (at % k)));
    add(Math.floor(at / k), indices[at], weight);
    add(indices[at], Math.floor(at / k), weight);
  }
  return { starts, targets, weights, degrees };
}

/** Moves nodes to their best neighbouring community until none gains. A move puts the node's neighbours back in line. */
function* moveNodes(job: Job, graph: Adjacency, labels: Int32Array, resolution: number): Steps<void> {
  const { starts, targets, weights, degrees } = graph;
  const count = labels.length;
  const volumes = new Float64Array(count);
  for (let node = 0; node < count; node++) volumes[labels[node]] += degrees[node];
  const expected = resolution / sum(degrees);
  const queue = range(count);
  const isQueued = new Uint8Array(count).fill(1);
  const links = new Float64Array(count);
  const met = new Int32Array(count);
  let head = 0;
  let tail = count;

  function visit(node: number): void {
    const own = labels[node];
    let found = 0;
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      const label = labels[targets[at]];
      if (links[label] === 0) met[found++] = label;
      links[label] += weights[at];
    }
    volumes[own] -= degrees[node];
    const expectedShare = expected * degrees[node];
    // A gain within rounding is none, or two nodes could change places for ever.
    let bestGain = links[own] - expectedShare * volumes[own] + 1e-9 * degrees[node];
    for (let index = 0; index < found; index++) {
      const gain = links[met[index]] - expectedShare * volumes[met[index]];
      links[met[index]] = 0;
      if (gain <= bestGain) continue;
      bestGain = gain;
      labels[node] = met[index];
    }
    volumes[labels[node]] += degrees[node];
    isQueued[node] = 0;
    for (let at = starts[node]; at < starts[node + 1] && labels[node] !== own; at++) {
      const other = targets[at];
      if (isQueued[other] || labels[other] === labels[node]) continue;
      isQueued[other] = 1;
      queue[tail++ % count] = other;
    }
  }
  while (head < tail) {
    for (const stop = head + SLICE; head < tail && head < stop; ) visit(queue[head++ % count]);
    if (job.isPauseDue()) yield;
  }
}

/** The share of the weight that lies inside the communities, less the share that chance would put there. */
export function modularityOf({ starts, targets, weights, degrees }: Adjacency, labels: Int32Array): number {
  let inside = 0;
  for (let node = 0; node < labels.length; node++) {
    for (let at = starts[node]; at < starts[node + 1]; at++)
      if (labels[targets[at]] === labels[node]) inside += weights[at];
  }
  const total = sum(degrees);
  const volumes = sizesOf(labels, degrees);
  return (inside - dot(volumes, volumes) / total) / total;
}

/** The graph with a node for each community. */
function aggregate({ starts, targets, weights, degrees }: Adjacency, labels: Int32Array): Adjacency {
  const communities = membersOf(labels);
  const count = communities.length;
  const coarse = {
    starts: new Int32Array(count + 1),
    targets: new Int32Array(targets.length),
    weights: new Float32Array(targets.length),
    degrees: new Float64Array(count),
  };
  const places = new Int32Array(count).fill(-1);
  let end = 0;
  for (let community = 0; community < count; community++) {
    for (const node of communities[community]) {
      coarse.degrees[community] += degrees[node];
      for (let at = starts[node]; at < starts[node + 1]; at++) {
        const other = labels[targets[at]];
        if (other === community) continue;
        if (places[other] < coarse.starts[community]) places[other] = end++;
        coarse.targets[places[other]] = other;
        coarse.weights[places[other]] += weights[at];
      }
    }
    coarse.starts[community + 1] = end;
  }
  return { ...coarse, targets: coarse.targets.subarray(0, end) };
}

/**
 * Gives each node's community. A higher `resolution` gives smaller ones, and 1 is plain modularity. A draft leaves out the
 * last refinement, which takes most of the time and moves few nodes.
 */
export type Louvain = (resolution: number, isDraft?: boolean) => Steps<Int32Array>;

/** Makes the first level, which costs the most and serves for any resolution up to `finest`. */
export function* startLouvain(job: Job, graph: Adjacency, finest: number): Steps<Louvain> {
  const moved = range(graph.degrees.length);
  yield* moveNodes(job, graph, moved, finest);
  const nodes = renumber(moved);
  const coarse = aggregate(graph, nodes);
  return function* (resolution, isDraft) {
    if (coarse.degrees.length === nodes.length && resolution === finest) return nodes;
    const communities = yield* findCommunities(job, coarse, resolution);
    const labels = nodes.map((node) => communities[node]);
    if (!isDraft) yield* moveNodes(job, graph, labels, resolution);
    return renumber(labels);
  };
}

export function* findCommunities(job: Job, graph: Adjacency, resolution: number): Steps<Int32Array> {
  return yield* (yield* startLouvain(job, graph, resolution))(resolution);
}
