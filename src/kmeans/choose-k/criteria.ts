import type { Candidate, Criterion } from "../../core/types.js";
import type { Random } from "../../math/random.js";
import { copyRows, sampleRows } from "../../math/sampling.js";
import type { Steps } from "../../runtime/job.js";
import { schwarz, varianceRatio } from "../../scores/formulas.js";
import { meanSilhouette } from "../../scores/mean-silhouette.js";
import type { Problem } from "../problem.js";
import type { Run } from "../run.js";
import type { Range } from "./range.js";
import { type Grouping, groupCounter } from "./valleys.js";

/** Scores the clustering at which a run has just ended. It is given k = 1 first. */
export type Scorer = (run: Run) => Steps<number | Grouping> | number;

/** The cycles that one silhouette may take, which sets the size of its sample. */
const SILHOUETTE_WORK = 3e7;
/** Silhouettes lie within ±1, so the mean of this many has a standard error of at most 0.04. */
const LEAST_SILHOUETTE_ROWS = 600;

function* silhouetteScorer({ job, points, count, dimensions, metric }: Problem, random: Random): Steps<Scorer> {
  const wanted = Math.max(Math.floor(Math.sqrt(SILHOUETTE_WORK / (6 + dimensions / 2))), LEAST_SILHOUETTE_ROWS);
  const rows = yield* sampleRows(job, points, wanted, random);
  const sample = copyRows(job, points, rows);
  return (run) => {
    const labels = job.i32(run.labels, count);
    const sampled = rows.map((row) => labels[row]);
    return run.k > 1 ? meanSilhouette(job, sample, sampled, run.k, metric) : 0;
  };
}

export function* scorerFor(
  criterion: Criterion,
  problem: Problem,
  distinct: Int32Array,
  random: Random,
): Steps<Scorer> {
  const { job, count, dimensions, metric } = problem;
  // Weights are scaled to a mean of 1, so that their unit does not matter.
  const perWeight = count / problem.points.totalWeight;
  let totalError = 0;
  switch (criterion) {
    case "valleys":
      return groupCounter(problem, distinct);
    case "silhouette":
      return yield* silhouetteScorer(problem, random);
    case "bic":
      return ({ address, k, lloyd: { inertia } }) => {
        const sizes = Array.from({ length: k }, (_, centre) => perWeight * job.kernels.clusterWeight(address, centre));
        return schwarz(perWeight * inertia, sizes, metric === "geographic" ? 2 : dimensions);
      };
    case "calinski-harabasz":
      return ({ k, lloyd: { inertia } }) => {
        if (k === 1) totalError = inertia;
        return k > 1 && k < count ? varianceRatio(totalError - inertia, inertia, count, k) : 0;
      };
    case "elbow":
      // It is known only once the neighbours have been tried.
      return () => 0;
  }
}

/** The k that the scores point to. It is within the range, except that `"valleys"` may count more or fewer groups. */
export function preferredK(criterion: Criterion, rows: Candidate[], { least, most }: Range): number {
  if (criterion === "valleys") return Math.max(...rows.map(({ score }) => score));
  const sign = criterion === "bic" ? -1 : 1;
  const eligible = rows.filter(({ k }) => k >= least && k <= most && (k > 1 || criterion === "bic"));
  return eligible.reduce((best, row) => (sign * row.score > sign * best.score ? row : best), eligible[0])?.k ?? least;
}
