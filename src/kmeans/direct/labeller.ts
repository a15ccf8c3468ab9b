import { viewRows } from "../../core/input/points.js";
import { callDistance } from "../../core/metrics/call-distance.js";
import { createPacked, PACKED_BLOCK, packRows } from "../../core/metrics/packed.js";
import { definitionOf } from "../../core/metrics/registry.js";
import type { DistanceFunction } from "../../core/types.js";
import { type GridBounds, Labelling, type PackedRows } from "../../runtime/generated/kernels.js";
import { aligned, roundUp } from "../../runtime/heap.js";
import type { Steps } from "../../runtime/job.js";
import { inSlices } from "../../runtime/slices.js";
import type { Limits } from "../limits/limits.js";
import type { Problem } from "../problem.js";
import { type Run, viewCentres } from "../run.js";
import { fillGreedily, transport } from "./transport.js";

/** Roughly the cycles of one call of the caller's distance, besides its loop over the dimensions. */
const CALL_WORK = 40;
/** Each sample is this many times smaller than the next, down to this many points for a cluster. */
const SAMPLE_RATIO = 3;
const LEAST_SAMPLE = 1;

/** "The nearest centre", for any metric and any size limits. It holds the job's memory until the caller rewinds. */
export class Labeller {
  readonly task: Labelling;
  private readonly packed: PackedRows;
  /** The prices that the next pass starts from, and those that the points' bounds were made under. */
  prices: Float64Array;
  private boundPrices: Float64Array;
  private peakPrice = 0;
  /** Whether a stop came before the last labels were the cheapest. They keep the limits all the same. */
  isCutShort = false;

  constructor(
    private readonly problem: Problem,
    private readonly run: Run,
  ) {
    const { job, count, dimensions, metric } = problem;
    const { k } = run;
    const { limits } = problem.settings;
    const scratchBytes = aligned(8 * roundUp(k + 1, PACKED_BLOCK));
    const tableRows = limits ? count : run.chunks.rows;
    this.prices = this.boundPrices = new Float64Array(k + 1);
    this.packed = createPacked(job, k, dimensions, definitionOf(metric).measure);
    this.task = job.struct(Labelling, {
      run: run.address,
      packed: this.packed.address,
      table: typeof metric === "function" ? job.allocate(8 * k * tableRows) : 0,
      tableRows,
      limited: limits ? 1 : 0,
      prices: job.allocate(8 * (k + 1)),
      bounds: job.allocate(8 * count),
      previousLabels: job.zeros(4 * count),
      changed: job.allocate(k),
      scratches: job.allocate(job.threads * scratchBytes),
      scratchBytes,
    });
  }

  /** Whether the last pass met a point with two nearest centres. */
  get tied(): boolean {
    return this.task.tied !== 0;
  }

  /** A flag for each cluster that gained or lost a point in the last pass. */
  get changed(): Uint8Array {
    return this.problem.job.u8(this.task.changed, this.run.k);
  }

  /**
   * Labels the points and returns the objective. `drift` is the farthest that a centre has moved since the last pass;
   * without it, nothing of that pass is relied on.
   */
  *label(drift?: number, gridBounds?: GridBounds): Steps<number> {
    const { problem, run, task } = this;
    const { job, count } = problem;
    const { limits } = problem.settings;
    const previous = limits && drift !== undefined ? job.i32(run.labels, count).slice() : undefined;
    task.fresh = +(drift === undefined);
    task.drift = (drift ?? 0) * (1 + 1e-11);
    task.tied = 0;
    if (gridBounds && !limits) task.gridBounds = gridBounds.address;
    this.changed.fill(task.fresh);
    packRows(job, this.packed, { values: run.centres, count: run.k, single: 0 });
    this.preparePass(1);
    yield* this.overChunks("labelChunk", 0, run.k);
    if (!limits) return yield* this.tally();
    const error = yield* this.keepSizes(limits);
    if (!this.isCutShort) return error;
    if (!previous) yield* fillGreedily(problem, run, task, limits);
    return yield* this.adopt(previous ?? job.i32(run.labels, count).slice());
  }

  /**
   * Makes the run's distances those to a centre, capped by those at the address `ceilings` unless that is 0.
   * Returns their weighted sum.
   */
  *measureFrom(centre: number, ceilings: number): Steps<number> {
    const { kernels } = this.problem.job;
    this.task.latest = centre;
    this.task.ceilings = ceilings;
    yield* this.overChunks("measureFromLatest", centre, centre + 1);
    return kernels.totalError(this.run.address);
  }

  private *tally(): Steps<number> {
    const { job } = this.problem;
    yield* job.run("tallyChunk", this.task.address, this.run.chunks.count);
    return job.kernels.totalError(this.run.address);
  }

