import { invalid } from "../core/input/invalid.js";
import type { Matrix } from "../core/input/matrix.js";
import { viewRows } from "../core/input/points.js";
import { callDistance } from "../core/metrics/call-distance.js";
import { createPartition, listGroups } from "../core/metrics/partition.js";
import { definitionOf } from "../core/metrics/registry.js";
import { copyForMetric, enterSpace } from "../core/metrics/space.js";
import { readModel, readModelData } from "../core/model.js";
import type { Model } from "../core/types.js";
import { nearestCentres } from "../neighbors/nearest-centre.js";
import { describe } from "../runtime/errors.js";
import { runSync } from "../runtime/job.js";
import { checkLabelCount } from "./labels.js";

function checkLabels(labels: ArrayLike<number>, rows: number, k: number): void {
  checkLabelCount(labels, "labels", rows);
  for (let row = 0; row < rows; row++) {
    if (Number.isInteger(labels[row]) && labels[row] >= 0 && labels[row] < k) continue;
    const message = `labels: row ${row} must be a whole number from 0 to ${k - 1}; received ${describe(labels[row])}`;
    throw invalid(message);
  }
}

/**
 * Each row's distance to its centroid: the nearest one, unless `labels` name another. A Euclidean distance is not
 * squared, a cosine distance is 1 − cosine, and a geographic one is in kilometres along the surface.
 */
export function centroidDistances(model: Model, data: Matrix, labels?: ArrayLike<number>): Float64Array {
  const checked = readModel(model);
  const { metric } = checked;
  const source = readModelData(checked, data);
  const count = source.rows;
  const k = checked.centres.rows;
  if (labels !== undefined) checkLabels(labels, count, k);
  if (count === 0) return new Float64Array(0);
  return runSync({}, function* (job) {
    const points = yield* enterSpace(job, copyForMetric(job, source, metric), metric, source.name);
    const copied = copyForMetric(job, checked.centres, metric, undefined, true);
    const centres = yield* enterSpace(job, copied, metric, checked.centres.name);
    const own = labels ?? (yield* nearestCentres(job, points, centres, metric));
    if (typeof metric === "function") {
      return Float64Array.from(own, (label, row) =>
        callDistance(
          metric,
          new Float64Array(viewRows(job, points, row)),
          new Float64Array(viewRows(job, centres, label)),
          row,
        ),
      );
    }
    const partition = createPartition(job, points, k, job.allocate(4 * count), centres.values);
    const { measure, distance } = definitionOf(metric);
    Object.assign(partition, { measure, distances: job.allocate(8 * count) });
    job.i32(partition.labels, count).set(own);
    yield* listGroups(job, partition, count, k);
    yield* job.run("measureGroup", partition.address, k);
    return job.f64(partition.distances, count).map(distance);
  });
}
