import { readOptionsFor } from "../core/input/implied.js";
import type { Matrix } from "../core/input/matrix.js";
import { type Rules, SEED, wholeNumber } from "../core/input/options.js";
import { checkScale, readPoints } from "../core/input/points.js";
import { copyForMetric, enterSpace } from "../core/metrics/space.js";
import { METRIC_NAME } from "../core/options.js";
import type { MetricName } from "../core/types.js";
import { Random } from "../math/random.js";
import { copyRows, sampleRows } from "../math/sampling.js";
import { runSync } from "../runtime/job.js";
import { checkClusterCount } from "./dispersion.js";
import { type Labels, readLabels } from "./labels.js";
import { meanSilhouette } from "./mean-silhouette.js";

/** Options of {@link silhouette}. */
export interface SilhouetteOptions {
  /** The distance, `"euclidean"` by default. */
  metric?: MetricName;
  /** Scores only this many random rows, against one another. The default is all of them. */
  sampleSize?: number;
  /** Selects the sample. The default is 0. */
  seed?: number;
}

const RULES: Rules<SilhouetteOptions> = { metric: METRIC_NAME, sampleSize: wholeNumber(3), seed: SEED };

/**
 * The mean silhouette, from -1 to 1: how much nearer rows are to their own cluster than to the next. Higher is better.
 * The time grows with the square of the rows, so give large data a `sampleSize`.
 */
export function silhouette(data: Matrix, labels: Labels, options?: SilhouetteOptions): number {
  const { metric = "euclidean", sampleSize = Infinity, seed = 0 } = readOptionsFor(data, "silhouette", options, RULES);
  return runSync({}, function* (job) {
    const source = readPoints(data);
    let numbered = readLabels(labels, "labels", source.rows);
    let points = yield* enterSpace(job, copyForMetric(job, source, metric), metric, source.name);
    checkScale(points);
    if (sampleSize < source.rows) {
      const rows = yield* sampleRows(job, points, sampleSize, new Random(seed));
      const sampled = rows.map((row) => labels[row]);
      points = copyRows(job, points, rows);
      numbered = readLabels(sampled, "labels");
    }
    const k = numbered.sizes.length;
    checkClusterCount("silhouette", k, points.count);
    return yield* meanSilhouette(job, points, numbered.codes, k, metric);
  });
}