  /** Gives the points these labels, in place of their cheapest, and returns the objective. */
  *adopt(labels: Int32Array): Steps<number> {
    const { run, task } = this;
    const { job, count, dimensions } = this.problem;
    job.i32(run.labels, count).set(labels);
    job.f64(task.bounds, count).fill(0);
    yield* inSlices(job, count, count * dimensions, (first, end) => {
      const distances = job.f64(run.distances, count);
      for (let point = first; point < end; point++) {
        distances[point] = job.kernels.distanceTo(task.address, point, labels[point]);
      }
    });
    return yield* this.tally();
  }

  /** Sets up a pass over one point in `stride`. */
  private preparePass(stride: number): void {
    const { run, task, prices, boundPrices } = this;
    const { job, count, dimensions } = this.problem;
    const { k } = run;
    task.skipped = 2 ** 32 - 2 ** 32 / stride;
    task.rise = prices.subarray(0, k).reduce((least, price, at) => Math.min(least, price - boundPrices[at]), Infinity);
    job.f64(task.prices, k + 1).set(prices);
    this.boundPrices = prices;
    run.lloyd.work +=
      (count / stride) * (40 + dimensions + k * (task.table ? CALL_WORK + dimensions : 1 + dimensions / 4));
  }

  /** Mends the labels of the last pass, unless it `mayDecline` and does. */
  private *mend(limits: Limits, mayDecline = false): Steps<boolean> {
    const solved = yield* transport(this.problem, this.run, this.task, limits, mayDecline);
    if (!solved) return false;
    this.prices = solved.prices;
    this.peakPrice = solved.peak;
    this.isCutShort = !solved.isDone;
    return true;
  }

  /** Finds the prices from nothing: on one point in `stride`, and then on ever more. */
  private *startCold(limits: Limits, stride: number): Steps<void> {
    const { run, task } = this;
    this.prices = new Float64Array(run.k + 1);
    task.fresh = 1;
    for (; stride >= 1; stride /= SAMPLE_RATIO) {
      this.preparePass(stride);
      yield* this.problem.job.run("labelChunk", task.address, run.chunks.count);
      yield* this.mend(limits);
    }
  }

  private *keepSizes(limits: Limits): Steps<number> {
    let stride = 1;
    while (this.problem.count / stride >= SAMPLE_RATIO * LEAST_SAMPLE * this.run.k) stride *= SAMPLE_RATIO;
    // Prices that are far from right are slow to mend. They are then found on small samples of the points first.
    if (!(yield* this.mend(limits, true))) yield* this.startCold(limits, stride);
    // Prices left by a sample, or by earlier centres, can dwarf the costs and drown their digits. From a cold start
    // on all the points none exceeds the objective.
    const error = yield* this.tally();
    if (this.isCutShort || this.peakPrice <= 2 * error) return error;
    yield* this.startCold(limits, 1);
    return yield* this.tally();
  }

  /** Runs a kernel that needs the distances to the centres from `first` up to `end`. */
  private *overChunks(kernel: "labelChunk" | "measureFromLatest", first: number, end: number): Steps<void> {
    const { run, task } = this;
    const { job, metric } = this.problem;
    if (typeof metric !== "function") return yield* job.run(kernel, task.address, run.chunks.count);
    for (let chunk = 0; chunk < run.chunks.count; chunk++) {
      yield* this.tabulate(metric, chunk * run.chunks.rows, first, end);
      job.kernels[kernel](task.address, chunk, 0);
    }
  }

  /** Fills a chunk's rows of the table. The function gets copies, since it may change them or grow the memory. */
  private *tabulate(metric: DistanceFunction, firstRow: number, first: number, end: number): Steps<void> {
    const { problem, run, task } = this;
    const { job, dimensions } = problem;
    const { k } = run;
    const rows = Math.min(run.chunks.rows, problem.count - firstRow);
    const points = new Float64Array(viewRows(job, problem.points, firstRow, rows));
    const centres = viewCentres(problem, run).slice(first * dimensions, end * dimensions);
    const rowOf = (values: Float64Array, row: number): Float64Array =>
      values.subarray(row * dimensions, (row + 1) * dimensions);
    const centroids = Array.from({ length: end - first }, (_, centre) => rowOf(centres, centre));
    const distances = new Float64Array(rows * k);
    for (let row = 0; row < rows; row++) {
      const point = rowOf(points, row);
      for (let centre = first; centre < end; centre++) {
        distances[row * k + centre] = callDistance(metric, point, centroids[centre - first], firstRow + row);
      }
      if (job.isPauseDue()) yield;
    }
    job.f64(task.table + 8 * k * (firstRow % task.tableRows), rows * k).set(distances);
  }
}
