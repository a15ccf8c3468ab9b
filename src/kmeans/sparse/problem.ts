// Sparse points on their way in, and their clusterings on the way out.

import { badOption } from "../../core/input/invalid.js";
import type { MatrixSource } from "../../core/input/matrix.js";
import { checkScale, readPoints, viewRows } from "../../core/input/points.js";
import { checkSparse, type SparseData } from "../../core/input/sparse.js";
import { definitionOf } from "../../core/metrics/registry.js";
import { copyForMetric, enterSpace, leaveSpace, objectiveOf } from "../../core/metrics/space.js";
import type { Clustering, CommonOptions, Metric } from "../../core/types.js";
import { describe } from "../../runtime/errors.js";
import type { Job, Steps } from "../../runtime/job.js";
import { inSlices } from "../../runtime/slices.js";
import { LIMIT_NAMES } from "../limits/limits.js";
import type { Solution } from "../lloyd.js";
import { tooFewPoints } from "../result.js";
import { SparseCentres } from "./centres.js";

/** Copies centres, before its first `yield`, and gives them in the metric's space. */
function* enterCentres(job: Job, source: MatrixSource, metric: Metric, data: SparseData): Steps<Float64Array> {
  const mark = job.mark();
  const entered = yield* enterSpace(job, copyForMetric(job, source, metric, undefined, true), metric, source.name);
  const centres = viewRows(job, entered, 0, source.rows).slice() as Float64Array;
  data.points.magnitude = Math.max(data.points.magnitude, entered.magnitude);
  job.rewind(mark);
  return centres;
}

/** Checks copied points and the options, and makes a run of k centres: the given ones, if any. */
export function* loadSparse(
  job: Job,
  data: SparseData,
  k: number,
  options: CommonOptions,
  centres?: MatrixSource,
): Steps<SparseCentres> {
  const { metric = "euclidean" } = options;
  const limit = LIMIT_NAMES.find((name) => options[name] !== undefined);
  if (limit) throw badOption(`${limit} does not go with sparse points`);
  if (metric !== "euclidean" && metric !== "cosine") {
    throw badOption(`metric must be "euclidean" or "cosine" for sparse points; received ${describe(metric)}`);
  }
  const { sphere } = definitionOf(metric);
  const given = centres && (yield* enterCentres(job, centres, metric, data));
  yield* checkSparse(job, data, sphere && ((row) => sphere.refuse("data", row, [])));
  if (data.points.count) checkScale(data.points);
  const run = new SparseCentres(job, data, k, !!sphere);
  if (given) yield* run.setCentres(given);
  return run;
}

/**
 * The clustering at which a run has just ended. Clusters go by their first row, unless `keepOrder`. The centres are
 * taken back in as `predict` takes them, until ties fall the same way in both.
 */
export function* readSparseClustering(
  run: SparseCentres,
  { iterations, stoppedBy }: Solution,
  metric: Metric,
  keepOrder = false,
): Steps<Clustering> {
  const { job, dimensions, records, lloyd, struct } = run;
  const asked = struct.k;
  let centres: Float64Array = run.centres.slice();
  for (let isEntered = !struct.spherical; ; isEntered = true) {
    const isKept = keepOrder && !lloyd.keepEmpty;
    const order = [...(isKept ? records.keys() : new Set(run.labels))].filter((centre) => records[centre].occupied);
    if (isEntered && order.length === struct.k && order.every((centre, number) => centre === number)) break;
    const before = centres;
    centres = new Float64Array(order.length * dimensions);
    yield* inSlices(job, order.length, centres.length, (first, end) => {
      for (let number = first; number < end; number++) {
        const start = order[number] * dimensions;
        centres.set(before.subarray(start, start + dimensions), number * dimensions);
      }
    });
    const source = readPoints({ data: centres, shape: [order.length, dimensions] });
    yield* run.setCentres(struct.spherical ? yield* enterCentres(job, source, metric, run.data) : centres);
    [lloyd.inertia] = yield* run.measure();
  }
  const { k } = struct;
  const labels = run.labels.slice();
  const sizes: number[] = new Array(k).fill(0);
  for (const label of labels) sizes[label]++;
  const centroids: number[][] = [];
  yield* inSlices(job, k, centres.length, (first, end) => {
    const rows = leaveSpace(centres.subarray(first * dimensions, end * dimensions), dimensions, metric);
    for (const row of rows) centroids.push(row);
  });
  const inertia = objectiveOf(lloyd.inertia, metric);
  const warnings = k < asked ? [tooFewPoints(k, asked)] : [];
  return { k, labels, centroids, sizes, inertia, metric, iterations, stoppedBy, warnings };
}
