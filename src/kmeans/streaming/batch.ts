import { invalid } from "../../core/input/invalid.js";
import { isVector, readMatrix } from "../../core/input/matrix.js";
import { checkScale, readPoints } from "../../core/input/points.js";
import { copyForMetric, enterSpace, leaveSpace } from "../../core/metrics/space.js";
import type { MetricName } from "../../core/types.js";
import { runSync } from "../../runtime/job.js";

interface Batch {
  /** Rows of `dimensions` values in the kernels' space, which for a spherical metric are unit vectors. */
  values: Float64Array;
  dimensions: number;
  weights: Float64Array;
  columns: number;
  magnitude: number;
}

/** A checked copy of a batch, or nothing if it has no rows. `width` is the number of columns in earlier batches. */
export function readBatch(batch: unknown, weights: unknown, metric: MetricName, width?: number): Batch | undefined {
  if (readMatrix(batch, "batch").rows === 0) return undefined;
  const source = readPoints(batch, "batch");
  const { rows, columns } = source;
  if (width && columns !== width) {
    throw invalid(`batch must have the ${width} columns of earlier batches; received ${columns}`);
  }
  // Other batches may have weight, so one without any is no error.
  const isWeightless =
    isVector(weights) && weights.length === rows && Array.from<unknown>(weights).every((weight) => weight === 0);
  return runSync({}, function* (job) {
    const copied = copyForMetric(job, source, metric, isWeightless ? undefined : weights, true);
    const points = yield* enterSpace(job, copied, metric, source.name);
    const { dimensions } = points;
    checkScale(points);
    return {
      values: job.f64(points.values, rows * dimensions).slice(),
      dimensions,
      columns,
      magnitude: points.magnitude,
      weights: points.weights ? job.f64(points.weights, rows).slice() : new Float64Array(rows).fill(+!isWeightless),
    };
  });
}

/** A copy of centres from the kernels' space, as the caller knows them. */
export function writeCentres(centres: number[][], metric: MetricName): number[][] {
  return leaveSpace(Float64Array.from(centres.flat()), centres[0].length, metric);
}
