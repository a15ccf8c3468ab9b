import { invalid } from "../core/input/invalid.js";
import { LloydStep, Outcome } from "../runtime/generated/kernels.js";
import { roundUp } from "../runtime/heap.js";
import type { Steps } from "../runtime/job.js";
import { takeAccelerated } from "./lloyd.js";
import type { Problem } from "./problem.js";
import { createRun, type Run, setCentres } from "./run.js";

/** A mean, or a direction, may pass the largest coordinate by its rounding. */
const MAGNITUDE_MARGIN = 1 + 2 ** -20;

/**
 * How many terms a running sum can take and still be exact, and so be the same in whatever order they came.
 *
 * Every f32 here is a multiple of a power of two above `smallest` / 2^24, and so is all that a sum drops, which for one
 * term is at most `count` × `magnitude` / 2^53. What was dropped adds up exactly until it reaches 2^53 such units.
 */
function exactTermsOf({ job, points, count, dimensions }: Problem): number {
  if (!points.single || points.weights) return 0;
  const bits = job.i32(points.values, count * dimensions);
  // Sizes are ordered as their bits are. Taking 1 away first sends 0 to the top.
  let least = 0x7f7ffffe;
  for (let at = 0; at < bits.length; at++) {
    const below = (bits[at] - 1) & 0x7fffffff;
    if (below < least) least = below;
  }
  const [smallest] = new Float32Array(Int32Array.of(least + 1).buffer);
  return (smallest * 2 ** (53 + 53 - 24)) / (count * points.magnitude);
}

/**
 * Some of the points of a run whose driver is elsewhere. It keeps its bounds and sums from one set of centres to the
 * next, yet its labels and sums depend on the latest centres alone: a new shard of the same points gives the same bits.
 * The problem must be accelerated, and quantized for a magnitude that no centre exceeds.
 */
export class Shard {
  readonly run: Run;
  /** The terms that the sums have taken since they were last added up from nothing. */
  private terms = 0;
  private exactTerms: number | undefined;

  /** `onePass` and `share` are those of {@link createRun}. */
  constructor(
    readonly problem: Problem,
    k: number,
    onePass = false,
    share = 1,
  ) {
    this.run = createRun(problem, k, problem.job.threads, onePass, share);
    problem.job.kernels.resetRun(this.run.address);
  }

  /** Labels the points, and returns how many changed label. */
  *label(centres: Float64Array): Steps<number> {
    const { problem, run } = this;
    const { job, count } = problem;
    this.checkCentres(centres);
    setCentres(problem, run, centres);
    job.kernels.markCentresPlaced(run.address);
    if (this.terms > 0) {
      this.exactTerms ??= exactTermsOf(problem);
      // In one pass each point may leave a sum, and join another.
      if (!(this.terms + 2 * count <= this.exactTerms)) [run.sums.stale, this.terms] = [1, 0];
    }
    run.lloyd.moved = 0;
    yield* takeAccelerated(job, run, LloydStep.Assign);
    this.terms += this.terms > 0 ? 2 * run.lloyd.moved : count;
    return run.lloyd.moved;
  }

  /**
   * Lends the sums after a `label`: for each cluster a row of its sums and then its weight, and what rounding has
   * dropped from each. Both lie in the kernels' memory, and last only for the call.
   */
  withSums<Result>(use: (sums: Float64Array, remainders: Float64Array) => Result): Result {
    const { job, dimensions } = this.problem;
    const length = this.run.k * (dimensions + 1);
    const mark = job.mark();
    const address = job.allocate(16 * length);
    job.kernels.writeSums(this.run.address, address);
    const [sums, remainders] = [job.f64(address, length), job.f64(address + 8 * length, length)];
    this.writeRemainders(sums, remainders);
    const result = use(sums, remainders);
    job.rewind(mark);
    return result;
  }

  /** The points' share of the objective after a `label`. It leaves each one's squared distance in the run. */
  *score(): Steps<number> {
    this.run.lloyd.outcome = Outcome.Converged;
    yield* takeAccelerated(this.problem.job, this.run, LloydStep.Score);
    return this.run.lloyd.inertia;
  }

  private checkCentres(centres: Float64Array): void {
    const { magnitude } = this.problem.points;
    const limit = magnitude * MAGNITUDE_MARGIN;
    for (let at = 0; at < centres.length; at++) {
      if (Math.abs(centres[at]) <= limit) continue;
      throw invalid(
        `a centre must lie within ±${magnitude}, for which the shard is quantized; received ${centres[at]}`,
      );
    }
  }

  /** The kernels hold a cluster's sums in fours: those of two dimensions, and then what each has dropped. */
  private writeRemainders(sums: Float64Array, remainders: Float64Array): void {
    const { job, dimensions } = this.problem;
    const { k } = this.run;
    const stride = 2 * roundUp(dimensions, 2);
    const parts = job.f64(this.run.sums.values, k * stride);
    for (let centre = 0, at = 0; centre < k; centre++, at++) {
      for (let dimension = 0; dimension < dimensions; dimension++, at++) {
        const part = centre * stride + (dimension & ~1) + dimension;
        const absorbed = sums[at] - parts[part];
        remainders[at] = parts[part] - (sums[at] - absorbed) + (parts[part + 2] - absorbed);
      }
      remainders[at] = 0;
    }
  }
}
