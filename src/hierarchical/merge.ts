// Turns a round's cover into the next round's clusters. The row that stands for a cluster is its first.

import { rootOf, unite } from "../math/disjoint-sets.js";
import { renumberInPlace } from "../math/labels.js";
import { type ClusterTree, KdNode, NearestRows, Side } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import type { Cover } from "./cover.js";
import { kdTreeOf } from "./tree.js";
import type { Hierarchy } from "./types.js";

export type Partition = Pick<Hierarchy, "k" | "labels" | "sizes">;

/**
 * Merges the cycles of a cover, and returns how many points belong to clusters that are not yet complete. An optimal matching
 * has a path only where pairing its clusters from the start costs the same, so that is done, and the last sits out.
 */
export function* mergeCover(job: Job, tree: ClusterTree, { search }: Cover, rows: number): Steps<number> {
  const { groupCount: count, groupNodes, groupRows, order } = kdTreeOf(job, tree);
  const nodeOf = (cluster: number): KdNode =>
    new KdNode(job.heap, job.heap.view.getUint32(groupNodes + 4 * cluster, true));
  const matesOf = (side: number): Int32Array => job.i32(new Side(job.heap, side).mates, count);
  for (const isPaths of [1, 0]) {
    yield* inSlices(job, count, 8 * count, (first, end) => {
      const [successors, predecessors] = [matesOf(search.rows), matesOf(search.columns)];
      const [parents, rowAt] = [job.i32(groupRows, rows), job.i32(order, rows)];
      const rootAt = (cluster: number): number => rootOf(parents, rowAt[nodeOf(cluster).first]);
      for (let start = first; start < end; start++) {
        if (isPaths && predecessors[start] >= 0) continue;
        for (let cluster = start, step = 0; successors[cluster] >= 0; step++) {
          const next = successors[cluster];
          const [one, other] = [rootAt(cluster), rootAt(next)];
          if (!(step & isPaths)) unite(parents, Math.max(one, other), Math.min(one, other));
          successors[cluster] = -1;
          cluster = next;
        }
      }
    });
  }
  // Complete clusters have no link, and leave the tree's order.
  let kept = 0;
  yield* inSlices(job, count, rows, (first, end) => {
    const [starts, rowAt] = [job.i32(search.starts, count + 1), job.i32(order, rows)];
    const clusters = tree.nearest && job.i32(new NearestRows(job.heap, tree.nearest).clusters, rows);
    for (let cluster = first; cluster < end; cluster++) {
      for (let { first: place, end: stop } = nodeOf(cluster); place < stop; place++) {
        if (starts[cluster] < starts[cluster + 1]) rowAt[kept++] = rowAt[place];
        else if (clusters) clusters[rowAt[place]] = -1;
      }
    }
  });
  return kept;
}

/** Points each row straight at its cluster's first row, and numbers the clusters by that. */
export function* readPartition(job: Job, tree: ClusterTree, rows: number): Steps<Partition> {
  const labels = new Int32Array(rows);
  yield* inSlices(job, rows, 0, (first, end) => {
    const parents = job.i32(kdTreeOf(job, tree).groupRows, rows);
    for (let row = first; row < end; row++) labels[row] = parents[row] = rootOf(parents, row);
  });
  const sizes = yield* renumberInPlace(job, labels);
  return { k: sizes.length, labels, sizes };
}
