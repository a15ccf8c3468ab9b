import { sum } from "../math/statistics.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import type { CondensedTree } from "./condensed-tree.js";
import { NOISE } from "./run.js";
import type { HdbscanOptions } from "./types.js";

/** Summed from the least, so that the rounding does not depend on the order of the rows. */
const sortedSum = (values: number[] = []): number => sum(values.sort((a, b) => a - b));

export type Selection = Pick<HdbscanOptions, "allowSingleCluster" | "selection" | "selectionEpsilon">;

/** Marks each cluster whose stability is no less than the best total of those in it. */
function* byExcessOfMass(job: Job, { parents, stabilities }: CondensedTree): Steps<Uint8Array> {
  const count = parents.length;
  const isMarked = new Uint8Array(count);
  const bestOfChildren = new Map<number, number[]>();
  yield* inSlices(job, count, 32 * count, (first, end) => {
    for (let cluster = count - 1 - first; cluster > count - 1 - end; cluster--) {
      const below = sortedSum(bestOfChildren.get(cluster));
      bestOfChildren.delete(cluster);
      isMarked[cluster] = +(stabilities[cluster] >= below);
      const best = Math.max(stabilities[cluster], below);
      if (!bestOfChildren.get(parents[cluster])?.push(best)) bestOfChildren.set(parents[cluster], [best]);
    }
  });
  return isMarked;
}

function leavesOf({ parents }: CondensedTree): Uint8Array {
  const isLeaf = new Uint8Array(parents.length).fill(1);
  for (const parent of parents.slice(1)) isLeaf[parent] = 0;
  return isLeaf;
}

/** Selects disjoint clusters. For each cluster it returns the selected one that holds it, or `NOISE`. */
export function* selectClusters(job: Job, tree: CondensedTree, options: Selection): Steps<Int32Array> {
  const { allowSingleCluster, selection, selectionEpsilon = 0 } = options;
  const { parents, births } = tree;
  const isMarked = selection === "leaf" ? leavesOf(tree) : yield* byExcessOfMass(job, tree);
  // Malzer and Baum (2020): a cluster that appears below the epsilon gives way to its parent.
  for (let cluster = parents.length - 1; cluster > 0; cluster--) {
    if (isMarked[cluster] && 1 / births[cluster] < selectionEpsilon) isMarked[parents[cluster]] = 1;
  }
  const selected = new Int32Array(parents.length).fill(allowSingleCluster && isMarked[0] ? 0 : NOISE);
  for (let cluster = 1; cluster < parents.length; cluster++) {
    const above = selected[parents[cluster]];
    selected[cluster] = above === NOISE && isMarked[cluster] ? cluster : above;
  }
  return selected;
}

/** Each row's selected cluster, and the λ at which the row leaves as a share of that at which the cluster ends. */
export function* assignRows(
  job: Job,
  { clusterOfRow, lambdaOfRow, deaths }: CondensedTree,
  selected: Int32Array,
  { selectionEpsilon }: Selection,
): Steps<{ labels: Int32Array; strength: Float64Array }> {
  const rows = clusterOfRow.length;
  // The root holds every row, so as in scikit-learn it keeps those that last to its end, or to the epsilon.
  const leastOfRoot = selectionEpsilon ? 1 / selectionEpsilon : deaths[0];
  const labels = new Int32Array(rows);
  const strength = new Float64Array(rows);
  yield* inSlices(job, rows, rows, (first, end) => {
    for (let row = first; row < end; row++) {
      labels[row] = selected[clusterOfRow[row]];
      if (labels[row] === 0 && lambdaOfRow[row] < leastOfRoot) labels[row] = NOISE;
      if (labels[row] !== NOISE) strength[row] = Math.min(lambdaOfRow[row] / deaths[labels[row]], 1);
    }
  });
  return { labels, strength };
}
