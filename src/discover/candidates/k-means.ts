// Divisions about centres, which need no valley. The rows are few and k is small, so Lloyd's algorithm from greedy
// k-means++ will do, and `discover` carries none of the code for large problems, limits or results.

import { asSource } from "../../core/input/matrix.js";
import { DEFAULT_MAX_ITERATIONS } from "../../kmeans/driver.js";
import { descend } from "../../kmeans/lloyd.js";
import { loadProblem, type Problem } from "../../kmeans/problem.js";
import { createRun, setCentres } from "../../kmeans/run.js";
import { evenSampler, QuantizedTrials, randomRows, spreadCentres } from "../../kmeans/seeding.js";
import { renumber } from "../../math/labels.js";
import { Random } from "../../math/random.js";
import type { Rows } from "../../math/rows.js";
import type { Job, Steps } from "../../runtime/job.js";

/** The most runs for each k, and the most iterations of each. */
interface Effort {
  restarts?: number;
  maxIterations?: number;
}

/** The runs for each k share this many values. Two near optima are told apart by about ten runs. */
const RESTARTS = { values: 2 ** 21, least: 2, most: 16 };
/** A row takes about as long as this many values, however few it has. */
const LEAST_ROW_VALUES = 16;

function* bestOfRuns(problem: Problem, k: number, restarts: number, maxIterations: number): Steps<Int32Array> {
  const { job, count } = problem;
  let best = { labels: new Int32Array(0) as Int32Array, inertia: Infinity };
  for (let restart = 0; restart === 0 || (restart < restarts && !job.interruption()); restart++) {
    const mark = job.mark();
    const run = createRun(problem, k, job.threads);
    const random = new Random(0, restart);
    setCentres(problem, run, problem.centresAt(randomRows(evenSampler(count), k, random)));
    yield* spreadCentres(job, run, k, new QuantizedTrials(job, run), random);
    const { inertia } = yield* descend(problem, run, { maxIterations });
    if (inertia < best.inertia) best = { labels: renumber(job.i32(run.labels, count)), inertia };
    job.rewind(mark);
  }
  return best.labels;
}

/** `rows` are standardised. There is a partition for the first of the `counts`, and for the others while there is time. */
export function* divideByKMeans(
  job: Job,
  { count, values }: Rows,
  counts: number[],
  effort: Effort = {},
): Steps<Int32Array[]> {
  const { restarts = RESTARTS.most, maxIterations = DEFAULT_MAX_ITERATIONS } = effort;
  const affordable = Math.max(
    Math.floor(RESTARTS.values / Math.max(values.length, LEAST_ROW_VALUES * count)),
    RESTARTS.least,
  );
  const mark = job.mark();
  const problem = yield* loadProblem(job, asSource(values, count), {});
  const partitions: Int32Array[] = [];
  for (const k of counts) {
    const distinct = yield* problem.distinctRows(k);
    partitions.push(yield* bestOfRuns(problem, distinct.length, Math.min(restarts, affordable), maxIterations));
    if (job.interruption()) break;
  }
  job.rewind(mark);
  return partitions;
}
