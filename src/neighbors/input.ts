// What the methods that need only distances take: points, or a matrix of distances.

import type { MatrixSource } from "../core/input/matrix.js";
import { checkScale } from "../core/input/points.js";
import { copyForMetric, enterSpace } from "../core/metrics/space.js";
import type { MetricName } from "../core/types.js";
import type { Points } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import type { Monitor } from "./monitor.js";
import { type DistanceMatrix, readDistances, spanningTreeOf } from "./precomputed.js";
import { minimumSpanningTree, type SpanningTree } from "./spanning-tree.js";

/** The index takes five i32 for each row even if all are equal, so a job without that room is refused at once. */
const LEAST_ROW_BYTES = 20;

/** Points in their metric's space, or the distances between them. */
export type Input = { count: number } & ({ points: Points; metric: MetricName } | { distances: DistanceMatrix });

/** It copies before its first `yield`. */
export function* loadInput(
  job: Job,
  source: MatrixSource,
  metric: MetricName | "precomputed" = "euclidean",
): Steps<Input> {
  const count = source.rows;
  if (metric === "precomputed") return { count, distances: yield* readDistances(job, source) };
  job.heap.ensureRoom(count * (source.columns * (source.single ? 4 : 8) + LEAST_ROW_BYTES));
  const points = yield* enterSpace(job, copyForMetric(job, source, metric), metric, source.name);
  checkScale(points);
  return { count, points, metric };
}

export const spanningTree = (job: Job, input: Input, minSamples: number, monitor: Monitor): Steps<SpanningTree> =>
  "points" in input
    ? minimumSpanningTree(job, input.points, input.metric, minSamples, monitor)
    : spanningTreeOf(job, input.distances, minSamples, monitor);
