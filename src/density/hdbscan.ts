// HDBSCAN* (Campello, Moulavi and Sander, 2013), with clusters selected by excess of mass.

import type { Matrix } from "../core/input/matrix.js";
import { type Rules, readOptions, wholeNumber } from "../core/input/options.js";
import type { Monitor } from "../neighbors/monitor.js";
import { minimumSpanningTree } from "../neighbors/spanning-tree.js";
import type { Points } from "../runtime/generated/kernels.js";
import { type Job, runAsync, runSync, type Steps } from "../runtime/job.js";
import { type Message, option, say } from "../runtime/message.js";
import { condense } from "./condensed-tree.js";
import { singleLinkage } from "./dendrogram.js";
import { DENSITY_RULES, NOISE, runDensityMethod } from "./run.js";
import { assignRows, selectClusters } from "./selection.js";
import type { HdbscanClustering, HdbscanOptions } from "./types.js";

const DEFAULT_MIN_CLUSTER_SIZE = 5;

const rules = (): Rules<HdbscanOptions> => ({
  minClusterSize: wholeNumber(2),
  minSamples: wholeNumber(1),
  ...DENSITY_RULES,
});

function* hdbscanSteps(job: Job, data: Matrix, options: HdbscanOptions): Steps<HdbscanClustering> {
  const { minClusterSize = DEFAULT_MIN_CLUSTER_SIZE, minSamples = minClusterSize, metric = "euclidean" } = options;
  const leastRows = Math.max(2 * minClusterSize, minSamples);
  let strength: Float64Array | undefined;
  function* label(points: Points, monitor: Monitor): Steps<Int32Array> {
    if (points.count < leastRows) return new Int32Array(points.count).fill(NOISE);
    const spanningTree = yield* minimumSpanningTree(job, points, metric, minSamples, monitor);
    const dendrogram = yield* singleLinkage(job, spanningTree);
    const condensedTree = yield* condense(job, dendrogram, minClusterSize);
    const selected = yield* selectClusters(job, condensedTree);
    const assigned = yield* assignRows(job, condensedTree, selected);
    strength = assigned.strength;
    return assigned.labels;
  }
  const whyNoise = (rows: number): Message =>
    rows < leastRows
      ? say`this ${option("minClusterSize")} and ${option("minSamples")} need ${leastRows} rows, and the data has ${rows}`
      : say`the data never splits into two groups of ${minClusterSize} rows. Try a lower ${option("minClusterSize")}`;
  const clustering = yield* runDensityMethod(job, data, options, label, whyNoise);
  return { ...clustering, strength: strength ?? new Float64Array(clustering.labels.length) };
}

/**
 * Finds clusters of any shape and density, their number, and the noise between them. Of the clusters that DBSCAN
 * gives at every radius, it keeps those that last longest.
 *
 * @example
 * const { k, labels, strength } = await hdbscan(points, { minClusterSize: 15 });
 */
export async function hdbscan(data: Matrix, options?: HdbscanOptions): Promise<HdbscanClustering> {
  const checked = readOptions("hdbscan", options, rules());
  return runAsync(checked, (job) => hdbscanSteps(job, data, checked));
}

/** {@link hdbscan} on the calling thread, with the same result. */
export function hdbscanSync(data: Matrix, options?: HdbscanOptions): HdbscanClustering {
  const checked = readOptions("hdbscan", options, rules());
  return runSync(checked, (job) => hdbscanSteps(job, data, checked));
}
