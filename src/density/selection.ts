import { sum } from "../math/statistics.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import type { CondensedTree } from "./condensed-tree.js";
import { NOISE } from "./run.js";

/** Summed from the least, so that the rounding does not depend on the order of the rows. */
const sortedSum = (values: number[] = []): number => sum(values.sort((a, b) => a - b));

/**
 * Selects the disjoint clusters, the root aside, whose total stability is greatest. A parent wins a tie. For each
 * cluster it returns the selected one that holds it, or `NOISE`.
 */
export function* selectClusters(job: Job, { parents, stabilities }: CondensedTree): Steps<Int32Array> {
  const count = parents.length;
  const selected = new Int32Array(count).fill(NOISE);
  const bestOfChildren = new Map<number, number[]>();
  yield* inSlices(job, count - 1, 32 * count, (first, end) => {
    for (let cluster = count - 1 - first; cluster > count - 1 - end; cluster--) {
      const below = sortedSum(bestOfChildren.get(cluster));
      bestOfChildren.delete(cluster);
      if (stabilities[cluster] >= below) selected[cluster] = cluster;
      const best = Math.max(stabilities[cluster], below);
      if (!bestOfChildren.get(parents[cluster])?.push(best)) bestOfChildren.set(parents[cluster], [best]);
    }
  });
  for (let cluster = 1; cluster < count; cluster++) {
    if (selected[parents[cluster]] !== NOISE) selected[cluster] = selected[parents[cluster]];
  }
  return selected;
}

/** Each row's selected cluster, and the λ at which the row leaves as a share of that at which the cluster ends. */
export function* assignRows(
  job: Job,
  { clusterOfRow, lambdaOfRow, deaths }: CondensedTree,
  selected: Int32Array,
): Steps<{ labels: Int32Array; strength: Float64Array }> {
  const rows = clusterOfRow.length;
  const labels = new Int32Array(rows);
  const strength = new Float64Array(rows);
  yield* inSlices(job, rows, rows, (first, end) => {
    for (let row = first; row < end; row++) {
      labels[row] = selected[clusterOfRow[row]];
      if (labels[row] !== NOISE) strength[row] = Math.min(lambdaOfRow[row] / deaths[labels[row]], 1);
    }
  });
  return { labels, strength };
}
