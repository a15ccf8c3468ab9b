// `cluster(data, "auto")`: chooses k on a sample, then clusters all the rows at that k.

import type { MatrixSource } from "../../core/input/matrix.js";
import { quantizePoints } from "../../core/metrics/quantized.js";
import { objectiveOf } from "../../core/metrics/space.js";
import type { Clustering, ClusterOptions, Progress } from "../../core/types.js";
import { Random } from "../../math/random.js";
import { copyRows, sampleRows } from "../../math/sampling.js";
import type { Job, Steps } from "../../runtime/job.js";
import { asWarnings } from "../../runtime/message.js";
import { DirectSteps } from "../direct/steps.js";
import { DEFAULT_MAX_ITERATIONS } from "../driver.js";
import { descend } from "../lloyd.js";
import { readLimits } from "../loads.js";
import { loadProblem, Problem, relax } from "../problem.js";
import { readClustering } from "../result.js";
import { createRun, setCentres } from "../run.js";
import { bestClustering } from "../search/best.js";
import { edgeWarning, type Range, readRange } from "./range.js";
import { sweep, type Trial } from "./sweep.js";

/** These limit work only: each k that is tried costs a few passes over the sample. */
const SAMPLE_VALUES = 2e6;
const MIN_SAMPLE_ROWS = 8000;
const MAX_SAMPLE_ROWS = 30000;
/** An empty valley beside m rows is about √m standard errors deep, so this is well over what one needs. */
const SAMPLE_ROWS_PER_CLUSTER = 30;
/** The random stream of the choice. Those of the clustering itself are 0 and 1. */
const STREAM = 2;

function sampleSizeFor(dimensions: number, { least, most, isGiven }: Range): number {
  const usual = Math.min(Math.max(Math.floor(SAMPLE_VALUES / dimensions), MIN_SAMPLE_ROWS), MAX_SAMPLE_ROWS);
  return Math.max(usual, SAMPLE_ROWS_PER_CLUSTER * (isGiven ? most : least));
}

/** Runs the sweep, and scales its errors from the sample up to the whole. It is the first half of the progress. */
function* chooseK(
  whole: Problem,
  range: Range,
  { criterion = "valleys", seed = 0 }: ClusterOptions,
): Steps<{ k: number; trials: Trial[] }> {
  const { job } = whole;
  const { onProgress } = whole.settings;
  const mark = job.mark();
  const random = new Random(seed, STREAM);
  const rows = yield* sampleRows(job, whole.points, sampleSizeFor(whole.dimensions, range), random);
  const points = rows.length < whole.count ? copyRows(job, whole.points, rows) : whole.points;
  const quantized = points === whole.points ? whole.quantized : yield* quantizePoints(job, points, points.magnitude);
  const scale = whole.points.totalWeight / points.totalWeight;
  const listener =
    onProgress &&
    ((state: Progress) => onProgress({ ...state, objective: scale * state.objective, fraction: state.fraction / 2 }));
  const { metric } = relax(whole);
  const sample = new Problem(job, points, quantized, { metric, onProgress: listener });
  const chosen = yield* sweep(sample, criterion, range, random);
  job.rewind(mark);
  for (const trial of chosen.trials) trial.inertia = objectiveOf(scale * trial.inertia, metric);
  return chosen;
}

/** The better of `cluster` at that k and, where it has a chance, a run from the centres that the sweep found. */
function* finish(problem: Problem, k: number, trial: Trial | undefined, options: ClusterOptions): Steps<Clustering> {
  const { job } = problem;
  const cold = trial && job.interruption() ? undefined : yield* bestClustering(problem, k, options);
  if (cold && (!trial || (cold.inertia <= trial.inertia * (1 + 1e-9) && !job.interruption()))) return cold;
  const run = createRun(problem, k, job.threads);
  setCentres(problem, run, (trial as Trial).centres);
  const solution = yield* descend(problem, run, { maxIterations: DEFAULT_MAX_ITERATIONS });
  const warm = yield* readClustering(problem, run, solution);
  const best = cold && cold.inertia <= warm.inertia ? cold : warm;
  return { ...best, stoppedBy: job.interruption() ?? best.stoppedBy };
}

export function* autoClustering(job: Job, source: MatrixSource, options: ClusterOptions): Steps<Clustering> {
  const { criterion = "valleys", onProgress } = options;
  const range = readRange(options, source.rows);
  let step = 0;
  const listener = onProgress && ((state: Progress) => onProgress({ ...state, step: step++ }));
  const whole = yield* loadProblem(job, source, { ...options, onProgress: listener }, { Direct: DirectSteps });
  const { k, trials } = yield* chooseK(whole, range, options);
  const secondHalf = listener && ((state: Progress) => listener({ ...state, fraction: (1 + state.fraction) / 2 }));
  const limits = readLimits(options, source.rows, k);
  const problem = whole.with({ metric: whole.metric, limits, onProgress: secondHalf });
  const chosen = trials.find((trial) => trial.k === k);
  const result = yield* finish(problem, k, chosen, options);
  const candidates = trials
    .filter((trial) => trial.k >= range.least && trial.k <= range.most)
    .map((trial) => ({ k: trial.k, inertia: trial.inertia, score: trial.score }));
  // No larger k can better an exact fit.
  const isExact = result.inertia === 0 && k > range.least;
  const warnings = asWarnings([...result.warnings, ...(isExact ? [] : edgeWarning(range, result.k, trials))]);
  return { ...result, warnings, criterion, candidates };
}
