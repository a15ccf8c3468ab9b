import { badOption } from "../core/input/invalid.js";
import type { MatrixSource } from "../core/input/matrix.js";
import { checkScale, readPoints, viewRows } from "../core/input/points.js";
import { quantizedRowBytes, quantizePoints } from "../core/metrics/quantized.js";
import { isEuclidean } from "../core/metrics/registry.js";
import { copyForMetric, enterSpace, isSpherical, leaveSpace, objectiveOf } from "../core/metrics/space.js";
import type { CommonOptions, KMeansOptions, Metric } from "../core/types.js";
import { Distinct, type Points, type Quantized } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { option, say } from "../runtime/message.js";
import type { Stepper } from "./driver.js";
import type { Limits } from "./limits/limits.js";

/** Bytes for each point of one run: a label, two bounds, a distance and a final label. */
const RUN_BYTES_PER_POINT = 24;

/** What is asked of some points. */
export interface Settings {
  metric: Metric;
  limits?: Limits;
  /** The centres that the caller gave, in the kernels' space. */
  given?: Float64Array;
  onProgress?: CommonOptions["onProgress"];
  /** `DirectSteps`, from a caller whose problem may not be accelerated. Any other then carries no code for them. */
  Direct?: (new (...parameters: never[]) => Stepper) | undefined;
}

/** Points that are ready to be clustered, at any k, and the listener to their progress. */
export class Problem {
  readonly count: number;
  readonly dimensions: number;
  readonly metric: Metric;
  /** Whether each point simply takes its nearest centre by Euclidean distance, as the accelerated steps need. */
  readonly accelerated: boolean;
  private steps = 0;
  private fraction = 0;

  constructor(
    readonly job: Job,
    readonly points: Points,
    readonly quantized: Quantized,
    readonly settings: Settings,
  ) {
    this.count = points.count;
    this.dimensions = points.dimensions;
    this.metric = settings.metric;
    this.accelerated = isEuclidean(settings.metric) && !settings.limits;
  }

  /** The same points under other settings. */
  with(settings: Settings): Problem {
    return new Problem(this.job, this.points, this.quantized, { Direct: this.settings.Direct, ...settings });
  }

  /** Tells the listener, if there is one, of centres and their squared error in the kernels' space. */
  report(centres: Float64Array, squaredError: number, fraction: number): void {
    const { job, metric } = this;
    // A search that finds a new best has further to go than it thought, but a bar should not run backwards.
    this.fraction = Math.min(Math.max(fraction, this.fraction), 1);
    this.settings.onProgress?.({
      step: this.steps++,
      objective: objectiveOf(squaredError, metric),
      centroids: leaveSpace(centres, this.dimensions, metric),
      fraction: this.fraction,
      threads: 1 + job.helpers.size,
    });
  }

  /** The first `wanted` distinct rows of positive weight, or all of them if they are fewer. */
  *distinctRows(wanted: number): Steps<Int32Array> {
    const { job } = this;
    const mark = job.mark();
    const slots = 2 << (32 - Math.clz32(wanted));
    const rows = job.allocate(4 * wanted);
    const table = job.zeros(4 * slots);
    const distinct = job.struct(Distinct, { points: this.points.address, wanted, rows, table, mask: slots - 1 });
    yield* job.run("findDistinct", distinct.address);
    const found = job.i32(rows, distinct.found).slice();
    job.rewind(mark);
    return found;
  }

  /** The coordinates of some rows, to serve as centres. */
  centresAt(rows: ArrayLike<number>): Float64Array {
    const centres = new Float64Array(rows.length * this.dimensions);
    for (let index = 0; index < rows.length; index++) {
      centres.set(viewRows(this.job, this.points, rows[index]), index * this.dimensions);
    }
    return centres;
  }
}

/** The same points with a Euclidean distance, and no limits or listener. */
export const relax = (problem: Problem): Problem =>
  problem.with({ metric: isEuclidean(problem.metric) ? problem.metric : "euclidean" });

/** Checks the shape of given centres. */
export function readCentres(input: unknown, k: number, columns: number): MatrixSource {
  const source = readPoints(input, "init");
  if (source.rows === k && source.columns === columns) return source;
  const message = say`${option("init")} must hold ${k} centres of ${columns} columns; received ${source.rows}×${source.columns}`;
  throw badOption(message);
}

/** The centres that `init` gives, if it does. */
export function readInit(options: KMeansOptions, k: number, columns: number): MatrixSource | undefined {
  const centres = typeof options.init === "object" ? readCentres(options.init, k, columns) : undefined;
  if (centres && (options.restarts ?? 1) > 1) {
    const message = say`${option("restarts")} must be 1 when ${option("init")} gives the centres, since runs would not differ; received ${options.restarts as number}`;
    throw badOption(message);
  }
  return centres;
}

/** Copies the caller's input, before its first `yield`, then checks and quantizes it. */
export function* loadProblem(
  job: Job,
  data: MatrixSource,
  { metric = "euclidean", weights, onProgress }: CommonOptions,
  { centres, limits, Direct }: { centres?: MatrixSource } & Pick<Settings, "limits" | "Direct"> = {},
): Steps<Problem> {
  const valueBytes = data.single && !isSpherical(metric) ? 4 : 8;
  job.heap.ensureRoom(data.rows * (data.columns * valueBytes + quantizedRowBytes(data.columns) + RUN_BYTES_PER_POINT));
  const copiedPoints = copyForMetric(job, data, metric, weights);
  const copiedCentres = centres && copyForMetric(job, centres, metric, undefined, true);
  const points = yield* enterSpace(job, copiedPoints, metric, data.name);
  let given: Float64Array | undefined;
  if (copiedCentres) {
    const start = yield* enterSpace(job, copiedCentres, metric, centres.name);
    given = job.f64(start.values, start.count * start.dimensions).slice();
    points.magnitude = Math.max(points.magnitude, start.magnitude);
  }
  checkScale(points);
  const quantized = yield* quantizePoints(job, points, points.magnitude);
  return new Problem(job, points, quantized, { metric, limits, given, onProgress, Direct });
}
