// The shares of a category's values, of ordered answers or of a set's items in each group, and the traits that show them.

import { tidyNumber } from "../../math/round.js";
import { sum } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import { compareTexts } from "../cells/text.js";
import { abridge, titlesOf } from "../titles.js";
import type { Describing, Discrete } from "./columns.js";
import { type Group, isDistinctive, roundEffect, sumOverGroups } from "./groups.js";
import type { CategoryTrait, ColumnStatistics } from "./types.js";

interface Tally {
  /** The rows that have a value, and their weight. In a set, a row with no item counts too. */
  count: number;
  weight: number;
  /** The weight of the rows that have each value. */
  weights: Map<number, number>;
}

export interface Tallies {
  groups: Tally[];
  overall: Tally;
}

/** A run of ordered answers, or one value. */
type Run = [first: number, last: number];

const MOST_VALUES = 10;
const MOST_ITEMS = 4;
const LONGEST_VALUE = 40;
/** A long value is shortened so as to differ from the others, if they are no more than this. */
const MOST_TITLED = 64;
/** Among many items, one that few rows have marks a group if it is this many times as common there, by this many standard errors. */
const RARE_ITEM = { lift: 3, errors: 4 };

export function* tallyValues(
  job: Job,
  { codes, values, sets }: Discrete,
  groups: Group[],
  weights?: Float64Array,
): Steps<Tallies> {
  const sums = new Float64Array(values.length);
  const tallies: Tally[] = [];
  const parts = new Map<number, number[]>();
  for (const { rows } of groups) {
    const present: number[] = [];
    let [count, total] = [0, 0];
    for (let place = 0; place < rows.length; place++) {
      const [code, weight] = [codes[rows[place]], weights ? weights[rows[place]] : 1];
      if (code >= 0 || sets) [count, total] = [count + 1, total + weight];
      if (code < 0 || weight === 0) continue;
      for (let at = sets ? sets.starts[code] : code, end = sets ? sets.starts[code + 1] : code + 1; at < end; at++) {
        const value = sets ? sets.members[at] : at;
        if (sums[value] === 0) present.push(value);
        sums[value] += weight;
      }
    }
    tallies.push({ count, weight: total, weights: new Map(present.map((value) => [value, sums[value]])) });
    for (const value of present) {
      if (!parts.get(value)?.push(sums[value])) parts.set(value, [sums[value]]);
      sums[value] = 0;
    }
    if (job.isPauseDue()) yield;
  }
  const [count, weight] = (["count", "weight"] as const).map((field) =>
    sumOverGroups(tallies.map((tally) => tally[field])),
  );
  const totals = new Map([...parts].map(([value, list]) => [value, weights ? sumOverGroups(list) : sum(list)]));
  return { groups: tallies, overall: { count, weight, weights: totals } };
}

function weightIn({ weights }: Tally, [first, last]: Run): number {
  let total = 0;
  for (let value = first; value <= last; value++) total += weights.get(value) ?? 0;
  return total;
}

const commonestFirst = ({ weights }: Tally, values: string[]): number[] =>
  [...weights]
    .sort(([one, first], [other, second]) => second - first || compareTexts(values[one], values[other]))
    .map(([value]) => value);

export function discreteStatistics({ column, discrete }: Describing, { groups }: Tallies): ColumnStatistics[] {
  const { values } = discrete as Discrete;
  const isOrdered = column.kind === "ordinal";
  return groups.map((tally) => {
    const listed = isOrdered ? [...values.keys()] : commonestFirst(tally, values).slice(0, MOST_VALUES);
    const shareOf = (first: number, last = first): number => tidyNumber(weightIn(tally, [first, last]) / tally.weight);
    if (tally.weight === 0) return { column: column.name, count: tally.count };
    const ranks = isOrdered && {
      mean: tidyNumber(sum(listed.map((value) => (value + 1) * shareOf(value)))),
      median: values[listed.findIndex((value) => shareOf(0, value) >= 0.5)],
    };
    return {
      column: column.name,
      count: tally.count,
      ...ranks,
      values: listed.map((value) => ({ value: values[value], share: shareOf(value) })),
    };
  });
}

