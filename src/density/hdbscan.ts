// HDBSCAN* (Campello, Moulavi and Sander, 2013).

import { readOptionsFor } from "../core/input/implied.js";
import type { Matrix } from "../core/input/matrix.js";
import { BOOLEAN, NOT_NEGATIVE, oneOf, type Rules, wholeNumber } from "../core/input/options.js";
import { readPoints } from "../core/input/points.js";
import { type Input, spanningTree } from "../neighbors/input.js";
import type { Monitor } from "../neighbors/monitor.js";
import { metricOrPrecomputed } from "../neighbors/precomputed.js";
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
  allowSingleCluster: BOOLEAN,
  selectionEpsilon: NOT_NEGATIVE,
  selection: oneOf("eom", "leaf"),
  ...DENSITY_RULES,
  metric: metricOrPrecomputed(),
});

function* hdbscanSteps(job: Job, data: Matrix, options: HdbscanOptions): Steps<HdbscanClustering> {
  const { minClusterSize = DEFAULT_MIN_CLUSTER_SIZE, minSamples = minClusterSize } = options;
  const leastRows = Math.max((options.allowSingleCluster ? 1 : 2) * minClusterSize, minSamples);
  let strength: Float64Array | undefined;
  function* label(input: Input, monitor: Monitor): Steps<Int32Array> {
    if (input.count < leastRows) return new Int32Array(input.count).fill(NOISE);
    const dendrogram = yield* singleLinkage(job, yield* spanningTree(job, input, minSamples, monitor));
    const condensedTree = yield* condense(job, dendrogram, minClusterSize);
    const selected = yield* selectClusters(job, condensedTree, options);
    const assigned = yield* assignRows(job, condensedTree, selected, options);
    strength = assigned.strength;
    return assigned.labels;
  }
  const whyNoise = (rows: number): Message =>
    rows < leastRows
      ? say`this ${option("minClusterSize")} and ${option("minSamples")} need ${leastRows} rows, and the data has ${rows}`
      : say`the data never splits into two groups of ${minClusterSize} rows. Try a lower ${option("minClusterSize")}`;
  const clustering = yield* runDensityMethod(job, readPoints(data), options, label, whyNoise);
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
  const checked = readOptionsFor(data, "hdbscan", options, rules());
  return runAsync(checked, (job) => hdbscanSteps(job, data, checked));
}

/** {@link hdbscan} on the calling thread, with the same result. */
export function hdbscanSync(data: Matrix, options?: HdbscanOptions): HdbscanClustering {
  const checked = readOptionsFor(data, "hdbscan", options, rules());
  return runSync(checked, (job) => hdbscanSteps(job, data, checked));
}
