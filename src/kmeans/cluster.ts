import { readOptionsFor } from "../core/input/implied.js";
import { badOption } from "../core/input/invalid.js";
import { isSparse, type Matrix } from "../core/input/matrix.js";
import { oneOf, type Rules } from "../core/input/options.js";
import { readPoints } from "../core/input/points.js";
import type { SparseMatrix } from "../core/input/sparse.js";
import { COMMON_RULES, checkK } from "../core/options.js";
import type { Clustering, ClusterOptions } from "../core/types.js";
import { type Job, runAsync, runSync, type Steps } from "../runtime/job.js";
import { autoClustering } from "./choose-k/auto.js";
import { AUTO_RULES } from "./choose-k/range.js";
import { DirectSteps } from "./direct/steps.js";
import { readLimits } from "./loads.js";
import { loadProblem } from "./problem.js";
import { bestClustering } from "./search/best.js";
import { sparseClustering } from "./sparse/kmeans.js";

const rules = (): Rules<ClusterOptions> => ({
  ...COMMON_RULES,
  ...AUTO_RULES,
  effort: oneOf("draft", "fast", "balanced", "best"),
});

function* clusterSteps(
  job: Job,
  data: Matrix | SparseMatrix,
  k: number | "auto",
  options: ClusterOptions,
): Steps<Clustering> {
  const stray = Object.keys(AUTO_RULES).find((name) => name in options);
  if (stray && k !== "auto") throw badOption(`${stray} applies only when k is "auto"; received k ${k}`);
  if (isSparse(data)) return yield* sparseClustering(job, data, k, options, options.effort ?? "balanced");
  const source = readPoints(data);
  if (k === "auto") return yield* autoClustering(job, source, options);
  checkK(k, source.rows, ', or "auto"');
  const limits = readLimits(options, source.rows, k);
  const problem = yield* loadProblem(job, source, options, { limits, Direct: DirectSteps });
  return yield* bestClustering(problem, k, options);
}

/**
 * The best clustering within a work budget: a genetic search on small data, one well-refined run on large data. It is
 * never worse than `kmeans` with the same seed, `effort: "draft"` aside. With `"auto"` it chooses k as well.
 *
 * @example
 * const { labels, centroids, inertia } = await cluster(points, 5);
 * const { k, candidates } = await cluster(points, "auto");
 */
export async function cluster(
  data: Matrix | SparseMatrix,
  k: number | "auto",
  options?: ClusterOptions,
): Promise<Clustering> {
  const checked = readOptionsFor(data, "cluster", options, rules());
  return runAsync(checked, (job) => clusterSteps(job, data, k, checked));
}

/** {@link cluster} on the calling thread, with the same result. */
export function clusterSync(data: Matrix | SparseMatrix, k: number | "auto", options?: ClusterOptions): Clustering {
  const checked = readOptionsFor(data, "cluster", options, rules());
  return runSync(checked, (job) => clusterSteps(job, data, k, checked));
}
