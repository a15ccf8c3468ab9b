// Improves a solution under any metric and limits: a run from the best Euclidean centres, and then random swaps
// (Fränti and Kivijärvi), which move one centre to a point that is far from all of them.
import type { Clustering, StoppedBy } from "../../core/types.js";
import type { Random } from "../../math/random.js";
import type { Steps } from "../../runtime/job.js";
import { arrangeCentres } from "../arrange.js";
import { DEFAULT_MAX_ITERATIONS } from "../driver.js";
import { areOrdered } from "../limits/limits.js";
import { descend, type Solution } from "../lloyd.js";
import { type Problem, relax } from "../problem.js";
import { readClustering } from "../result.js";
import { createRun, type Run, setCentres } from "../run.js";
import { improve, type SearchEffort } from "./improve.js";

/** The cycles that swaps may take, and the swaps in a row that may fail. */
const BUDGETS: Record<SearchEffort, { work: number; maxStagnation: number }> = {
  fast: { work: 2e7, maxStagnation: 5 },
  balanced: { work: 1e9, maxStagnation: 60 },
  best: { work: 5e10, maxStagnation: 1000 },
};

/** The accelerated steps find the layout of the groups far more quickly, and it seldom depends on the metric. */
function* euclideanCentres(
  problem: Problem,
  { centres }: Solution,
  effort: SearchEffort,
  random: Random,
): Steps<Float64Array> {
  const { job } = problem;
  const mark = job.mark();
  const run = createRun(problem, centres.length / problem.dimensions, job.threads);
  setCentres(problem, run, centres);
  const start = yield* descend(problem, run, { maxIterations: DEFAULT_MAX_ITERATIONS });
  const { work, keepEmpty } = run.lloyd;
  job.rewind(mark);
  if (keepEmpty) return centres;
  return (yield* improve(problem, start, work, effort === "best" ? "balanced" : "fast", random, () => {})).centres;
}

/** Two centres change places, and so their limits. */
function tradePlaces(centres: Float64Array, k: number, random: Random): void {
  const size = centres.length / k;
  const first = random.below(k);
  const second = (first + 1 + random.below(k - 1)) % k;
  const held = centres.slice(first * size, (first + 1) * size);
  centres.copyWithin(first * size, second * size, (second + 1) * size).set(held, second * size);
}

/** Goes on from the solution at which a run has just ended. `onStep` is as for {@link improve}. */
export function* swapCentres(
  problem: Problem,
  run: Run,
  start: { best: Solution; clustering: Clustering },
  effort: SearchEffort,
  random: Random,
  onStep: (best: Solution, fraction: number) => void,
): Steps<Clustering> {
  const { job, dimensions } = problem;
  let { best, clustering } = start;
  const { work, maxStagnation } = BUDGETS[effort];
  const firstWork = run.lloyd.work;
  let stoppedBy: StoppedBy | undefined;
  let { iterations } = best;
  for (let trials = 0, failures = 0; !stoppedBy; trials++) {
    // The last run's distances stand in for the best one's, which would take another pass.
    const point = job.kernels.drawPoint(run.address, random.uniform());
    const centres = trials === 0 ? yield* euclideanCentres(relax(problem), best, effort, random) : best.centres.slice();
    if (trials % 2 && areOrdered(problem.settings.limits)) tradePlaces(centres, run.k, random);
    else if (trials > 0 && point >= 0) centres.set(problem.centresAt([point]), random.below(run.k) * dimensions);
    setCentres(problem, run, centres);
    if (trials === 0) yield* arrangeCentres(problem, run);
    const trial = yield* descend(problem, run, { maxIterations: DEFAULT_MAX_ITERATIONS });
    iterations += trial.iterations;
    failures++;
    if (trial.inertia < best.inertia && !run.lloyd.keepEmpty) {
      best = trial;
      clustering = yield* readClustering(problem, run, best);
      failures = 0;
    }
    const spent = Math.max((run.lloyd.work - firstWork) / work, failures / maxStagnation);
    onStep(best, spent);
    stoppedBy = job.interruption() ?? (failures >= maxStagnation ? "maxStagnation" : spent >= 1 ? "budget" : undefined);
  }
  return { ...clustering, iterations, stoppedBy };
}
