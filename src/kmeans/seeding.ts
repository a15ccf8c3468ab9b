import { isEuclidean } from "../core/metrics/registry.js";
import { logarithm } from "../math/logarithm.js";
import type { Random } from "../math/random.js";
import { Seeding } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import { Labeller } from "./direct/labeller.js";
import type { Problem } from "./problem.js";
import { type Run, setCentres } from "./run.js";

export type SeedingMethod = "k-means++" | "random" | "farthest";

/** A tile estimates this many trials at once. */
export const TILE_LANES = 8;

/** A weighted draw finds its block of this many rows by bisection, and then walks through it. */
const BLOCK_ROWS = 64;

/** Turns a uniform draw into a row. A larger draw never gives an earlier row. */
export type RowSampler = (uniform: number) => number;

export const evenSampler =
  (count: number): RowSampler =>
  (uniform) =>
    Math.min(Math.floor(uniform * count), count - 1);

/** Draws rows in proportion to their weights. */
export function* rowSampler({
  job,
  points,
  count,
}: Pick<Problem, "job" | "count"> & { points: { weights: number } }): Steps<RowSampler> {
  if (!points.weights) return evenSampler(count);
  const totalsBefore = new Float64Array(Math.ceil(count / BLOCK_ROWS));
  let total = 0;
  yield* inSlices(job, count, 0, (first, end) => {
    const weights = job.f64(points.weights, count);
    let sum = total;
    for (let row = first; row < end; row++) {
      if (row % BLOCK_ROWS === 0) totalsBefore[row / BLOCK_ROWS] = sum;
      sum += weights[row];
    }
    total = sum;
  });
  return (uniform) => {
    const target = uniform * total;
    let low = 0;
    for (let high = totalsBefore.length - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (totalsBefore[middle] > target) high = middle - 1;
      else low = middle;
    }
    const weights = job.f64(points.weights, count);
    let row = low * BLOCK_ROWS;
    for (let sum = totalsBefore[low] + weights[row]; sum <= target && row < count - 1; ) sum += weights[++row];
    return row;
  };
}

/** k random rows. A repeat is avoided for only a few tries, since the run relocates an empty cluster anyway. */
export function randomRows(sample: RowSampler, k: number, random: Random): number[] {
  const taken = new Set<number>();
  return Array.from({ length: k }, () => {
    let row = sample(random.uniform());
    for (let tries = 0; tries < 8 && taken.has(row); tries++) row = sample(random.uniform());
    taken.add(row);
    return row;
  });
}

/** The trials in a round of greedy k-means++, as Arthur and Vassilvitskii's code has it. */
export const trialCount = (k: number): number => 2 + Math.floor(logarithm(k));

/** The part of greedy k-means++ that depends on the distance. */
interface Trials {
  /** The most trials that a round can compare. */
  limit: number;
  /** Lowers the run's distances to those from a centre, the one placed last. */
  measure(centre: number): Steps<void>;
  /** Puts a centre on whichever of some points lowers the objective most. */
  keepBest(centre: number, points: number[]): Steps<void>;
}

export class QuantizedTrials implements Trials {
  readonly limit = TILE_LANES;
  /** By how much the trial that was kept last lowers the objective. */
  gain = 0;
  readonly task: Seeding;

  constructor(
    private readonly job: Job,
    private readonly run: Run,
  ) {
    const gains = job.allocate(4 * TILE_LANES * run.chunks.count);
    this.task = job.struct(Seeding, { run: run.address, trials: job.zeros(4 * TILE_LANES), gains, winner: -1 });
  }

  measure(centre: number): Steps<void> {
    this.task.latest = centre;
    return this.job.run("measureLatest", this.task.address, this.run.chunks.count, this.run.chunks.threads);
  }

  *keepBest(centre: number, points: number[]): Steps<void> {
    const { job, task, run } = this;
    task.trialCount = points.length;
    job.i32(task.trials, points.length).set(points);
    yield* job.run("estimateTrials", task.address, run.chunks.count, run.chunks.threads);
    this.gain = job.kernels.keepBestTrial(task.address, centre);
  }
}

function directTrials(problem: Problem, run: Run): Trials {
  const { job, count, metric } = problem;
  const labeller = new Labeller(problem.with({ metric }), run);
  const nearest = job.allocate(8 * count);
  return {
    limit: Infinity,
    *measure(centre) {
      yield* labeller.measureFrom(centre, centre > 0 ? nearest : 0);
      job.copy(nearest, run.distances, 8 * count);
    },
    *keepBest(centre, points) {
      const errors: number[] = [];
      for (const point of points) {
        job.kernels.placeCentre(run.address, centre, point);
        errors.push(yield* labeller.measureFrom(centre, nearest));
      }
      job.kernels.placeCentre(run.address, centre, points[errors.indexOf(Math.min(...errors))]);
    },
  };
}

/** Moves each centre but the first to the best of some points that are drawn by their distance, or else to the farthest. */
export function* spreadCentres(job: Job, run: Run, k: number, trials: Trials, random?: Random): Steps<void> {
  const { farthestPoint, drawPoint, placeCentre } = job.kernels;
  const slots: number[] = new Array(Math.min(trialCount(k), trials.limit)).fill(0);
  for (let centre = 1; centre < k && !job.interruption(); centre++) {
    yield* trials.measure(centre - 1);
    const farthest = farthestPoint(run.address);
    if (farthest < 0) break;
    if (random)
      yield* trials.keepBest(
        centre,
        slots.map(() => drawPoint(run.address, random.uniform())),
      );
    else placeCentre(run.address, centre, farthest);
  }
}

/** Chooses the first k centres of a run. */
export function* seed(problem: Problem, run: Run, k: number, method: SeedingMethod, random: Random): Steps<void> {
  const { job } = problem;
  // Random rows stand wherever the rounds below are cut short.
  setCentres(problem, run, problem.centresAt(randomRows(yield* rowSampler(problem), k, random)));
  if (method === "random") return;
  const mark = job.mark();
  const trials = isEuclidean(problem.metric) ? new QuantizedTrials(job, run) : directTrials(problem, run);
  yield* spreadCentres(job, run, k, trials, method === "farthest" ? undefined : random);
  job.rewind(mark);
}
