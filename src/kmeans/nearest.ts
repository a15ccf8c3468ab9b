import { invalid } from "../core/input/invalid.js";
import type { Matrix } from "../core/input/matrix.js";
import { copySparse, type SparseMatrix } from "../core/input/sparse.js";
import { checkColumns, readModel, readModelData } from "../core/model.js";
import type { Model } from "../core/types.js";
import { LloydStep } from "../runtime/generated/kernels.js";
import { type Job, runSync, type Steps } from "../runtime/job.js";
import { createGridBounds, moveGridCentres } from "./direct/grid-bounds.js";
import { Labeller } from "./direct/labeller.js";
import { type LimitOptions, readSizeLimits } from "./limits/limits.js";
import { stepperFor } from "./lloyd.js";
import { loadProblem } from "./problem.js";
import { createRun, setCentres } from "./run.js";
import { scanCentres } from "./scan-centres.js";
import { loadSparse } from "./sparse/problem.js";

function* nearestSteps(job: Job, model: Model, data: Matrix, options: LimitOptions): Steps<Int32Array> {
  const checked = readModel(model);
  const { centres, metric } = checked;
  const source = readModelData(checked, data);
  const limits = readSizeLimits(options, source.rows, centres.rows, 0);
  if (source.rows === 0) return new Int32Array(0);
  const scanned = !limits && scanCentres(source, model.centroids, metric);
  if (scanned) return scanned;
  const problem = yield* loadProblem(job, source, { metric }, { centres, limits });
  const run = createRun(problem, centres.rows, 1, true);
  setCentres(problem, run, problem.settings.given as Float64Array);
  if (problem.accelerated) yield* stepperFor(problem, run).take(LloydStep.Assign);
  else {
    const gridBounds = yield* createGridBounds(problem, run);
    if (gridBounds) moveGridCentres(problem, run, gridBounds);
    yield* new Labeller(problem, run).label(undefined, gridBounds);
  }
  return job.i32(run.labels, source.rows).slice();
}

/** What `predict` gives for a model that has centroids: the labels of one Assign step. */
export const labelByCentroids = (model: Model, data: Matrix, limits: LimitOptions = {}): Int32Array =>
  runSync({}, (job) => nearestSteps(job, model, data, limits));

/** The same for sparse points, with each one's distance to its centroid. */
export function nearestOfSparse(model: Model, data: SparseMatrix, limits: LimitOptions): [Int32Array, Float64Array] {
  return runSync({}, function* (job) {
    const checked = readModel(model);
    const { centres, metric } = checked;
    if (checked.scaling) throw invalid("model.scaling does not go with sparse points, since centring would fill them");
    const copied = copySparse(job, data);
    const { count, dimensions } = copied.points;
    checkColumns(checked, count, dimensions);
    const run = yield* loadSparse(job, copied, centres.rows, { ...limits, metric }, centres);
    yield* run.measure();
    // Between unit vectors, half of the squared distance is 1 − cosine.
    const distances = job
      .f64(run.struct.errors, count)
      .map((square) => (metric === "cosine" ? square / 2 : Math.sqrt(square)));
    return [run.labels.slice(), distances];
  });
}
