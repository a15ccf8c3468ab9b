// The start that `kmeans` and `cluster` make when none is named.

import type { KMeansOptions } from "../core/types.js";
import type { Random } from "../math/random.js";
import { LloydStep, Outcome } from "../runtime/generated/kernels.js";
import type { Steps } from "../runtime/job.js";
import { arrangeCentres } from "./arrange.js";
import { rank } from "./breathing.js";
import { stepperFor } from "./lloyd.js";
import { overcluster } from "./overcluster.js";
import type { Problem } from "./problem.js";
import { createRun, passWork, type Run, setCentres } from "./run.js";
import { QuantizedTrials, type SeedingMethod, seed, TILE_LANES } from "./seeding.js";

/** Below this k, or these cycles for a pass, greedy k-means++ takes a small part of the call, or under 0.1 s. */
const MIN_K = 64;
const MIN_PASS_WORK = 2e7;
/** With fewer rows for each centre, twice k clusters would have too few to give good means. */
const MIN_ROWS_PER_CENTRE = 12;
/** Inexact iterations, while the centres move too far for bounds to prune. Twice as many saved no more time. */
const ITERATIONS = 10;
/** Rounds of eight trials in a row that may fail. Three seldom miss points that hold a tenth of the objective. */
const FAILED_ROUNDS = 3;
/** Swaps go on, from new labels and merge costs, while they gain this share of the objective. */
const LEAST_GAIN = 0.01;

/**
 * Samples and splits miss small groups and outliers. This labels all the points, and goes on with greedy k-means++ for as long
 * as a new centre gains more than the cheapest merge costs. The run is left to be resumed.
 */
function* swapInMissed(problem: Problem, run: Run, random: Random): Steps<void> {
  const { job, count } = problem;
  const { clusterWeight, drawPoint, farthestPoint, mergeCost, placeCentre, totalError } = job.kernels;
  const stepper = stepperFor(problem, run);
  for (let before = Infinity; run.k > 1 && !job.interruption(); before = run.lloyd.inertia) {
    run.isResumed = true;
    run.lloyd.outcome = Outcome.Converged;
    yield* stepper.take(LloydStep.Assign);
    yield* stepper.take(LloydStep.Score);
    if (run.lloyd.inertia >= (1 - LEAST_GAIN) * before) break;
    const mark = job.mark();
    // Trials overwrite a run's labels and bounds.
    const spare = createRun(problem, 2, job.threads, true);
    const trials = new QuantizedTrials(job, spare);
    const draw = (_: unknown, lane: number): number =>
      Math.max(lane ? drawPoint(spare.address, random.uniform()) : farthestPoint(spare.address), 0);
    job.copy(spare.distances, run.distances, 8 * count);
    yield* trials.measure(-1);
    const used = new Set<number>();
    let failures = 0;
    for (const pair of yield* rank(problem, run, "findMerges")) {
      // The centre that is kept does not move, so it must be the heavier.
      const [dropped, kept] = pair.sort((a, b) => clusterWeight(run.address, a) - clusterWeight(run.address, b));
      if (used.has(dropped) || used.has(kept)) continue;
      for (; failures < FAILED_ROUNDS && !job.interruption(); failures++) {
        const points = Array.from({ length: TILE_LANES }, draw);
        yield* trials.keepBest(1, points);
        if (trials.gain <= mergeCost(run.address, dropped, kept)) continue;
        placeCentre(run.address, dropped, points[trials.task.winner]);
        yield* trials.measure(1);
        used.add(dropped).add(kept);
        failures = 0;
        break;
      }
    }
    const left = totalError(spare.address);
    job.rewind(mark);
    run.schedule.hasPlaced = 1;
    if (left >= (1 - LEAST_GAIN) * run.lloyd.inertia) break;
  }
}

/** A run of an accelerated problem, at the centres of {@link overcluster} if it finds any. `share` is as for {@link createRun}. */
export function* mergedStart(problem: Problem, k: number, iterations: number, random: Random, share = 1): Steps<Run> {
  // The sample is gone before the run takes its memory.
  const centres = yield* overcluster(problem, k, iterations, random);
  const run = createRun(problem, k, problem.job.threads, false, share);
  if (centres) {
    setCentres(problem, run, centres);
    yield* swapInMissed(problem, run, random);
  } else yield* seed(problem, run, k, "k-means++", random);
  return run;
}

/** A run at its first centres: those given, those of the method named, or else of the one that suits the size. */
export function* startRun(
  problem: Problem,
  k: number,
  random: Random,
  init?: KMeansOptions["init"],
  onePass = false,
): Steps<Run> {
  const { job, count, settings } = problem;
  const isLarge = k >= MIN_K && count >= MIN_ROWS_PER_CENTRE * k && passWork(problem, k) >= MIN_PASS_WORK;
  if (!init && isLarge && problem.accelerated) return yield* mergedStart(problem, k, ITERATIONS, random);
  const run = createRun(problem, k, job.threads, onePass);
  if (settings.given) setCentres(problem, run, settings.given);
  else {
    yield* seed(problem, run, k, (init as SeedingMethod) ?? "k-means++", random);
    yield* arrangeCentres(problem, run);
  }
  return run;
}
