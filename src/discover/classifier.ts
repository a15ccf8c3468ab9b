// What is kept of a sample and its groups, to label other rows by.

import type { MetricName } from "../core/metrics/types.js";
import type { Job, Steps } from "../runtime/job.js";
import type { Prepared } from "../tables/prepare/prepare.js";
import { normOf, STRENGTH_STEPS } from "./classify.js";
import { roundToGrid } from "./grid.js";
import { SAMPLE_ROWS, type Sample } from "./sample.js";
import type { Groups } from "./select.js";
import type { Classifier } from "./types.js";
import { findCentroids } from "./wide/centroids.js";
import { calibrateReaches } from "./wide/reach.js";

/** A row's coordinates, which are f32 at a mean length of 1, repeat within this. */
const PROJECTION_ERROR = 1e-5;
/** Among fewer references, an exact search takes at most a few times as long as an inverted file. */
const LEAST_FILED = 4000;

export function* buildClassifier(
  job: Job,
  sample: Sample,
  groups: Groups,
  { transform, points, ...prepared }: Prepared,
  noise: boolean | undefined,
): Steps<Classifier> {
  const { projection, graph, isWide, isExact } = sample;
  const { labels, isOutlier } = groups;
  const metric = prepared.metric as MetricName;
  const norm = normOf(metric, projection);
  const areAlike = (first: number, second: number): boolean =>
    labels[first] === labels[second] && isOutlier[first] === isOutlier[second];
  const rounded =
    isWide && isExact && norm !== "manhattan" ? roundToGrid(sample.references, graph, areAlike) : undefined;
  const [references, moved] = rounded ?? [sample.references, 0];
  const calibrated =
    sample.goesToGraph && !job.interruption() ? yield* calibrateReaches(job, sample, groups, norm) : undefined;
  const tolerance = sample.tolerance + moved;
  const isFiled =
    points.rows > SAMPLE_ROWS &&
    references.count >= LEAST_FILED &&
    isWide &&
    norm !== "manhattan" &&
    !job.interruption();
  return {
    metric,
    transform,
    references,
    labels,
    ...(isFiled && { listCentroids: yield* findCentroids(job, references, labels) }),
    reaches: (calibrated ?? groups.reaches).map((reach) => Math.max(reach, tolerance)),
    strengths: Uint16Array.from(groups.strength, (strength) => Math.round(STRENGTH_STEPS * strength)),
    ...(projection && { projection }),
    ...(noise && { outliers: isOutlier }),
    ...(calibrated && sample.keepsAngles && { tolerance: tolerance + PROJECTION_ERROR }),
  };
}
