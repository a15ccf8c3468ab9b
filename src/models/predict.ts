import { badOption } from "../core/input/invalid.js";
import type { Matrix } from "../core/input/matrix.js";
import { isSparse } from "../core/input/matrix.js";
import { BOOLEAN, type Rules, readOptions } from "../core/input/options.js";
import type { SparseMatrix } from "../core/input/sparse.js";
import { COMMON_RULES } from "../core/options.js";
import type { Model } from "../core/types.js";
import { labelRows } from "../discover/label-rows.js";
import { idsOf, isDiscovered, readClassifier } from "../discover/model.js";
import type { DiscoveredModel } from "../discover/types.js";
import type { LimitOptions } from "../kmeans/limits/limits.js";
import { labelByCentroids, nearestOfSparse } from "../kmeans/nearest.js";
import { sizesOf } from "../math/labels.js";
import { runSync } from "../runtime/job.js";
import type { Words } from "../runtime/message.js";
import { asWarnings, option, say } from "../runtime/message.js";
import { centroidDistances } from "../scores/distances.js";
import type { TableCells } from "../tables/frame.js";
import type { TableRecord } from "../tables/types.js";
import { warnOfLimits } from "./passed-limits.js";

export interface PredictOptions extends LimitOptions {
  /** Gives a {@link Prediction} in place of the bare labels. */
  details?: boolean;
}

export interface Prediction {
  labels: Int32Array;
  /** What was guessed in reading the rows, and where they differ from the fitted ones. */
  warnings: string[];
}

/** What `details` gives for a model from `discover`. */
export interface GroupPrediction extends Prediction {
  /** Each row's lasting group number, or −1. */
  ids: Int32Array;
  /** From 0 to 1, as in the fit. It falls as a row lies beyond those that were fitted, and is 0 for a row with no values. */
  strength: Float64Array;
}

/** What `details` gives for a model with centroids. */
export interface CentrePrediction extends Prediction {
  /** Each row's distance to its centroid, as `centroidDistances` gives it. */
  distances: Float64Array;
}

type Rows = Matrix | SparseMatrix | readonly TableRecord[] | TableCells;

const RULES: Rules<PredictOptions> = { minSize: COMMON_RULES.minSize, maxSize: COMMON_RULES.maxSize, details: BOOLEAN };

function predictGroups(model: DiscoveredModel, data: Rows, limits: LimitOptions): GroupPrediction {
  const [limit] = Object.keys(limits);
  if (limit) throw badOption(say`${option(limit)} needs a model with centroids; this one is from discover`);
  const classifier = readClassifier(model);
  const warnings: Words[] = [];
  const [labels, strength] = runSync({}, (job) => labelRows(job, classifier, data, warnings));
  const ids = idsOf(classifier);
  return { labels, ids: labels.map((label) => ids[label] ?? -1), strength, warnings: asWarnings(warnings) };
}

/**
 * Labels new rows. With any clustering as the model, a row gets the number of its nearest centroid, the lowest on a
 * tie, and `minSize` or `maxSize` gives the cheapest labels that keep those limits among these rows. With the result
 * of `discover`, rows, records or a `Table` are prepared as the fitted ones were, and join the group of the nearest of those.
 *
 * @example
 * const labels = predict(await cluster(points, 5), newPoints);
 */
export function predict(
  model: Model | DiscoveredModel,
  data: Rows,
  options?: LimitOptions & { details?: false },
): Int32Array;
/** The labels, how well each row fits its group, and any warnings about the rows. */
export function predict(model: DiscoveredModel, data: Rows, options: LimitOptions & { details: true }): GroupPrediction;
export function predict(model: Model, data: Rows, options: LimitOptions & { details: true }): CentrePrediction;
export function predict(
  model: Model | DiscoveredModel,
  data: Rows,
  options: LimitOptions & { details: true },
): Prediction;
export function predict(model: Model | DiscoveredModel, data: Rows, options?: PredictOptions): Int32Array | Prediction;
export function predict(
  model: Model | DiscoveredModel,
  data: Rows,
  options?: PredictOptions,
): Int32Array | Prediction | CentrePrediction {
  const { details, ...limits } = readOptions("predict", options, RULES);
  if (isDiscovered(model)) {
    const found = predictGroups(model, data, limits);
    return details ? found : found.labels;
  }
  const [labels, distances] = isSparse(data)
    ? nearestOfSparse(model, data, limits)
    : [labelByCentroids(model, data as Matrix, limits)];
  if (!details) return labels;
  const warnings = asWarnings(Object.keys(limits).length > 0 ? [] : warnOfLimits(model, sizesOf(labels)));
  return { labels, distances: distances ?? centroidDistances(model, data as Matrix, labels), warnings };
}
