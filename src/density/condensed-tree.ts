import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import type { Dendrogram } from "./dendrogram.js";

/**
 * The clusters that appear as the density λ = 1 / height rises. Cluster 0 holds every row, and a parent comes before
 * its children.
 */
export interface CondensedTree {
  parents: number[];
  /** The excess of mass: the sum, over a cluster's rows, of the span of λ for which each is in it. */
  stabilities: number[];
  /** The λ at which a cluster appears, which is 0 for the first. */
  births: number[];
  /** The greatest finite λ at which a cluster loses rows or splits. */
  deaths: number[];
  /** For each row: the last cluster that holds it, and the λ at which it leaves. */
  clusterOfRow: Int32Array;
  lambdaOfRow: Float64Array;
}

/** Walks down the hierarchy. A cluster splits where two parts or more are large enough, and sheds any smaller part. */
export function* condense(
  job: Job,
  { parents, sizes, heights }: Dendrogram,
  minClusterSize: number,
): Steps<CondensedTree> {
  const rows = heights.length + 1;
  const root = 2 * rows - 2;
  const largeChildren = new Int32Array(root + 1);
  yield* inSlices(job, root, 0, (first, end) => {
    for (let node = first; node < end; node++) if (sizes[node] >= minClusterSize) largeChildren[parents[node]]++;
  });
  const clusters = new Int32Array(root + 1);
  // For a large node the λ at which it comes apart, and for a small one that at which it was shed.
  const lambdas = new Float64Array(root + 1);
  lambdas[root] = 1 / heights[rows - 2];
  const tree = {
    parents: [0],
    stabilities: [rows * lambdas[root]],
    births: [0],
    deaths: [lambdas[root] < Infinity ? lambdas[root] : 0],
  };
  yield* inSlices(job, root, root, (first, end) => {
    for (let node = root - 1 - first; node >= root - end; node--) {
      const parent = parents[node];
      let cluster = clusters[parent];
      lambdas[node] = lambdas[parent];
      if (sizes[node] >= minClusterSize) {
        if (largeChildren[parent] > 1) {
          cluster = tree.parents.push(cluster) - 1;
          tree.stabilities.push(0);
          tree.births.push(lambdas[parent]);
          tree.deaths.push(0);
        }
        lambdas[node] = 1 / heights[node - rows];
        tree.stabilities[cluster] += sizes[node] * (lambdas[node] - lambdas[parent]);
        if (lambdas[node] < Infinity) tree.deaths[cluster] = lambdas[node];
      }
      clusters[node] = cluster;
    }
  });
  return { ...tree, clusterOfRow: clusters.subarray(0, rows), lambdaOfRow: lambdas.subarray(0, rows) };
}
