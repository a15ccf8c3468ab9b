import { invalid } from "../core/input/invalid.js";
import type { Matrix, MatrixSource } from "../core/input/matrix.js";
import { viewRows } from "../core/input/points.js";
import { copySparse, type SparseMatrix } from "../core/input/sparse.js";
import { copyForMetric, enterSpace } from "../core/metrics/space.js";
import type { MetricName } from "../core/metrics/types.js";
import { checkColumns, readModel, readModelData } from "../core/model.js";
import type { Model } from "../core/types.js";
import type { Rows } from "../math/rows.js";
import { scanReferences } from "../neighbors/scan.js";
import type { Points } from "../runtime/generated/kernels.js";
import { LloydStep } from "../runtime/generated/kernels.js";
import { type Job, runSync, type Steps } from "../runtime/job.js";
import { type LimitOptions, readSizeLimits } from "./limits/limits.js";
import { stepperFor } from "./lloyd.js";
import { loadProblem } from "./problem.js";
import { createRun, setCentres } from "./run.js";
import { loadSparse } from "./sparse/problem.js";

/** Up to this many rows are labelled sooner by a scan than by setting up a run. */
const SCANNED_ROWS = 8;
/** Distances nearer than this share, or below this size, may be in another order when summed as a run sums them. */
const NEAR_TIE = { share: 1e-9, size: 1e-100 };

/** Nothing if a row is nearly as near to two centres. */
function* scanCentres(
  job: Job,
  source: MatrixSource,
  centres: MatrixSource,
  metric: MetricName,
): Steps<Int32Array | undefined> {
  const copies = [source, centres].map((each) => copyForMetric(job, each, metric, undefined, true));
  const entered: Points[] = [];
  for (const [at, { name }] of [source, centres].entries())
    entered.push(yield* enterSpace(job, copies[at], metric, name));
  const [rows, references] = entered.map(
    (points): Rows => ({
      count: points.count,
      dimensions: points.dimensions,
      values: viewRows(job, points, 0, points.count),
    }),
  );
  const { k, indices, distances } = scanReferences(rows, references, metric === "manhattan", 2);
  const isTied = (distance: number, at: number): boolean =>
    at % 2 === 1 && !(distance > (1 + NEAR_TIE.share) * distances[at - 1] + NEAR_TIE.size);
  return k > 1 && !distances.some(isTied) ? indices.filter((_, at) => at % 2 === 0) : undefined;
}

function* nearestSteps(job: Job, model: Model, data: Matrix, options: LimitOptions): Steps<Int32Array> {
  const checked = readModel(model);
  const { centres, metric } = checked;
  const source = readModelData(checked, data);
  const limits = readSizeLimits(options, source.rows, centres.rows, 0);
  if (source.rows === 0) return new Int32Array(0);
  const isPlain = source.rows <= SCANNED_ROWS && typeof metric === "string" && !(options.minSize ?? options.maxSize);
  const scanned = isPlain && (yield* scanCentres(job, source, centres, metric));
  if (scanned) return scanned;
  const problem = yield* loadProblem(job, source, { metric }, { centres, limits });
  const run = createRun(problem, centres.rows, 1, true);
  setCentres(problem, run, problem.settings.given as Float64Array);
  yield* stepperFor(problem, run).take(LloydStep.Assign);
  return job.i32(run.labels, source.rows).slice();
}

/** What `predict` gives for a model that has centroids: the labels of one Assign step. */
export const nearestCentroids = (model: Model, data: Matrix, limits: LimitOptions = {}): Int32Array =>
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
