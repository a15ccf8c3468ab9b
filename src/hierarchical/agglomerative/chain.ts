// The nearest-neighbour chain (Murtagh, 1983), which serves any linkage in which a merge brings no third cluster nearer.

import type { Merge } from "../../math/dendrogram.js";
import type { Monitor } from "../../neighbors/monitor.js";
import type { Job, Steps } from "../../runtime/job.js";

/** Clusters that each go by the number of one of their rows. */
export interface Clusters {
  /** The nearest other cluster. `rival` wins a tie, unless it is −1. */
  nearestTo(cluster: number, rival: number): [nearest: number, height: number];
  /** The merged cluster goes by the lower number. */
  merge(lower: number, higher: number): void;
}

/** The merges, in the order in which they are found. */
export function* followChain(job: Job, clusters: Clusters, count: number, monitor: Monitor): Steps<Merge[]> {
  const merges: Merge[] = [];
  const chain: number[] = [];
  while (merges.length < count - 1) {
    if (chain.length === 0) chain.push(0);
    const [last, before = -1] = [chain[chain.length - 1], chain[chain.length - 2]];
    // The link before wins a tie, or the chain could go round in a circle.
    const [nearest, height] = clusters.nearestTo(last, before);
    if (nearest === before) {
      const [first, second] = [Math.min(last, before), Math.max(last, before)];
      clusters.merge(first, second);
      chain.length -= 2;
      merges.push({ first, second, height });
      monitor(1 - (1 - merges.length / count) ** 2);
    } else chain.push(nearest);
    if (job.isPauseDue()) yield;
  }
  return merges;
}
