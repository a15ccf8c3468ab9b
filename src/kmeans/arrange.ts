// Where each cluster has limits of its own, it matters which centre is which: a large one should start among many rows.

import { range, sizesOf } from "../math/labels.js";
import type { Steps } from "../runtime/job.js";
import { eachBound } from "./limits/bounds.js";
import { areOrdered } from "./limits/limits.js";
import { descend } from "./lloyd.js";
import { type Problem, relax } from "./problem.js";
import { createRun, type Run, setCentres, viewCentres } from "./run.js";

/** After so many iterations with no limits, the clusters' sizes are about in their final order. */
const ITERATIONS = 8;

const risingOrder = (values: number[]): Int32Array =>
  range(values.length).sort((left, right) => values[left] - values[right]);

/** Puts a run's centres in the order that pairs the fullest clusters with the highest limits, if the limits differ. */
export function* arrangeCentres(problem: Problem, run: Run): Steps<void> {
  const { job, count, dimensions } = problem;
  const { limits } = problem.settings;
  if (!areOrdered(limits)) return;
  const { k } = run;
  const start = viewCentres(problem, run).slice();
  const mark = job.mark();
  const relaxed = relax(problem);
  const free = createRun(relaxed, k, job.threads);
  setCentres(relaxed, free, start);
  const { centres } = yield* descend(relaxed, free, { maxIterations: ITERATIONS });
  const byWeight = Array.isArray(limits.minWeight) || Array.isArray(limits.maxWeight);
  const totals = sizesOf(job.i32(free.labels, count), byWeight ? limits.weights : undefined);
  job.rewind(mark);
  const [least, most] = (byWeight ? [limits.minWeight, limits.maxWeight] : [limits.minSize, limits.maxSize]).map(
    (bound) => eachBound(bound, k),
  );
  const places = risingOrder(least.map((low, cluster) => low + most[cluster]));
  risingOrder(least.map((_, cluster) => totals[cluster] ?? 0)).forEach((centre, rank) => {
    start.set(centres.subarray(centre * dimensions, (centre + 1) * dimensions), places[rank] * dimensions);
  });
  setCentres(problem, run, start);
}
