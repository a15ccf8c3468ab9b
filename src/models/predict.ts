import { badOption } from "../core/input/invalid.js";
import type { Matrix } from "../core/input/matrix.js";
import { type Rules, readOptions } from "../core/input/options.js";
import type { SparseMatrix } from "../core/input/sparse.js";
import { COMMON_RULES } from "../core/options.js";
import type { Model } from "../core/types.js";
import { classify } from "../discover/classify.js";
import type { DiscoveredModel } from "../discover/types.js";
import type { LimitOptions } from "../kmeans/limits/limits.js";
import { nearestCentroids } from "../kmeans/nearest.js";
import { runSync } from "../runtime/job.js";
import type { TableRecord } from "../tables/types.js";
import { isDiscovered, readClassifier } from "./discovered.js";

const RULES: Rules<LimitOptions> = { minSize: COMMON_RULES.minSize, maxSize: COMMON_RULES.maxSize };

/**
 * Labels new rows. With any clustering as the model, a row gets the number of its nearest centroid, the lowest on a
 * tie, and `minSize` or `maxSize` gives the cheapest labels that keep those limits among these rows. With the result
 * of `discover`, rows or records are prepared as the fitted ones were, and join the group of the nearest of those.
 *
 * @example
 * const labels = predict(await cluster(points, 5), newPoints);
 */
export function predict(
  model: Model | DiscoveredModel,
  data: Matrix | SparseMatrix | readonly TableRecord[],
  limits?: LimitOptions,
): Int32Array {
  const checked = readOptions("predict", limits, RULES);
  if (!isDiscovered(model)) return nearestCentroids(model, data as Matrix, checked);
  const [limit] = Object.entries(checked).find(([, value]) => value !== undefined) ?? [];
  if (limit) throw badOption(`${limit} needs a model with centroids; this one is from discover`);
  const classifier = readClassifier(model);
  return runSync({}, (job) => classify(job, classifier, data));
}
