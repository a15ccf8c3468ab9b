// The nearest-neighbour chain (Murtagh, 1983), which serves any linkage in which a merge brings no third cluster nearer.

import type { Merge } from "../../math/dendrogram.js";
import type { Monitor } from "../../neighbors/monitor.js";
import type { Job, Steps } from "../../runtime/job.js";

/** Clusters that each go by the number of one of their rows. */
export interface Clusters {
  nearestTo(cluster: number): [nearest: number, height: number];
  /** The merged cluster goes by the lower number. */
  merge(lower: number, higher: number): void;
}

/** The merges, in the order in which they are found. */
export function* followChain(job: Job, clusters: Clusters, count: number, monitor: Monitor): Steps<Merge[]> {
  const merges: Merge[] = [];
  /** Each link is a cluster, and how far it is from the one before. Those heights fall strictly, so the chain ends. */
  const chain: { cluster: number; height: number }[] = [];
  const heights = new Float64Array(count);
  const isInChain = new Uint8Array(count);
  const push = (cluster: number, height: number): void => {
    chain.push({ cluster, height });
    isInChain[cluster] = 1;
  };
  const pop = (): number => {
    const { cluster } = chain.pop() as (typeof chain)[number];
    isInChain[cluster] = 0;
    return cluster;
  };
  while (merges.length < count - 1) {
    if (chain.length === 0) push(0, Infinity);
    const last = chain[chain.length - 1];
    const [nearest, height] = clusters.nearestTo(last.cluster);
    if (height >= last.height) {
      const [first, second] = [pop(), pop()].sort((one, other) => one - other);
      clusters.merge(first, second);
      // Rounding must not put a merge below those that made its clusters.
      heights[first] = Math.max(last.height, heights[first], heights[second]);
      merges.push({ first, second, height: heights[first] });
      monitor(1 - (1 - merges.length / count) ** 2);
    } else if (isInChain[nearest]) {
      // Rounding has brought a merged cluster nearer to an earlier link than its successor is.
      while (chain[chain.length - 1].cluster !== nearest) pop();
      push(last.cluster, height);
    } else push(nearest, height);
    if (job.isPauseDue()) yield;
  }
  return merges;
}
