import { readPoints } from "../core/input/points.js";
import { copyForMetric, enterSpace, isSpherical, leaveSpace, objectiveOf } from "../core/metrics/space.js";
import type { Clustering } from "../core/types.js";
import { Numbering } from "../runtime/generated/kernels.js";
import type { Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import { areOrdered, findOutsized, keepsWeights } from "./limits/limits.js";
import { descend, type Solution } from "./lloyd.js";
import type { Problem } from "./problem.js";
import { createRun, type Run, setCentres, viewCentres } from "./run.js";

/** The warning for a result with fewer clusters than were asked for. */
export const tooFewPoints = (found: number, k: number): string =>
  `k is ${found}, not ${k}: the data has only ${found} distinct ${found === 1 ? "point" : "points"} of positive weight`;

/**
 * A run's centres as the caller knows them. On the sphere their way out and back in can change a last bit, so the run
 * takes them back as `predict` will, and near ties then fall the same way in both.
 */
function* releaseCentres(problem: Problem, run: Run): Steps<number[][]> {
  const { job, dimensions, metric } = problem;
  const rows: number[][] = [];
  yield* inSlices(job, run.k, run.k * dimensions, (first, end) => {
    const centres = viewCentres(problem, run).subarray(first * dimensions, end * dimensions);
    for (const row of leaveSpace(centres, dimensions, metric)) rows.push(row);
  });
  if (!isSpherical(metric)) return rows;
  const returned = yield* enterSpace(job, copyForMetric(job, readPoints(rows), metric), metric, "centroids");
  job.copy(run.centres, returned.values, 8 * run.k * dimensions);
  return rows;
}

/** Copies out the clustering at which a run has just ended. Clusters go by their first row, unless `keepOrder` or their limits differ. */
export function* readClustering(
  problem: Problem,
  run: Run,
  { iterations, stoppedBy }: Pick<Solution, "iterations" | "stoppedBy">,
  keepOrder = false,
): Steps<Clustering> {
  const { job, count, metric } = problem;
  const { limits } = problem.settings;
  const { k } = run;
  const mark = job.mark();
  const rows = yield* releaseCentres(problem, run);
  const numbering = job.struct(Numbering, {
    run: run.address,
    breakTies: +problem.accelerated,
    numbers: job.allocate(4 * k),
    labels: job.allocate(4 * count),
    sizes: job.zeros(4 * k),
  });
  const numbers = job.i32(numbering.numbers, k).fill(-1);
  // Only a cluster that cannot be told from another is left empty, and dropping it needs new numbers.
  if ((keepOrder || areOrdered(limits)) && !run.lloyd.keepEmpty) {
    for (let centre = 0; centre < k; centre++) numbers[centre] = centre;
    numbering.numbered = k;
  }
  yield* job.run("numberClusters", numbering.address);
  const found = numbering.numbered;
  const centroids = rows.slice(0, found);
  job.i32(numbering.numbers, k).forEach((number, centre) => {
    if (number >= 0) centroids[number] = rows[centre];
  });
  const labels = new Int32Array(count);
  yield* inSlices(job, count, 0, (first, end) => labels.set(job.i32(numbering.labels + 4 * first, end - first), first));
  const sizes = Array.from(job.i32(numbering.sizes, found));
  job.rewind(mark);
  const inertia = objectiveOf(run.lloyd.inertia, metric);
  const warnings = found < k ? [tooFewPoints(found, k)] : [];
  return {
    k: found,
    labels,
    centroids,
    sizes,
    inertia,
    metric,
    iterations,
    stoppedBy,
    warnings,
    ...(limits?.stated && { limits: limits.stated }),
  };
}

/** Labels the points by a solution's centres. */
export function* toClustering(problem: Problem, solution: Omit<Solution, "inertia">): Steps<Clustering> {
  const { job } = problem;
  const mark = job.mark();
  const run = createRun(problem, solution.centres.length / problem.dimensions, job.threads, true);
  setCentres(problem, run, solution.centres);
  yield* descend(problem, run, { maxIterations: 0 });
  const clustering = yield* readClustering(problem, run, solution);
  job.rewind(mark);
  return clustering;
}

/**
 * With no more than k distinct points each is a centre, unless that breaks the limits. Given centres are followed as
 * long as there are k.
 */
export function* trivialClustering(problem: Problem, k: number): Steps<Clustering | undefined> {
  const { metric, given, limits } = problem.settings;
  const rows = yield* problem.distinctRows(k + 1);
  if (rows.length > k || (rows.length === k && given)) return undefined;
  const solution = { centres: problem.centresAt(rows), iterations: 0, stoppedBy: "converged" } as const;
  const clustering = yield* toClustering(problem.with({ metric }), solution);
  if (clustering.k < k) clustering.warnings = [tooFewPoints(clustering.k, k)];
  if (!limits) return clustering;
  const keepsLimits =
    findOutsized(limits, clustering.sizes) < 0 && keepsWeights(limits, clustering.labels, clustering.k);
  return keepsLimits ? { ...clustering, ...(limits.stated && { limits: limits.stated }) } : undefined;
}
