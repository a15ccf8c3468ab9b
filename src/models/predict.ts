import { badOption } from "../core/input/invalid.js";
import type { Matrix } from "../core/input/matrix.js";
import { BOOLEAN, type Rules, readOptions } from "../core/input/options.js";
import type { SparseMatrix } from "../core/input/sparse.js";
import { COMMON_RULES } from "../core/options.js";
import type { Model } from "../core/types.js";
import { classify } from "../discover/classify.js";
import type { DiscoveredModel } from "../discover/types.js";
import type { LimitOptions } from "../kmeans/limits/limits.js";
import { nearestCentroids } from "../kmeans/nearest.js";
import { runSync } from "../runtime/job.js";
import type { Words } from "../runtime/message.js";
import { asWarnings, option, say } from "../runtime/message.js";
import type { TableCells } from "../tables/frame.js";
import type { TableRecord } from "../tables/types.js";
import { isDiscovered, readClassifier } from "./discovered.js";

export interface PredictOptions extends LimitOptions {
  /** Gives a {@link Prediction} in place of the bare labels. */
  details?: boolean;
}

export interface Prediction {
  labels: Int32Array;
  /** What was guessed in reading the rows, and where they differ from the fitted ones. */
  warnings: string[];
}

type Rows = Matrix | SparseMatrix | readonly TableRecord[] | TableCells;

const RULES: Rules<PredictOptions> = { minSize: COMMON_RULES.minSize, maxSize: COMMON_RULES.maxSize, details: BOOLEAN };

function label(model: Model | DiscoveredModel, data: Rows, limits: LimitOptions, warnings: Words[]): Int32Array {
  if (!isDiscovered(model)) return nearestCentroids(model, data as Matrix, limits);
  const [limit] = Object.keys(limits);
  if (limit) throw badOption(say`${option(limit)} needs a model with centroids; this one is from discover`);
  const classifier = readClassifier(model);
  return runSync({}, (job) => classify(job, classifier, data, warnings));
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
/** The labels, and any warnings about the rows. */
export function predict(
  model: Model | DiscoveredModel,
  data: Rows,
  options: LimitOptions & { details: true },
): Prediction;
export function predict(model: Model | DiscoveredModel, data: Rows, options?: PredictOptions): Int32Array | Prediction;
export function predict(model: Model | DiscoveredModel, data: Rows, options?: PredictOptions): Int32Array | Prediction {
  const { details, ...limits } = readOptions("predict", options, RULES);
  const warnings: Words[] = [];
  const labels = label(model, data, limits, warnings);
  return details ? { labels, warnings: asWarnings(warnings) } : labels;
}
