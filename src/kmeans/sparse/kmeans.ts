// k-means for sparse points: seeding, restarts, and the search that `cluster` adds.

import { copySparse, type SparseMatrix } from "../../core/input/sparse.js";
import { leaveSpace, objectiveOf } from "../../core/metrics/space.js";
import { checkK } from "../../core/options.js";
import type { Clustering, Effort, KMeansOptions } from "../../core/types.js";
import { Random } from "../../math/random.js";
import { LloydStep } from "../../runtime/generated/kernels.js";
import type { Job, Steps } from "../../runtime/job.js";
import { configure, DEFAULT_MAX_ITERATIONS, type Descent, stepsOf } from "../driver.js";
import { runFraction, type Solution } from "../lloyd.js";
import { readInit } from "../problem.js";
import { randomRows, rowSampler, type SeedingMethod, trialCount } from "../seeding.js";
import { SparseCentres } from "./centres.js";
import { loadSparse, readSparseClustering } from "./problem.js";
import { addBest, farthestPoint, takeStep } from "./steps.js";

/** The runs that `cluster` adds to that of `kmeans`: at least `least`, and then up to `most` within `work` cycles. */
const SEARCHES: Record<Effort, { least: number; most: number; work: number }> = {
  draft: { least: 0, most: 0, work: 0 },
  fast: { least: 1, most: 3, work: 2e8 },
  balanced: { least: 2, most: 60, work: 3e9 },
  best: { least: 20, most: 1000, work: 1e11 },
};
/** A draft makes this many iterations from random rows, and a search as many by Hartigan's rule, which need not settle. */
const FEW_ITERATIONS = 10;

/** Draws rows in proportion to the f64 at an address, or evenly if that is 0. */
const samplerOf = ({ job, count }: SparseCentres, weights: number) => rowSampler({ job, count, points: { weights } });

function* seed(run: SparseCentres, method: SeedingMethod, random: Random): Steps<void> {
  const { job, data } = run;
  const { k, errors } = run.struct;
  const rows = randomRows(yield* samplerOf(run, data.points.weights), k, random);
  const mark = job.mark();
  const trials = new SparseCentres(job, data, trialCount(k), false, errors);
  job.f64(errors, run.count).fill(Infinity);
  for (const [centre, row] of rows.entries()) {
    const farthest = method === "random" || job.interruption() ? -1 : farthestPoint(run);
    if (farthest < 0) run.place(centre, row);
    else if (centre === 0 || method === "farthest") yield* addBest(run, centre, [centre ? farthest : row], trials);
    else {
      const draw = yield* samplerOf(run, errors);
      const points = trials.records.map(() => draw(random.uniform()));
      yield* addBest(run, centre, points, trials);
    }
    if (job.isPauseDue()) yield;
  }
  job.rewind(mark);
}

/** Takes a run from its centres to a local optimum. */
function* descend(run: SparseCentres, descent: Descent, onScore?: () => void): Steps<Solution> {
  const { lloyd } = run;
  configure(lloyd, descent, run.count);
  lloyd.scoreEach = +!!onScore;
  lloyd.keepEmpty = 0;
  const steps = stepsOf(run.job, lloyd);
  for (;;) {
    const { done, value } = steps.next();
    if (done)
      return { centres: run.centres.slice(), inertia: lloyd.inertia, iterations: lloyd.iterations, stoppedBy: value };
    yield* takeStep(run, value);
    if (value === LloydStep.Score) onScore?.();
  }
}

/**
 * Shakes a solution out of its optimum. Rows that share few columns are held by their own share of their centre, which
 * Hartigan's rule discounts. With `random`, one centre first goes to a distant row.
 */
function* perturb(run: SparseCentres, centres: Float64Array, random?: Random): Steps<void> {
  if (random) {
    const point = (yield* samplerOf(run, run.struct.errors))(random.uniform());
    yield* run.setCentres(centres);
    run.place(random.below(run.struct.k), point);
    yield* descend(run, { maxIterations: 1 });
  }
  for (let pass = 0; pass < FEW_ITERATIONS && !run.job.interruption(); pass++) {
    yield* takeStep(run, LloydStep.Update);
    run.struct.refining = 1;
    yield* takeStep(run, LloydStep.Assign);
    run.struct.refining = 0;
    if (!run.lloyd.moved) break;
  }
  yield* takeStep(run, LloydStep.Update);
}

/** `kmeans` or, with an `effort`, `cluster`. */
export function* sparseClustering(
  job: Job,
  input: SparseMatrix,
  k: unknown,
  options: KMeansOptions,
  effort?: Effort,
): Steps<Clustering> {
  const isDraft = effort === "draft";
  const { metric = "euclidean", restarts = 1, init = isDraft ? "random" : "k-means++", onProgress } = options;
  const { maxIterations = isDraft ? FEW_ITERATIONS : DEFAULT_MAX_ITERATIONS } = options;
  const data = copySparse(job, input, options.weights);
  const { count, dimensions, totalWeight } = data.points;
  checkK(k, count, ", for sparse points");
  const given = readInit(options, k, dimensions);
  const run = yield* loadSparse(job, data, k, options, given);
  let tolerance = -1;
  if (options.tolerance) {
    const whole = new SparseCentres(job, data, 1, metric === "cosine");
    whole.place(0, 0);
    tolerance = (options.tolerance * (yield* descend(whole, { maxIterations: 1 })).inertia) / totalWeight / dimensions;
  }
  const { least, most, work } = SEARCHES[effort ?? "draft"];
  const random = new Random(options.seed ?? 0, 1);
  let best: Solution | undefined;
  let last: Solution | undefined;
  let [step, iterations, runs] = [0, 0, restarts + least];
  let index = 0;
  const report = (): void => {
    const { lloyd } = run;
    // A search reports only what improves on its best.
    if (effort && best && lloyd.inertia >= best.inertia) return;
    onProgress?.({
      step: step++,
      objective: objectiveOf(lloyd.inertia, metric),
      centroids: leaveSpace(run.centres, dimensions, metric),
      fraction: (index + runFraction(lloyd.iterations, maxIterations)) / runs,
      threads: 1 + job.helpers.size,
    });
  };
  for (; index < runs && !(best && job.interruption()); index++) {
    if (effort && best) yield* perturb(run, best.centres, index > 1 ? random : undefined);
    else if (typeof init === "string") yield* seed(run, init, new Random(options.seed ?? 0, index));
    last = yield* descend(run, { maxIterations, tolerance }, onProgress && report);
    iterations += last.iterations;
    if (!best || last.inertia < best.inertia) best = last;
    if (effort && index === 0) runs = 1 + Math.max(least, Math.min(most, Math.floor(work / run.lloyd.work)));
    if (effort && (k === 1 || run.lloyd.keepEmpty)) runs = 1;
  }
  best = best as Solution;
  if (best !== last) {
    yield* run.setCentres(best.centres);
    yield* descend(run, { maxIterations: 0 });
  }
  if (effort && runs > 1) Object.assign(best, { iterations, stoppedBy: "budget" });
  const interruption = job.interruption();
  if (interruption && (index < runs || last?.stoppedBy === interruption)) best.stoppedBy = interruption;
  return yield* readSparseClustering(run, best, metric, !!given);
}
