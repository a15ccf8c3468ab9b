import { invalid } from "../core/input/invalid.js";
import { isSparse, type Matrix } from "../core/input/matrix.js";
import { copySparse, type SparseMatrix } from "../core/input/sparse.js";
import { checkColumns, readModel, readModelData } from "../core/model.js";
import type { Model } from "../core/types.js";
import { LloydStep } from "../runtime/generated/kernels.js";
import { type Job, runSync, type Steps } from "../runtime/job.js";
import { type LimitOptions, readLimits } from "./limits/limits.js";
import { stepperFor } from "./lloyd.js";
import { loadProblem } from "./problem.js";
import { createRun, setCentres } from "./run.js";
import { loadSparse } from "./sparse/problem.js";

function* nearestSteps(job: Job, model: Model, data: Matrix | SparseMatrix, options: LimitOptions): Steps<Int32Array> {
  const checked = readModel(model);
  const { centres, metric } = checked;
  if (isSparse(data)) {
    if (checked.scaling) throw invalid("model.scaling does not go with sparse points, since centring would fill them");
    const copied = copySparse(job, data);
    checkColumns(checked, copied.points.count, copied.points.dimensions);
    const run = yield* loadSparse(job, copied, centres.rows, { ...options, metric }, centres);
    yield* run.measure();
    return run.labels.slice();
  }
  const source = readModelData(checked, data);
  const limits = readLimits(options, source.rows, centres.rows, 0);
  if (source.rows === 0) return new Int32Array(0);
  const problem = yield* loadProblem(job, source, { metric }, { centres, limits });
  const run = createRun(problem, centres.rows, 1, true);
  setCentres(problem, run, problem.settings.given as Float64Array);
  yield* stepperFor(problem, run).take(LloydStep.Assign);
  return job.i32(run.labels, source.rows).slice();
}

/** What `predict` gives for a model that has centroids: the labels of one Assign step. */
export const nearestCentroids = (model: Model, data: Matrix | SparseMatrix, limits: LimitOptions = {}): Int32Array =>
  runSync({}, (job) => nearestSteps(job, model, data, limits));