function nameRun(values: string[], [first, last]: Run): string {
  return first === last ? values[first] : `${values[first]} ${last - first > 1 ? "to" : "or"} ${values[last]}`;
}

function labelOf({ column, title, discrete }: Describing, typical: string, isLacking: boolean): string {
  const { values } = discrete as Discrete;
  const isLong = typical.length > LONGEST_VALUE && column.kind !== "ordinal";
  const value = isLong ? (titlesOf(values.length > MOST_TITLED ? [typical] : values).get(typical) as string) : typical;
  const isQuestion = /\?|…$/.test(title) || title.split(" ").length > 3;
  if (column.kind === "set") return `${title} ${isLacking ? "without" : "with"} ${value}`;
  if (column.kind !== "boolean")
    return `${title}${(isQuestion || column.kind === "ordinal") && !title.endsWith("?") ? ":" : ""} ${value}`;
  if (isQuestion && !column.reading?.isTick)
    return `${title}${title.endsWith("?") ? "" : ":"} ${typical === "true" ? "yes" : "no"}`;
  return `${typical === "true" ? "" : "not "}${column.option ? abridge(column.option, LONGEST_VALUE) : title}`;
}

/** For each group, the value or the run of answers whose share in it most exceeds its share in the rest; of a set, several items. */
export function discreteTraits(
  describing: Describing,
  { groups: tallies, overall }: Tallies,
  groups: Group[],
): CategoryTrait[][] {
  const { column, discrete } = describing;
  const { values, sets } = discrete as Discrete;
  const commonest = commonestFirst(overall, values);
  const runs =
    column.kind === "ordinal"
      ? values.flatMap((_, last) => values.slice(0, last + 1).map((_, first): Run => [first, last]))
      : undefined;
  return tallies.map((tally, group) => {
    const [inside, outside] = [tally.count, overall.count - tally.count];
    // A group may also be marked by lacking an item that most other rows have.
    const single = new Set([...tally.weights.keys(), ...(sets ? commonest.slice(0, MOST_VALUES) : [])]);
    const found = (runs ?? [...single].map((value): Run => [value, value])).flatMap((run) => {
      const [own, all] = [weightIn(tally, run), weightIn(overall, run)];
      const [share, overallShare, rest] = [
        own / tally.weight,
        all / overall.weight,
        (all - own) / (overall.weight - tally.weight),
      ];
      const isLacking = !!sets && rest > Math.max(share, 0.5);
      const effect = roundEffect(isLacking ? rest - share : share - rest);
      const error = Math.sqrt(overallShare * (1 - overallShare) * (1 / inside + 1 / outside));
      const isRare =
        sets && share > RARE_ITEM.lift * rest && effect > RARE_ITEM.errors * error && share * inside > RARE_ITEM.errors;
      return isRare || isDistinctive(effect, inside, outside, groups[group])
        ? [{ run, effect, share, overallShare, isLacking }]
        : [];
    });
    return found
      .sort(
        (one, other) =>
          other.effect - one.effect ||
          +one.isLacking - +other.isLacking ||
          one.run[1] - one.run[0] - other.run[1] + other.run[0] ||
          compareTexts(values[one.run[0]], values[other.run[0]]),
      )
      .slice(0, sets ? MOST_ITEMS : 1)
      .map(({ run, effect, share, overallShare, isLacking }): CategoryTrait => {
        const typical = nameRun(values, run);
        return {
          column: column.name,
          kind: "category",
          label: labelOf(describing, typical, isLacking),
          effect,
          count: inside,
          direction: isLacking ? "low" : "high",
          typical,
          overall: values[commonest[0]],
          share,
          overallShare,
        };
      });
  });
}
