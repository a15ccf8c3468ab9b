// Finds the groups of a sample, and carries them over from the rows that were fitted to the distinct rows.

import type { MetricName } from "../core/metrics/types.js";
import { wardCost } from "../hierarchical/ward.js";
import { joinGroups } from "../math/disjoint-sets.js";
import { countGroups, dropSmall, membersOf, sizesOf } from "../math/labels.js";
import { meansOf, type Rows } from "../math/rows.js";
import { sum } from "../math/statistics.js";
import type { Job, Steps } from "../runtime/job.js";
import { fillLabels, normOf } from "./classify.js";
import { splitUpTo } from "./evidence/bisect.js";
import { groupByCommunities } from "./evidence/by-communities.js";
import { groupByDensity } from "./evidence/by-density.js";
import type { Fit, Request } from "./evidence/fit.js";
import type { Sample } from "./sample.js";
import { type Firmness, measureFirmness } from "./strength.js";

export interface Groups extends Fit, Firmness {
  /** Whether the data shows any groups of itself, which it need not when k is given. */
  isSupported: boolean;
}

/** The fewest rows that can be two groups, each with a spread. */
const MIN_ROWS = 4;
/** In many dimensions rows do not clump by chance, so a few that are close together are a group at any size of data. */
const WIDE_MIN_SIZE = 4;

/**
 * The least size at which a clump is more than chance: the least m with m³ ≥ n / 5, and at least 2. That is 2 up to
 * 40 rows, 6 at 1,000 and 16 at 20,000, which clears the clumps in the tails of the generated clouds.
 */
export function defaultMinSize(count: number): number {
  let size = 2;
  while (5 * size * size * size < count) size++;
  return size;
}

/** Each reference takes the commonest label of the rows that stand for it. */
function commonestLabels(copies: number[][], labels: Int32Array): Int32Array {
  return Int32Array.from(copies, (rows) => {
    if (rows.length === 1) return labels[rows[0]];
    const sizes = sizesOf(Int32Array.from(rows, (row) => labels[row]));
    return sizes.indexOf(Math.max(...sizes));
  });
}

/** Joins groups that have less sum of squares between them than an axis of noise offers by chance. */
function joinWithinNoise(rows: Rows, labels: Int32Array, noise: number): Int32Array {
  const [means, sizes] = [meansOf(rows, membersOf(labels)), sizesOf(labels)];
  const pairs: [number, number][] = [];
  for (let one = 0; one < sizes.length; one++) {
    for (let other = 0; other < one; other++) if (wardCost(means, sizes, one, other) <= noise) pairs.push([one, other]);
  }
  return joinGroups(labels, pairs);
}

/** The results are for the references. `minSize` counts the sample's given rows, copies included. */
export function* findGroups(
  job: Job,
  sample: Sample,
  metric: MetricName,
  { k, minSize, isTable, report }: Pick<Request, "k" | "isTable" | "report"> & { minSize: number | undefined },
): Steps<Groups> {
  const { references, rows, sources, graph } = sample;
  const weights = sample.places.map(({ length }) => length);
  const copies = membersOf(sources);
  const norm = normOf(metric, sample.projection);
  const perRow = rows.count / sum(weights);
  const most = sample.isWide && !isTable ? WIDE_MIN_SIZE : Infinity;
  const usual = Math.min(defaultMinSize(rows.count), most, k ? Math.ceil(rows.count / (4 * k)) : Infinity);
  const request = {
    rows,
    graph,
    k: k && Math.min(k, references.count),
    isTable,
    report,
    minSize: minSize === undefined ? usual : Math.max(minSize * perRow, k ? 1 : 2),
  };
  let fit: Fit = { labels: new Int32Array(rows.count), structure: "none", levels: [] };
  if (rows.count >= MIN_ROWS && references.count > 1) {
    fit = yield* (sample.isWide ? groupByCommunities : groupByDensity)(job, request);
    if (sample.noise && !k) fit.labels = joinWithinNoise(rows, fit.labels, sample.noise);
  }

  const complete = (labels: Int32Array): Steps<Int32Array> =>
    fillLabels(job, references, dropSmall(labels, minSize ?? 1, weights), norm);
  const carryOver = (labels: Int32Array): Steps<Int32Array> => complete(commonestLabels(copies, labels));
  let labels = yield* carryOver(fit.labels);
  if (k && countGroups(labels) < k) labels = yield* complete(yield* splitUpTo(job, references, labels, k));
  const levels: Int32Array[] = [];
  const seen = new Set([1, countGroups(labels)]);
  for (const level of fit.levels) {
    if (seen.has(countGroups(level))) continue;
    const carried = yield* carryOver(level);
    if (!seen.has(countGroups(carried))) levels.push(carried);
    seen.add(countGroups(carried));
  }
  levels.sort((left, right) => countGroups(left) - countGroups(right));
  // "none" goes with one group, and only with one, whatever k or minSize made of the evidence.
  const structure = countGroups(labels) < 2 ? "none" : fit.structure === "clear" ? "clear" : "weak";
  const { strength, isOutlier, reaches } = measureFirmness(
    graph,
    sources.map((source) => labels[source]),
  );
  return {
    labels,
    structure,
    isSupported: fit.structure !== "none",
    levels,
    strength: Float64Array.from(copies, (own) => own.reduce((sum, row) => sum + strength[row], 0) / own.length),
    isOutlier: Uint8Array.from(copies, (own) => +own.every((row) => isOutlier[row])),
    reaches: reaches.map((reach) => Math.max(reach, sample.tolerance)),
  };
}
