// What `hdbscan` and `dbscan` share: reading the points, reporting progress, ending early, and numbering clusters.

import type { MatrixSource } from "../core/input/matrix.js";
import type { Rules } from "../core/input/options.js";
import { COMMON_RULES, METRIC_NAME } from "../core/options.js";
import { renumberInPlace } from "../math/labels.js";
import { type Input, loadInput } from "../neighbors/input.js";
import { type Monitor, partOf, reporterOf, unlessInterrupted } from "../neighbors/monitor.js";
import type { Job, Steps } from "../runtime/job.js";
import { asWarnings, type Message, option, say } from "../runtime/message.js";
import type { DensityClustering, DensityOptions, HdbscanOptions } from "./types.js";

export const NOISE = -1;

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

/** Runs a method that labels points in any numbering. `whyNoise` explains a result that has no cluster. */
export function* runDensityMethod(
  job: Job,
  source: MatrixSource,
  options: Pick<HdbscanOptions, "metric" | "onProgress">,
  method: (input: Input, monitor: Monitor) => Steps<Int32Array>,
  whyNoise: (rows: number) => Message,
): Steps<DensityClustering> {
  const input = yield* loadInput(job, source, options.metric);
  const report = reporterOf(job, options);
  const found = yield* unlessInterrupted(job, (monitor) => method(input, monitor), partOf(report, 0, 0.99));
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
