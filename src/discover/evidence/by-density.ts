// Groups in few dimensions: reads the answer, its firmness and its levels from the evidence.

import { countsAlong, cutAfter, cutAt, type Dendrogram, type Merge } from "../../math/dendrogram.js";
import { countGroups, dropSmall, renumber, sizesOf } from "../../math/labels.js";
import { logarithm } from "../../math/logarithm.js";
import type { Job, Steps } from "../../runtime/job.js";
import { GAP_NETWORK, OVERLAP_NETWORK, THRESHOLDS } from "./calibrated.js";
import { type Fit, levelWith, type Request } from "./fit.js";
import { type Calibration, weighEvidence } from "./gather.js";
import { cutShares, linkGroups, mergeDownTo } from "./linkage.js";
import { fitMixtures } from "./mixture/search.js";
import { logOdds } from "./network.js";

export const CALIBRATION: Calibration = {
  judgeGap: (features) => logOdds(GAP_NETWORK, features),
  judgeOverlap: ({ features }) => logOdds(OVERLAP_NETWORK, features),
  ...THRESHOLDS,
};

/** Odds of 12 to 1, as their logarithm. A split so far above its threshold is clear, and one so far below is dropped. */
const MARGIN = 2.5;
/** The groups are clear if this share of them is. */
const CLEAR_SHARE = 0.8;
/** A coarser level is offered where the next merge is across this much more distance, as a logarithm, or fewer edges. */
const MIN_STEP = 0.4;
/** The networks learn little of groups under this share of the mean size, since a mistake there costs so few rows. */
const MINOR_SHARE = 0.15;
/** The sizes of the table of first splits double from here, so that 30 is among them. */
const FEWEST_ROWS = 3.75;
/** From this size, uniform clouds show chance splits of their mixtures but no gaps, or on a line only slight ones. */
const GAP_ENOUGH_ROWS = 480;
const CHANCE_GAP_ON_LINE = 1;
const COARSER_LEVELS = 2;

/** Reads the table, along a straight line between two sizes. */
function firstSplitFor(count: number, dimensions: number, table: number[][]): number {
  const heights = table[Math.min(dimensions, table.length) - 1];
  const place = Math.min(logarithm(Math.max(count / FEWEST_ROWS, 1)) / Math.LN2, heights.length - 1);
  const below = Math.min(Math.floor(place), heights.length - 2);
  return heights[below] + (place - below) * (heights[below + 1] - heights[below]);
}

/** A part that is firmly apart from the rest is split only if its own best split reaches the `least` for its size. */
function withoutChanceSplits(
  { leaves, merges }: Dendrogram,
  firm: Int32Array,
  least: (size: number) => number,
): Dendrogram {
  const partOf: number[] = [];
  for (const [row, leaf] of leaves.entries()) partOf[leaf] = firm[row];
  const needs = sizesOf(firm).map(least);
  const isInside = ({ first, second }: Merge): boolean => partOf[first] === partOf[second];
  const isSplit = needs.map(() => false);
  for (const merge of merges.filter(isInside))
    isSplit[partOf[merge.first]] ||= merge.height >= needs[partOf[merge.first]];
  const lowered = merges.map((merge) =>
    isInside(merge) && !isSplit[partOf[merge.first]] ? { ...merge, height: -1 } : merge,
  );
  return { leaves, merges: lowered.sort((left, right) => left.height - right.height) };
}

/** Takes the rows out of groups that are tiny beside the rest, unless those stand alone in the `firm` partition too. */
function withoutMinorGroups(labels: Int32Array, firm: Int32Array): Int32Array {
  const [sizes, firmSizes] = [sizesOf(labels), sizesOf(firm)];
  const least = (MINOR_SHARE * labels.length) / sizes.length;
  const isMinor = (size: number, row: number): boolean => size < least && firmSizes[firm[row]] > 2 * size;
  return renumber(labels.map((label, row) => (isMinor(sizes[label], row) ? -1 : label)));
}

/** The partitions before the largest steps in height. */
function coarserLevels(linked: Dendrogram): Int32Array[] {
  return linked.merges
    .map(({ height }, done) => ({ done, step: done ? height - linked.merges[done - 1].height : 0 }))
    .filter(({ step }) => step >= MIN_STEP)
    .sort((left, right) => right.step - left.step)
    .slice(0, COARSER_LEVELS)
    .map(({ done }) => cutAfter(linked, done));
}

/** Of the partitions into k that each kind of evidence offers, the one with the least normalised cut. */
function* groupInto(job: Job, request: Request, k: number, found: Int32Array, trees: Dendrogram[]): Steps<Int32Array> {
  const { rows, graph, minSize } = request;
  const candidates = [yield* mergeDownTo(job, rows, graph, found, k)];
  for (const tree of trees) {
    const merges = countsAlong(tree, minSize).lastIndexOf(k);
    if (merges >= 0) candidates.push(dropSmall(cutAfter(tree, merges), minSize));
  }
  for (const { labels } of yield* fitMixtures(job, rows, k)) candidates.push(renumber(labels));
  const whole = candidates.filter((labels) => countGroups(labels) === k);
  if (whole.length === 0) return candidates[0];
  const cuts = whole.map((labels) => cutShares(graph, labels).normalized);
  return whole[cuts.indexOf(Math.min(...cuts))];
}

export function* groupByDensity(job: Job, request: Request, calibration = CALIBRATION): Steps<Fit> {
  const { rows, graph, minSize, k } = request;
  const firstSplit = firstSplitFor(rows.count, rows.dimensions, calibration.firstSplit);
  // A gap that is too shallow to be the first split must not keep a mixture from making it.
  const firmGap = Math.max(calibration.firmGap, firstSplit);
  const { both, gaps } = yield* weighEvidence(job, request, { ...calibration, firmGap });
  const at = (height: number): Int32Array => dropSmall(cutAt(both, height), minSize);
  const firm = cutAt(both, calibration.firmGap);
  const least = (size: number): number =>
    calibration.laterSplit * firstSplitFor(size, rows.dimensions, calibration.firstSplit);
  const likely = withoutMinorGroups(dropSmall(cutAt(withoutChanceSplits(both, firm, least), 0), minSize), firm);
  const byGaps = dropSmall(cutAt(gaps, rows.dimensions > 1 ? 0 : CHANCE_GAP_ON_LINE), minSize);
  const hasGroups = countGroups(at(rows.count >= GAP_ENOUGH_ROWS && countGroups(byGaps) > 1 ? 0 : firstSplit)) > 1;
  const found = hasGroups ? likely : new Int32Array(rows.count);
  const clear = at(Math.max(MARGIN, firstSplit));
  const coarser = coarserLevels(yield* linkGroups(job, rows, graph, found));
  const levels = [likely, ...coarser, clear, at(0), at(-MARGIN)];
  const labels = k ? (levelWith(levels, k) ?? (yield* groupInto(job, request, k, found, [both, gaps]))) : found;
  const isClear = countGroups(clear) >= CLEAR_SHARE * countGroups(labels);
  return { labels, structure: hasGroups ? (isClear ? "clear" : "weak") : "none", levels };
}
