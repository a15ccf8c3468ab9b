import { badOption } from "../../core/input/invalid.js";
import { oneOf, type Rules, wholeNumber } from "../../core/input/options.js";
import { checkKBounds } from "../../core/options.js";
import type { Candidate, ClusterOptions } from "../../core/types.js";
import { runSync } from "../../runtime/job.js";
import { type Message, option, say } from "../../runtime/message.js";
import { infeasible, unpackable } from "../limits/limits.js";
import { pack } from "../limits/packing.js";
import { countingProof, type Loads, readLoads } from "../loads.js";

export const AUTO_RULES: Rules<Pick<ClusterOptions, "minK" | "maxK" | "criterion">> = {
  minK: /* @__PURE__ */ wholeNumber(1),
  maxK: /* @__PURE__ */ wholeNumber(1),
  criterion: /* @__PURE__ */ oneOf("valleys", "bic", "calinski-harabasz", "silhouette", "elbow"),
};

/** The values of k that may be chosen, and the option that set each end, if one did. */
export interface Range {
  least: number;
  most: number;
  /** Whether the caller gave `maxK`, so that the range is not left to widen by itself. */
  isGiven: boolean;
  leastOption?: "minK" | "maxSize" | "maxWeight";
  mostOption?: "maxK" | "minSize" | "minWeight";
}

/** The range widens by itself no further than this. */
const WIDEST = 1000;

/** A score that keeps rising is noisy, so its best k may fall short of the last by this factor. */
const NEAR_END = 0.9;

/** The k nearest to `from`, on the way to `to`, at which a packing is found. Its steps double, and then halve. */
function nearestPackable(limits: Loads, from: number, to: number): number | undefined {
  const direction = Math.sign(to - from);
  const isPackable = (steps: number): boolean => {
    const k = from + direction * steps;
    return (
      !countingProof(limits, k) && typeof runSync({}, () => pack({ weights: limits.weights, k, limits })) === "object"
    );
  };
  let [failed, found] = [-1, 0];
  for (const last = Math.abs(to - from); !isPackable(found); found = Math.min(2 * found + 1, last)) {
    if (found === last) return;
    failed = found;
  }
  while (found - failed > 1) {
    const middle = (failed + found) >> 1;
    if (isPackable(middle)) found = middle;
    else failed = middle;
  }
  return from + direction * found;
}

/** Narrows a range to the values of k at which the rows can be packed. */
function narrow(range: Range, loads: Loads): void {
  const { total, weights } = loads;
  const [minWeight, maxWeight, minSize, maxSize] = [
    loads.minWeight,
    loads.maxWeight,
    loads.minSize,
    loads.maxSize,
  ] as number[];
  const fewest = Math.max(range.least, Math.ceil(total / maxWeight), Math.ceil(weights.length / maxSize));
  const most = Math.min(range.most, Math.floor(total / minWeight), Math.floor(weights.length / minSize));
  const least = fewest <= most && nearestPackable(loads, fewest, most);
  const counts = `${range.least} to ${range.most}`;
  if (!least) throw unpackable(loads, counts, countingProof(loads, Math.max(Math.min(fewest, range.most), 1)));
  if (least > range.least) Object.assign(range, { least, leastOption: "maxWeight" });
  // The range seldom widens as far as a large `most`, and packing that many clusters is slow.
  const last = minWeight && most <= WIDEST ? (nearestPackable(loads, most, least) as number) : most;
  if (last < range.most) Object.assign(range, { most: last, mostOption: "minWeight" });
}

export function readRange(options: ClusterOptions, rows: number): Range {
  const { minK = 1, maxK, metric } = options;
  // This refuses a list of limits, so each is one number.
  const loads = readLoads(options, rows);
  const [minSize, maxSize] = [options.minSize ?? 1, options.maxSize ?? Infinity] as number[];
  if (typeof metric === "function") {
    throw badOption('k must be a number when metric is a function, since the criteria cannot use it; received "auto"');
  }
  checkKBounds(minK, maxK, rows);
  const fewest = Math.ceil(rows / maxSize);
  const range: Range = {
    least: Math.max(minK, fewest),
    most: Math.floor(rows / Math.max(minSize, 1)),
    isGiven: maxK !== undefined,
  };
  if (range.least > 1) range.leastOption = fewest > minK ? "maxSize" : "minK";
  if (minSize > 1) range.mostOption = "minSize";
  if (maxK && maxK <= range.most) Object.assign(range, { most: maxK, mostOption: "maxK" });
  if (loads && range.least <= range.most) {
    narrow(range, loads);
    // The limits are read again once k is chosen, by when the caller may have changed its own array.
    options[options.loads ? "loads" : "weights"] &&= loads.weights;
  }
  const widest = Math.max(WIDEST, 2 * range.least);
  if (!maxK && range.most > widest) Object.assign(range, { most: widest, mostOption: "maxK" });
  if (range.least <= range.most) return range;
  const needs = `${range.leastOption ?? "the data"} needs k to be at least ${range.least}`;
  throw infeasible(`no k suits ${rows} rows: ${needs}, and ${range.mostOption} allows at most ${range.most}`);
}

/** The warning for a k at the edge of what was allowed or tried. */
export function edgeWarning(
  { least, most, isGiven, leastOption, mostOption }: Range,
  k: number,
  tried: Candidate[],
): Message[] {
  if (k === most && mostOption)
    return [say`k is ${k}, the largest that ${option(mostOption)} allows; a larger k may fit better`];
  if (k === least && leastOption) {
    return [say`k is ${k}, the smallest that ${option(leastOption)} allows; a smaller k may fit better`];
  }
  const last = tried[tried.length - 1].k;
  if (k <= 2 || k < NEAR_END * last || (isGiven && k < last)) return [];
  return [
    say`k is ${k}, and the search ended at ${last}; ${option("maxK")} can go further, or hold back a score that rises with k`,
  ];
}
