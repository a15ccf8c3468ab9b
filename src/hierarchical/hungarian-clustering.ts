import { readOptionsFor } from "../core/input/implied.js";
import type { Matrix } from "../core/input/matrix.js";
import { oneOf, type Rules, wholeNumber } from "../core/input/options.js";
import { checkScale, readPoints } from "../core/input/points.js";
import { copyForMetric, enterSpace } from "../core/metrics/space.js";
import { COMMON_RULES } from "../core/options.js";
import { type Job, runAsync, runSync, type Steps } from "../runtime/job.js";
import { findCover } from "./cover.js";
import { mergeCover, type Partition, readPartition } from "./merge.js";
import { createTree, regrowTree } from "./tree.js";
import type { Hierarchy, HungarianClusteringOptions } from "./types.js";

const DEFAULT_NEIGHBORS = 7;
/** What every row needs, even a copy of another: four words in the tree, and two for its label. */
const BYTES_PER_ROW = 24;

function rules(): Rules<HungarianClusteringOptions> {
  const { seed, threads, signal, stopSignal, timeLimit, onProgress } = COMMON_RULES;
  const metric = oneOf("euclidean", "cosine", "geographic");
  return { neighbors: wholeNumber(0), metric, seed, threads, signal, stopSignal, timeLimit, onProgress };
}

function* hierarchySteps(job: Job, data: Matrix, options: HungarianClusteringOptions): Steps<Hierarchy> {
  const { neighbors = DEFAULT_NEIGHBORS, metric = "euclidean" } = options;
  const source = readPoints(data);
  job.heap.ensureRoom(source.rows * (8 * source.columns + BYTES_PER_ROW));
  const points = yield* enterSpace(job, copyForMetric(job, source, metric, undefined, true), metric, source.name);
  checkScale(points);
  const rows = points.count;
  let [tree, size] = yield* createTree(job, points);
  const levels: Int32Array[] = [];
  let partition: Partition | undefined;
  let stoppedBy: Hierarchy["stoppedBy"] = "converged";
  const mark = job.mark();
  while (size > 0) {
    // In the first round every row is alone, its copies too, so no link is forbidden.
    tree.maxNearer = partition ? Math.min(neighbors + 1, rows) : rows;
    yield* regrowTree(job, tree, size);
    const cover = yield* findCover(job, tree, !partition);
    if (!cover) {
      stoppedBy = job.interruption() ?? stoppedBy;
      break;
    }
    size = yield* mergeCover(job, tree, cover, rows);
    const before = partition?.k ?? rows;
    partition = yield* readPartition(job, tree, rows);
    job.rewind(mark);
    const { k, labels } = partition;
    if (k === before) break;
    const step = levels.push(labels) - 1;
    const fraction = 1 - Math.log(k) / Math.log(rows);
    options.onProgress?.({
      step,
      objective: cover.cost,
      k,
      labels: labels.slice(),
      fraction,
      threads: 1 + job.helpers.size,
    });
  }
  partition ??= yield* readPartition(job, tree, rows);
  return { ...partition, labels: partition.labels.slice(), levels, stoppedBy };
}

/**
 * Finds clusters of any shape, and their number. Each round merges the cycles of an optimal assignment from clusters
 * to clusters, until every cluster is further from the rest than its own points are from each other.
 *
 * @example
 * const { k, labels } = await hungarianClustering(points, { neighbors: 5 });
 */
export async function hungarianClustering(data: Matrix, options?: HungarianClusteringOptions): Promise<Hierarchy> {
  const checked = readOptionsFor(data, "hungarianClustering", options, rules());
  return runAsync(checked, (job) => hierarchySteps(job, data, checked));
}

/** {@link hungarianClustering} on the calling thread, with the same result. */
export function hungarianClusteringSync(data: Matrix, options?: HungarianClusteringOptions): Hierarchy {
  const checked = readOptionsFor(data, "hungarianClustering", options, rules());
  return runSync(checked, (job) => hierarchySteps(job, data, checked));
}
