// DBSCAN (Ester, Kriegel, Sander and Xu, 1996).

import { readOptionsFor } from "../core/input/implied.js";
import type { Matrix } from "../core/input/matrix.js";
import { checkValue, NOT_NEGATIVE, type Rules, wholeNumber } from "../core/input/options.js";
import { copyWeights, readPoints } from "../core/input/points.js";
import { COMMON_RULES } from "../core/options.js";
import { connectCores } from "../neighbors/components.js";
import type { Input } from "../neighbors/input.js";
import type { Monitor } from "../neighbors/monitor.js";
import { metricOrPrecomputed } from "../neighbors/precomputed.js";
import { Points } from "../runtime/generated/kernels.js";
import { type Job, runAsync, runSync, type Steps } from "../runtime/job.js";
import { type Message, option, say } from "../runtime/message.js";
import { DENSITY_RULES, runDensityMethod } from "./run.js";
import type { DbscanClustering, DbscanOptions } from "./types.js";

const DEFAULT_MIN_SAMPLES = 5;

const rules = (): Rules<DbscanOptions> => ({
  epsilon: NOT_NEGATIVE,
  minSamples: wholeNumber(1),
  weights: COMMON_RULES.weights,
  ...DENSITY_RULES,
  metric: metricOrPrecomputed(),
});

function* dbscanSteps(job: Job, data: Matrix, options: DbscanOptions): Steps<DbscanClustering> {
  const { epsilon, minSamples = DEFAULT_MIN_SAMPLES } = options;
  const source = readPoints(data);
  const weighed = job.struct(Points, { count: source.rows });
  if (options.weights) copyWeights(job, weighed, options.weights);
  let isCore: Uint8Array | undefined;
  function* label(input: Input, monitor: Monitor): Steps<Int32Array> {
    const weights = options.weights && job.f64(weighed.weights, input.count).slice();
    const found = yield* connectCores(job, input, { radius: epsilon, minSamples, weights }, monitor);
    isCore = found.isCore;
    return found.labels;
  }
  const whyNoise = (): Message =>
    say`no row has ${minSamples} rows within ${epsilon}. Raise ${option("epsilon")} or lower ${option("minSamples")}`;
  const clustering = yield* runDensityMethod(job, source, options, label, whyNoise);
  return { ...clustering, isCore: isCore ?? new Uint8Array(source.rows) };
}

function readDbscanOptions(data: Matrix, options: DbscanOptions): DbscanOptions {
  const checked = readOptionsFor(data, "dbscan", options, rules());
  checkValue("epsilon", checked.epsilon, NOT_NEGATIVE);
  return checked;
}

/**
 * Finds clusters of any shape at one density. A core point has `minSamples` rows within `epsilon`; core points within
 * `epsilon` of each other share a cluster; any other row joins its nearest core point within `epsilon`, or is noise.
 *
 * @example
 * const { k, labels } = await dbscan(places, { epsilon: 0.5, metric: "geographic" });
 */
export async function dbscan(data: Matrix, options: DbscanOptions): Promise<DbscanClustering> {
  const checked = readDbscanOptions(data, options);
  return runAsync(checked, (job) => dbscanSteps(job, data, checked));
}

/** {@link dbscan} on the calling thread, with the same result. */
export function dbscanSync(data: Matrix, options: DbscanOptions): DbscanClustering {
  const checked = readDbscanOptions(data, options);
  return runSync(checked, (job) => dbscanSteps(job, data, checked));
}
