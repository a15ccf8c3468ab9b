// Breathing, after Fritzke: add a few centres where the error is largest, descend, take as many away where they are
// least missed, and descend again. It moves centres between regions, which Lloyd's iterations cannot.

import { viewRows } from "../core/input/points.js";
import { isSpherical } from "../core/metrics/space.js";
import { MAX_K } from "../core/options.js";
import { Ranking } from "../runtime/generated/kernels.js";
import type { Steps } from "../runtime/job.js";
import type { Descent } from "./driver.js";
import { descend, type Solution } from "./lloyd.js";
import type { Problem } from "./problem.js";
import { type Run, setCentres, viewCentres } from "./run.js";
import { TILE_LANES } from "./seeding.js";

/** A split centre's halves start this share of the way to, and away from, its farthest point. */
const SPLIT_STEP = 0.02;
/** A descent within a breath stops when an iteration gains about this share of the objective. */
const BREATH_TOLERANCE = 1e-4;
/** A breath that gains less than this share has failed. */
const LEAST_GAIN = 1e-4;
const BREATH_ITERATIONS = 100;

/** How many centres the first breath adds. A run needs room for that many more than k. */
export const breathDepth = (k: number): number => Math.min(k, MAX_K - k, Math.max(5, Math.ceil(k / 16)));

/** The clusters in the order of a kernel's values, smallest first, each with its partner. */
export function* rank(problem: Problem, run: Run, kernel: "tallyErrors" | "findMerges"): Steps<[number, number][]> {
  const { job } = problem;
  const { k } = run;
  const mark = job.mark();
  const ranking = job.struct(Ranking, { run: run.address, values: job.zeros(8 * k), partners: job.allocate(4 * k) });
  job.i32(ranking.partners, k).fill(-1);
  yield* job.run(kernel, ranking.address, kernel === "findMerges" ? Math.ceil(k / TILE_LANES) : 1, run.chunks.threads);
  const values = job.f64(ranking.values, k);
  const pairs = Array.from(job.i32(ranking.partners, k), (partner, centre): [number, number] => [centre, partner]);
  pairs.sort(([first], [second]) => values[first] - values[second]);
  job.rewind(mark);
  return pairs.filter(([, partner]) => partner >= 0);
}

/** Joins rows into centres. On the sphere they must stay unit vectors. */
function toCentres({ dimensions, metric }: Problem, rows: Float64Array[]): Float64Array {
  const centres = new Float64Array(rows.length * dimensions);
  rows.forEach((row, index) => {
    const norm = isSpherical(metric) ? Math.sqrt(row.reduce((total, value) => total + value * value, 0)) : 1;
    centres.set(norm ? row.map((value) => value / norm) : row.fill(1, 0, 1), index * dimensions);
  });
  return centres;
}

function rowsOf(problem: Problem, run: Run): Float64Array[] {
  const { dimensions } = problem;
  const centres = viewCentres(problem, run);
  return Array.from({ length: run.k }, (_, centre) => centres.slice(centre * dimensions, (centre + 1) * dimensions));
}

/** The centres of a run that has just ended, with up to `count` of the worst clusters split in two. */
export function* splitWorst(problem: Problem, run: Run, count: number): Steps<Float64Array> {
  const worst = (yield* rank(problem, run, "tallyErrors")).reverse().slice(0, count);
  const rows = rowsOf(problem, run);
  for (const [centre, farthest] of worst) {
    const point = viewRows(problem.job, problem.points, farthest);
    const row = rows[centre];
    rows.push(row.map((value, dimension) => value + SPLIT_STEP * (point[dimension] - value)));
    rows[centre] = row.map((value, dimension) => value - SPLIT_STEP * (point[dimension] - value));
  }
  return toCentres(problem, rows);
}

/** The centres of a run that has just ended, with up to `count` of the cheapest pairs merged, none of them twice. */
export function* mergeCheapest(problem: Problem, run: Run, count: number): Steps<Float64Array> {
  const pairs = yield* rank(problem, run, "findMerges");
  const { clusterWeight } = problem.job.kernels;
  const rows = rowsOf(problem, run);
  const kept = new Set<number>();
  const dropped = new Set<number>();
  for (const pair of pairs) {
    if (dropped.size === count) break;
    if (pair.some((centre) => kept.has(centre) || dropped.has(centre))) continue;
    const [first, second] = pair;
    const secondWeight = clusterWeight(run.address, second);
    const share = secondWeight / (secondWeight + clusterWeight(run.address, first)) || 0;
    rows[first] = rows[first].map((value, dimension) => value + share * (rows[second][dimension] - value));
    kept.add(first);
    dropped.add(second);
  }
  return toCentres(
    problem,
    rows.filter((_, centre) => !dropped.has(centre)),
  );
}

/**
 * Improves the solution at which a run has just ended, until breaths stop gaining or `run.lloyd.work` reaches the budget.
 * The run needs room for {@link breathDepth} more centres. `onBreath` gets the best solution after each breath.
 */
export function* breathe(
  problem: Problem,
  run: Run,
  start: Solution,
  budget: number,
  onBreath: (best: Solution) => void,
): Steps<Solution> {
  const { k } = run;
  const tolerance = (BREATH_TOLERANCE * k * start.inertia) / problem.points.totalWeight / 2;
  const descent: Descent = { maxIterations: BREATH_ITERATIONS, tolerance };
  let best = start;
  for (let depth = breathDepth(k); depth > 0 && run.lloyd.work < budget && !problem.job.interruption(); ) {
    setCentres(problem, run, yield* splitWorst(problem, run, depth));
    let trial = yield* descend(problem, run, descent);
    while (run.k > k) {
      if (problem.job.interruption()) return best;
      setCentres(problem, run, yield* mergeCheapest(problem, run, run.k - k));
      trial = yield* descend(problem, run, run.k > k ? { maxIterations: 0 } : descent);
    }
    if (trial.inertia >= best.inertia * (1 - LEAST_GAIN)) depth -= Math.ceil(depth / 5);
    if (trial.inertia < best.inertia) best = trial;
    onBreath(best);
  }
  return best;
}
