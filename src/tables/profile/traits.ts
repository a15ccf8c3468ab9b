// How one column sets each group apart. Every effect is a difference of shares, so numbers and categories compare.

import { distinctValues, sortedSample, sum } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import { formatDate } from "../cells/dates.js";
import { compareTexts } from "../cells/text.js";
import { countCodes, toText } from "../convert.js";
import type { ScalarColumn, TextColumn } from "../frame.js";
import type { Trait } from "../types.js";

/** The rows of one group, or of the noise, and an even sample of them. */
export interface Group {
  rows: Int32Array;
  sample: number[];
}

/** Smaller differences of shares are not worth a reader's time, however sure. */
const LEAST_EFFECT = 0.2;

/** Whether an effect is large, and beyond chance: Kuiper's test at about 5%, but a clean split always counts. */
export const isTelling = (effect: number, inside: number, outside: number): boolean =>
  effect >= Math.max(LEAST_EFFECT, Math.min(1.7 * Math.sqrt(1 / inside + 1 / outside), 0.9));

/** The value that sorting would put at `rank`, by Hoare's selection. It reorders the values. */
function select(values: Float64Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[rank];
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const value = values[left];
      values[left++] = values[right];
      values[right--] = value;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank] + 0;
}

function median(values: Float64Array): number {
  const lower = select(values, (values.length - 1) >> 1);
  // The selection has put the larger values behind it.
  let upper = values[values.length >> 1];
  for (let place = values.length >> 1; place < values.length; place++) upper = Math.min(upper, values[place]);
  // Fifteen digits show the middle of 0.1 and 0.2 as 0.15.
  return lower === upper ? lower : Number((lower / 2 + upper / 2).toPrecision(15));
}

/** The lower and upper quartile of values whose median has just been selected, so that each lies in its own half. */
function quartilesAbout(values: Float64Array): number[] {
  const middle = (values.length - 1) >> 1;
  const [lower, upper] = [0.25, 0.75].map((share) => Math.round(share * (values.length - 1)));
  return [select(values.subarray(0, middle + 1), lower), select(values.subarray(middle), upper - middle)];
}

/** The number of sorted values that are at most `value`. */
function countUpTo(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Copies the values of these rows that are not missing to `target` from `start`, and returns where they end. */
function gather(values: ArrayLike<number>, rows: Int32Array, target: Float64Array, start: number): number {
  let end = start;
  for (let place = 0; place < rows.length; place++) {
    const value = values[rows[place]];
    if (!Number.isNaN(value)) target[end++] = value;
  }
  return end;
}

/**
 * For each group, its trait in a number or a date, if it has one. The effect is Kuiper's statistic against the rest.
 * `scratch` has room for the column twice. With `isRough` the figures, though not the labels, come from the samples.
 */
export function* rangeTraits(
  job: Job,
  column: ScalarColumn,
  groups: Group[],
  scratch: Float64Array,
  isRough: boolean,
): Steps<(Trait | undefined)[]> {
  const { name, values } = column;
  const isDate = column.type === "date";

  let total = 0;
  const members: Float64Array[] = [];
  const samples: Float64Array[] = [];
  for (const { rows, sample } of groups) {
    const start = total;
    total = gather(values, rows, scratch, start);
    members.push(scratch.subarray(start, total));
    samples.push(sortedSample(values, sample));
    if (job.isPauseDue()) yield;
  }
  // Each sampled value stands for its share of its group, and is counted at its place among all sampled values.
  const pooled = new Float64Array(sum(samples.map(({ length }) => length)));
  samples.reduce((start, sorted) => {
    pooled.set(sorted, start);
    return start + sorted.length;
  }, 0);
  const edges = distinctValues(pooled.sort());
  const places = samples.map((sorted) => sorted.map((value) => countUpTo(edges, value)));
  const upTo = new Float64Array(edges.length + 1);
  places.forEach((own, group) => {
    for (const place of own) upTo[place] += members[group].length / own.length;
  });
  for (let place = 1; place < upTo.length; place++) upTo[place] += upTo[place - 1];

  const traits: (Trait | undefined)[] = [];
  let overall: number | undefined;
  for (const [group, own] of places.entries()) {
    const inside = members[group].length;
    const outside = total - inside;
    const excess = (share: number, place: number): number => share - (upTo[place] - share * inside) / outside;
    let [low, high] = [0, 0];
    own.forEach((place, rank) => {
      if (place !== own[rank - 1]) high = Math.max(high, -excess(rank / own.length, place - 1));
      if (place !== own[rank + 1]) low = Math.max(low, excess((rank + 1) / own.length, place));
    });
    const effect = Math.min(low + high, 1);
    if (job.isPauseDue()) yield;
    if (!outside || !isTelling(effect, inside, outside)) continue;
    overall ??= median(isRough ? pooled : scratch.copyWithin(total, 0, total).subarray(total, 2 * total));
    const shown = (isRough ? samples : members)[group];
    const side = Math.min(low, high) > 0.4 * Math.max(low, high) ? 2 : +(high > low);
    const show = (value: number): number | string => (isDate ? formatDate(value) : value);
    traits[group] = {
      column: name,
      kind: isDate ? "date" : "number",
      label: `${(isDate ? ["early", "late", "mid-period"] : ["low", "high", "medium"])[side]} ${name}`,
      effect,
      direction: ["low", "high", "middle"][side],
      typical: show(median(shown)),
      overall: show(overall),
      range: quartilesAbout(shown).map(show),
    } as Trait;
  }
  return traits;
}

const shorten = (text: string): string => text.replace(/^(.{30}).{2,}/su, "$1…");

/** For each group, the value whose share in it most exceeds its share in the rest, if that is telling. */
export function* categoryTraits(
  job: Job,
  source: ScalarColumn | TextColumn,
  groups: Group[],
): Steps<(Trait | undefined)[]> {
  const column = yield* toText(job, source);
  const { name, codes, dictionary } = column;
  const totals = countCodes(column);
  const total = sum(totals);
  const best = (choices: Iterable<number>, score: (code: number) => number): number => {
    let found = -1;
    for (const code of choices) {
      if (found < 0 || (score(code) - score(found) || compareTexts(dictionary[found], dictionary[code])) > 0)
        found = code;
    }
    return found;
  };
  const overall = dictionary[best(totals.keys(), (code) => totals[code])];
  const counts = new Int32Array(totals.length);
  const traits: (Trait | undefined)[] = [];
  for (const [group, { rows }] of groups.entries()) {
    const present: number[] = [];
    let inside = 0;
    for (const row of rows) {
      if (codes[row] < 0) continue;
      if (counts[codes[row]]++ === 0) present.push(codes[row]);
      inside++;
    }
    const effectOf = (code: number): number => counts[code] / inside - (totals[code] - counts[code]) / (total - inside);
    const code = best(present, effectOf);
    const [effect, typical] = [effectOf(code), dictionary[code]];
    if (isTelling(effect, inside, total - inside)) {
      const label =
        source.type === "boolean" ? `${typical === "true" ? "" : "not "}${name}` : `${name} ${shorten(typical)}`;
      const shares = { share: counts[code] / inside, overallShare: totals[code] / total };
      traits[group] = { column: name, kind: "category", label, effect, direction: "high", typical, overall, ...shares };
    }
    for (const each of present) counts[each] = 0;
    if (job.isPauseDue()) yield;
  }
  return traits;
}
