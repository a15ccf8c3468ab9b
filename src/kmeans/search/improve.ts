// Improves a Euclidean solution within a work budget: breathing, Hartigan's moves, then a genetic search.

import type { Effort } from "../../core/types.js";
import type { Random } from "../../math/random.js";
import type { Steps } from "../../runtime/job.js";
import { breathDepth, breathe } from "../breathing.js";
import { DEFAULT_MAX_ITERATIONS } from "../driver.js";
import { search } from "../genetic/search.js";
import { descend, type Solution } from "../lloyd.js";
import type { Problem } from "../problem.js";
import { createRun, setCentres } from "../run.js";

/**
 * The work to spend after the first run, in cycles: `runs` times the work of that run, but at least `floor`, and at
 * most `ceiling` unless that is less than `leastRuns` times the run.
 */
interface Budget {
  runs: number;
  floor: number;
  ceiling: number;
  leastRuns: number;
  populationSize: number;
  /** The generations without a gain that end a search: this many for each centre, up to a limit. */
  patience: number;
  maxStagnation: number;
}

export type SearchEffort = Exclude<Effort, "draft">;

const BUDGETS: Record<SearchEffort, Budget> = {
  fast: { runs: 3, floor: 3e6, ceiling: 2e8, leastRuns: 0.25, populationSize: 3, patience: 2, maxStagnation: 20 },
  balanced: { runs: 60, floor: 6e7, ceiling: 3e9, leastRuns: 2, populationSize: 4, patience: 8, maxStagnation: 100 },
  best: { runs: 3000, floor: 3e9, ceiling: 1e11, leastRuns: 20, populationSize: 10, patience: 40, maxStagnation: 500 },
};

/** A search is begun only if the budget covers its founders this many times over. */
const LEAST_SEARCH = 3;
/** Hartigan's moves gain little once clusters are large, so they get this share of the budget at most. */
const REFINE_SHARE = 0.25;

function workFor({ runs, floor, ceiling, leastRuns }: Budget, runWork: number): number {
  return Math.max(Math.min(runs * runWork, ceiling), floor, leastRuns * runWork);
}

/** Improves a solution that took `runWork` to find. `onStep` gets the best so far and the share of the budget spent. */
export function* improve(
  problem: Problem,
  start: Solution,
  runWork: number,
  effort: SearchEffort,
  random: Random,
  onStep: (best: Solution, fraction: number) => void,
): Steps<Solution> {
  const { job, dimensions } = problem;
  const k = start.centres.length / dimensions;
  const { populationSize, patience, maxStagnation } = BUDGETS[effort];
  const total = workFor(BUDGETS[effort], runWork);
  const mark = job.mark();
  const run = createRun(problem, k + breathDepth(k), job.threads);
  setCentres(problem, run, start.centres);
  yield* descend(problem, run, { maxIterations: 0 });
  let best = yield* breathe(problem, run, start, (1 - REFINE_SHARE) * total, (step) =>
    onStep(step, run.lloyd.work / total),
  );
  if (!job.interruption()) {
    setCentres(problem, run, best.centres);
    const budget = Math.max(total, run.lloyd.work + REFINE_SHARE * total);
    best = yield* descend(problem, run, { maxIterations: DEFAULT_MAX_ITERATIONS, refine: true, budget });
  }
  const spent = run.lloyd.work;
  job.rewind(mark);
  onStep(best, spent / total);
  const left = total - spent;
  const iterations = start.iterations + best.iterations;
  if (job.interruption() || left < LEAST_SEARCH * populationSize * runWork) {
    return { ...best, iterations, stoppedBy: job.interruption() ?? "budget" };
  }
  const refined = best;
  const onGeneration = (step: Solution, fraction: number): void => onStep(step, (spent + fraction * left) / total);
  const settings = {
    populationSize,
    maxIterations: Infinity,
    maxStagnation: Math.min(patience * k, maxStagnation),
    budget: left,
    warmStart: best.centres,
    onGeneration,
  };
  best = yield* search(problem, k, settings, random);
  return best.inertia <= refined.inertia ? best : { ...refined, iterations, stoppedBy: best.stoppedBy };
}
