// What `hdbscan` and `dbscan` share: reading the points, reporting progress, ending early, and numbering clusters.

import type { Matrix } from "../core/input/matrix.js";
import type { Rules } from "../core/input/options.js";
import { checkScale, readPoints } from "../core/input/points.js";
import { copyForMetric, enterSpace } from "../core/metrics/space.js";
import { COMMON_RULES, METRIC_NAME } from "../core/options.js";
import { renumberInPlace } from "../math/labels.js";
import { type Monitor, partOf, unlessInterrupted } from "../neighbors/monitor.js";
import type { Points } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { asWarnings, type Message, option, say } from "../runtime/message.js";
import type { DensityClustering, DensityOptions } from "./types.js";

export const NOISE = -1;
/** The index takes five i32 for each row even if all are equal, so a job without that room is refused at once. */
const LEAST_ROW_BYTES = 20;

const { seed, threads, signal, stopSignal, timeLimit, onProgress } = COMMON_RULES;
export const DENSITY_RULES: Rules<DensityOptions> = {
  metric: METRIC_NAME,
  seed,
  threads,
  signal,
  stopSignal,
  timeLimit,
  onProgress,
};

export function reporterOf(job: Job, { onProgress }: Pick<DensityOptions, "onProgress">): Monitor {
  let step = 0;
  let reported = -1;
  return (fraction) => {
    const hundredths = Math.floor(100 * fraction);
    if (hundredths <= reported) return;
    reported = hundredths;
    onProgress?.({ step: step++, fraction, threads: 1 + job.helpers.size });
  };
}

/** Runs a method that labels points in any numbering. `whyNoise` explains a result that has no cluster. */
export function* runDensityMethod(
  job: Job,
  data: Matrix,
  options: DensityOptions,
  method: (points: Points, monitor: Monitor) => Steps<Int32Array>,
  whyNoise: (rows: number) => Message,
): Steps<DensityClustering> {
  const { metric = "euclidean" } = options;
  const source = readPoints(data);
  job.heap.ensureRoom(source.rows * (source.columns * (source.single ? 4 : 8) + LEAST_ROW_BYTES));
  const points = yield* enterSpace(job, copyForMetric(job, source, metric), metric, source.name);
  checkScale(points);
  const report = reporterOf(job, options);
  const found = yield* unlessInterrupted(job, (monitor) => method(points, monitor), partOf(report, 0, 0.99));
  const stoppedBy = (found ? undefined : job.interruption()) ?? "converged";
  const labels = found ?? new Int32Array(source.rows).fill(NOISE);
  if (found) report(1);
  const sizes = yield* renumberInPlace(job, labels);
  const reason =
    stoppedBy === "converged"
      ? whyNoise(source.rows)
      : say`${stoppedBy === "timeLimit" ? option(stoppedBy) : stoppedBy} ended the call before any cluster was known`;
  return {
    k: sizes.length,
    labels,
    sizes,
    stoppedBy,
    warnings: asWarnings(sizes.length ? [] : [say`every row is noise: ${reason}`]),
  };
}
