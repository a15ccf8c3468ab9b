import type { Clustering, ClusterOptions } from "../../core/types.js";
import { Random } from "../../math/random.js";
import type { Steps } from "../../runtime/job.js";
import { DEFAULT_MAX_ITERATIONS } from "../driver.js";
import { descend, runFraction, type Solution } from "../lloyd.js";
import type { Problem } from "../problem.js";
import { readClustering, toClustering, trivialClustering } from "../result.js";
import { startRun } from "../start.js";
import { draftClustering } from "./draft.js";
import { improve } from "./improve.js";
import { optimumOnLine } from "./line/optimum.js";
import { swapCentres } from "./swaps.js";

/** The share of a call's progress that its first run stands for. */
const FIRST_RUN_SHARE = 0.2;

/** The best clustering at k within the budget of `effort`. It begins with the very run that `kmeans` would make. */
function* search(problem: Problem, k: number, options: ClusterOptions): Steps<Clustering> {
  const { job } = problem;
  const { effort = "balanced", seed: randomSeed = 0 } = options;
  if (effort === "draft") return yield* draftClustering(problem, k, new Random(randomSeed));
  const mark = job.mark();
  const run = yield* startRun(problem, k, new Random(randomSeed));
  const fraction = (iterations: number): number => FIRST_RUN_SHARE * runFraction(iterations, DEFAULT_MAX_ITERATIONS);
  const first = yield* descend(problem, run, { maxIterations: DEFAULT_MAX_ITERATIONS, fraction });
  const plain = yield* readClustering(problem, run, first);
  const { work } = run.lloyd;
  if (problem.accelerated) job.rewind(mark);
  if (k === 1 || plain.k < k) return plain;
  const interruption = job.interruption();
  if (interruption) return { ...plain, stoppedBy: interruption };
  const random = new Random(randomSeed, 1);
  const onStep = ({ centres, inertia }: Solution, spent: number): void =>
    problem.report(centres, inertia, FIRST_RUN_SHARE + (1 - FIRST_RUN_SHARE) * spent);
  if (!problem.accelerated)
    return yield* swapCentres(problem, run, { best: first, clustering: plain }, effort, random, onStep);
  const best = yield* improve(problem, first, work, effort, random, onStep);
  const improved = best.inertia < first.inertia ? yield* toClustering(problem, best) : undefined;
  return improved && improved.inertia < plain.inertia
    ? improved
    : { ...plain, iterations: best.iterations, stoppedBy: best.stoppedBy };
}

/** Halfway between neighbouring centroids, where `predict` changes its answer. */
function withBreaks(clustering: Clustering): Clustering {
  const centres = Float64Array.from(clustering.centroids, ([centre]) => centre).sort();
  return {
    ...clustering,
    breaks: Array.from(centres.subarray(1), (centre, before) => centres[before] / 2 + centre / 2),
  };
}

function* bestOnLine(problem: Problem, k: number, options: ClusterOptions): Steps<Clustering> {
  const optimum = yield* optimumOnLine(problem, k);
  if (!optimum) return yield* search(problem, k, options);
  const exact = yield* toClustering(problem, { centres: optimum.centres, iterations: 1, stoppedBy: "converged" });
  if (optimum.isSure) {
    problem.report(
      Float64Array.from(exact.centroids, ([centre]) => centre),
      exact.inertia,
      1,
    );
    return exact;
  }
  const searched = yield* search(problem, k, options);
  return exact.k === k && exact.inertia < searched.inertia ? exact : searched;
}

/** The optimum where it can be had, and else the best that a search finds. */
export function* bestClustering(problem: Problem, k: number, options: ClusterOptions): Steps<Clustering> {
  const trivial = yield* trivialClustering(problem, k);
  if (problem.dimensions > 1 || problem.metric !== "euclidean" || problem.settings.limits)
    return trivial ?? (yield* search(problem, k, options));
  return withBreaks(trivial ?? (yield* bestOnLine(problem, k, options)));
}
