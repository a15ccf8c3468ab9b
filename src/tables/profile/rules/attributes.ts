// The columns that a rule may test, in bins for the search.

import { countUpTo, distinctValues, quantile, sortedSample } from "../../../math/statistics.js";
import { compareTexts } from "../../cells/text.js";
import type { ScalarColumn } from "../../frame.js";
import { PERIODS } from "../../recognize/recognize.js";
import { itemsAt } from "../../recognize/sets.js";
import type { Discrete } from "../columns.js";
import type { Finding } from "../findings.js";
import type { Attribute } from "./search.js";

export interface ColumnAttribute extends Attribute {
  finding: Finding;
  /** For a number: the least sampled value of each bin. For anything else: the value or the item that each bin stands for. */
  keys: ArrayLike<number>;
  /** For a number: its sampled values, in rising order. */
  sorted?: Float64Array;
}

/** A border then lies within 2% of the rows of the best one, and is moved to a round number anyway. */
const BINS = 48;
const MOST_CATEGORIES = 64;
/** A condition must gain this much. One on a column that is not in the distance holds less surely for new rows. */
const COSTS = { used: 0.01, unused: 0.02 };

function binNumbers(finding: Finding, rows: number[]): Omit<ColumnAttribute, "finding" | "cost"> {
  const { values } = finding.column.data as ScalarColumn;
  const sorted = sortedSample(values, rows);
  const distinct = distinctValues(sorted);
  // The value after each quantile starts a bin too, so that a heap such as the zeros has one of its own.
  const starts = Array.from({ length: BINS }, (_, bin) => quantile(sorted, bin / BINS));
  const heaps = starts
    .filter((value, bin) => value === starts[bin - 1])
    .flatMap((value) => sorted[countUpTo(sorted, value)] ?? []);
  const keys = distinct.length <= BINS ? distinct : distinctValues(Float64Array.from([...starts, ...heaps]).sort());
  const bins = Uint8Array.from(rows, (row) =>
    Number.isNaN(values[row]) ? keys.length : countUpTo(keys, values[row]) - 1,
  );
  return { type: PERIODS[finding.column.kind] ? "circular" : "ordered", bins, count: keys.length, keys, sorted };
}

/** The rarest values of a category share its last bin, which no condition takes. */
function binValues(
  { column }: Finding,
  { codes, values }: Discrete,
  rows: number[],
): Omit<ColumnAttribute, "finding" | "cost"> {
  const isOrdered = column.kind === "ordinal" && values.length <= MOST_CATEGORIES;
  const counts = new Map<number, number>();
  for (const row of rows) if (codes[row] >= 0) counts.set(codes[row], (counts.get(codes[row]) ?? 0) + 1);
  const commonest = [...counts].sort(
    ([one, first], [other, second]) => second - first || compareTexts(values[one], values[other]),
  );
  const keys = isOrdered ? [...values.keys()] : commonest.slice(0, MOST_CATEGORIES).map(([code]) => code);
  const places = new Map(keys.map((code, bin) => [code, bin]));
  const count = keys.length + +!isOrdered;
  const bins = Uint8Array.from(rows, (row) => (codes[row] < 0 ? count : (places.get(codes[row]) ?? keys.length)));
  return { type: isOrdered ? "ordered" : "nominal", bins, count, keys };
}

/** Makes a function that gives a column's attribute on the sampled rows, or that of one item of a set. Each is made once. */
export function attributeMaker(rows: number[]): (finding: Finding, item?: number) => ColumnAttribute {
  const known = new Map<string, ColumnAttribute>();
  function bin(finding: Finding, item: number): Omit<ColumnAttribute, "finding" | "cost"> {
    const { discrete } = finding;
    const sets = discrete?.sets;
    if (!discrete) return binNumbers(finding, rows);
    if (!sets) return binValues(finding, discrete, rows);
    return {
      type: "present",
      count: 2,
      keys: [-1, item],
      bins: Uint8Array.from(rows, (row) => +itemsAt(sets, discrete.codes[row]).includes(item)),
    };
  }
  return (finding, item = -1) => {
    const key = `${item} ${finding.column.name}`;
    const attribute = known.get(key) ?? {
      ...bin(finding, item),
      finding,
      cost: COSTS[finding.isUsed ? "used" : "unused"],
    };
    known.set(key, attribute);
    return attribute;
  };
}
