// `discover`: prepares the data, finds the groups of a sample, labels the other rows by it, and describes the groups.

import type { Matrix } from "../core/input/matrix.js";
import { BOOLEAN, type Rules, readOptions, wholeNumber } from "../core/input/options.js";
import type { MetricName } from "../core/metrics/types.js";
import { checkK } from "../core/options.js";
import { DENSITY_RULES, reporterOf } from "../density/run.js";
import { spaced } from "../math/sampling.js";
import { partOf } from "../neighbors/monitor.js";
import { type Job, runAsync, runSync, type Steps } from "../runtime/job.js";
import { asWarnings, field, type Message, say, setting } from "../runtime/message.js";
import type { TableCells } from "../tables/frame.js";
import { PREPARATION_RULES, type Prepared, prepare } from "../tables/prepare/prepare.js";
import { profileClusters } from "../tables/profile/profile.js";
import type { TableRecord } from "../tables/types.js";
import { createMatches, enterMetric } from "./classify.js";
import { extendGroups, matchRest } from "./extend.js";
import { prepareSample } from "./sample.js";
import { findGroups, type Groups } from "./select.js";
import type { Classifier, DiscoverOptions, Discovery } from "./types.js";

const RULES: Rules<DiscoverOptions> = {
  k: wholeNumber(1),
  minSize: wholeNumber(1),
  noise: BOOLEAN,
  ...PREPARATION_RULES,
  ...DENSITY_RULES,
};

/** Groups are sought in this many rows, which show one that holds a thousandth of the data. */
const SAMPLE_ROWS = 20000;
/** The same when time is already up: some tens of milliseconds of work. */
const ROWS_WHEN_STOPPED = 1000;
/** The sample has at least this many rows for each group that is asked for. */
const ROWS_PER_GROUP = 20;

/** The rows in which groups are sought, evenly spaced in an order that does not depend on the given one. */
function chooseRows(job: Job, { order, fitRows }: Prepared, k = 0): number[] {
  const isFitted = new Uint8Array(order.length).fill(+!fitRows);
  for (const row of fitRows ?? []) isFitted[row] = 1;
  const wanted = Math.max(job.interruption() ? ROWS_WHEN_STOPPED : SAMPLE_ROWS, ROWS_PER_GROUP * k);
  return spaced(
    order.filter((row) => isFitted[row]),
    wanted,
  );
}

const warnOfStop = (cause: string): Message =>
  say`the search was cut short${cause === "timeLimit" ? say` by ${setting(cause)}` : ""}, so the groups are rough and were not tested`.about(
    "cutShort",
  );

function warningsOn(
  { k, levels }: Pick<Discovery, "k" | "levels">,
  groups: Groups,
  options: DiscoverOptions,
): Message[] {
  const asked = options.k;
  if (asked && k < asked) {
    const reason =
      groups.labels.length < asked
        ? "the data has no more distinct rows"
        : say`the others fell below ${setting("minSize")}`;
    return [say`found ${k} of the ${asked} groups that ${setting("k")} asks for: ${reason}`];
  }
  if (asked) {
    return asked > 1 && !groups.isSupported
      ? [say`the data shows no groups of its own; ${setting("k")} made these`]
      : [];
  }
  if (k > 1) return [];
  const reason =
    groups.isSupported && options.minSize
      ? say`no other reaches ${setting("minSize")}`
      : say`no gap or valley is deeper than chance would make`;
  const advice = say`${levels.length ? say`See ${field("levels")}, or give` : "Give"} ${setting("k")} to divide them`;
  return [say`the rows are one group: ${reason}. ${advice}`.about("oneGroup", reason)];
}

function* discoverSteps(job: Job, data: unknown, options: DiscoverOptions): Steps<Discovery> {
  const { k, noise } = options;
  const report = reporterOf(job, options);
  report(0);
  const prepared = yield* prepare(job, data, options);
  const { points, transform, resolution, preparation } = prepared;
  const metric = prepared.metric as MetricName;
  if (k) checkK(k, points.rows);
  const rowsAt = yield* enterMetric(job, points, metric);
  const chosen = chooseRows(job, prepared, k);
  // Roughly the shares of the time: the search dominates until most rows are outside the sample.
  const searched = 0.3 + (0.65 * chosen.length) / points.rows;
  report(0.1);
  const sample = yield* prepareSample(job, rowsAt(chosen), metric, resolution, transform.width > 0);
  report(searched / 2);
  const groups = yield* findGroups(job, sample, metric, {
    k,
    isTable: transform.width === 0 && metric !== "cosine" && !transform.features.some(({ type }) => type === "vector"),
    minSize: options.minSize && (options.minSize * chosen.length) / points.rows,
    report: partOf(report, searched / 2, searched),
  });

  const { projection, references } = sample;
  const classifier: Classifier = { metric, transform, references, labels: groups.labels, reaches: groups.reaches };
  if (projection) classifier.projection = projection;
  if (noise) classifier.outliers = groups.isOutlier;
  const matches = createMatches(points.rows);
  for (const [reference, places] of sample.places.entries()) {
    for (const place of places) matches.references[chosen[place]] = reference;
  }
  yield* matchRest(job, classifier, rowsAt, matches, partOf(report, searched, 0.95));
  const stoppedBy = job.interruption() ?? "converged";
  const found = yield* extendGroups(job, groups, classifier, matches);
  const clusters = yield* profileClusters(job, prepared, found.labels, found.strength);
  report(1);
  const isWhole = stoppedBy === "converged";
  const doubts = isWhole ? warningsOn(found, groups, options) : [warnOfStop(stoppedBy)];
  const warnings = asWarnings([...prepared.warnings, ...doubts]);
  const structure = groups.structure === "clear" && !(isWhole && prepared.isLinked) ? "weak" : groups.structure;
  return { ...found, structure, clusters, preparation, metric, stoppedBy, warnings };
}

/**
 * Finds the groups that are in points, embeddings, records or a `Table`, and says what they are. It needs no k, and its answer
 * may be that there is one group.
 *
 * @example
 * const { k, labels, clusters } = await discover(customers);
 */
export async function discover(
  data: Matrix | readonly TableRecord[] | TableCells,
  options?: DiscoverOptions,
): Promise<Discovery> {
  const checked = readOptions("discover", options, RULES);
  return runAsync(checked, (job) => discoverSteps(job, data, checked));
}

/** {@link discover} on the calling thread alone, with the same result. */
export function discoverSync(data: Matrix | readonly TableRecord[] | TableCells, options?: DiscoverOptions): Discovery {
  const checked = readOptions("discover", options, RULES);
  return runSync(checked, (job) => discoverSteps(job, data, checked));
}
