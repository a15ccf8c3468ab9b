import type { Random } from "../../math/random.js";
import type { Steps } from "../../runtime/job.js";
import { breathDepth, breathe } from "../breathing.js";
import { descend, type Solution } from "../lloyd.js";
import type { Problem } from "../problem.js";
import { createRun } from "../run.js";
import { seed } from "../seeding.js";

const ITERATIONS = 20;
/** The work that breathing may take, as a multiple of the run before it. */
const BREATHING_RUNS = 12;

/**
 * One good founder, from greedy k-means++ and breathing with all threads on it. Random founders need hundreds of
 * generations to get as far, which a search with a time limit may not have.
 */
export function* headStart(
  problem: Problem,
  k: number,
  random: Random,
  onStep: (best: Solution) => void,
): Steps<Solution> {
  const { job } = problem;
  const mark = job.mark();
  const run = createRun(problem, k + breathDepth(k), job.threads);
  yield* seed(problem, run, k, "k-means++", random);
  const first = yield* descend(problem, run, { maxIterations: ITERATIONS });
  onStep(first);
  const best = yield* breathe(problem, run, first, BREATHING_RUNS * run.lloyd.work, onStep);
  job.rewind(mark);
  return best;
}
