// What was done with each column, in words.

import { deviation } from "../../math/statistics.js";
import { placeName } from "../convert.js";
import { findCoordinates } from "../coordinates.js";
import type { Frame } from "../frame.js";
import type { Column } from "../recognize.js";
import type { ColumnPreparation } from "../types.js";
import { listNames, quote } from "../wording.js";
import type { Fitted } from "./features.js";

interface Circumstances {
  /** Whether the caller chose the columns. */
  asked: boolean;
  scale: "auto" | boolean;
  /** Whether the caller chose the metric. */
  hasMetric: boolean;
  /** The number of rows with too little known to be fitted. */
  unfitted: number;
}

function whyLeftOut({ kind, note, gaps, treatment }: Column, rowCount: number, asked: boolean): string {
  if (treatment === "ignore") return "`treat` ignores it";
  if (kind === "constant" || kind === "identifier") return `${note}`;
  let why =
    note ??
    (kind === "number" || kind === "vector"
      ? "other columns make the distance"
      : `it is ${kind === "text" ? "free" : "a"} ${kind}`);
  if (gaps > rowCount / 2) why = "most rows have no value";
  return `${asked ? "it is not in `columns`" : why}${kind === "vector" ? "" : ", so it only describes the groups"}`;
}

/** The choice that was made in reading a date, unless it came as one. */
function dateReading({ notation, wasDate }: Column): string {
  if (wasDate) return "";
  if (notation.endsWith("First"))
    return `; 01/02 would be read as ${notation === "dayFirst" ? "1 February" : "2 January"}`;
  return `; its numbers were read as ${notation === "excel" ? "Excel's days" : `${notation} since 1970`}`;
}

export function explain(
  { rowCount, matrix }: Frame,
  columns: Column[],
  fits: Map<Column, Fitted>,
  { asked, scale, hasMetric, unfitted }: Circumstances,
): { preparation: ColumnPreparation[]; warnings: string[] } {
  const wholes = new Set(columns.map(({ name }) => name));
  const preparation = columns.flatMap((column): ColumnPreparation[] => {
    const { name, kind, gaps, data, source } = column;
    if (source && wholes.has(source.column)) return [];
    const fitted = fits.get(column);
    const entry: ColumnPreparation = {
      column: name,
      kind,
      used: !!fitted,
      scaled: !!fitted?.scaled,
      ...(fitted?.encoded && { encoded: fitted.encoded }),
      gaps,
      filled: fitted ? gaps : 0,
      reason: (fitted?.reason ?? whyLeftOut(column, rowCount, asked)) + (kind === "date" ? dateReading(column) : ""),
    };
    if (!matrix || data.type !== "vector") return [entry];
    return Array.from({ length: data.width }, (_, place) => ({
      ...entry,
      column: placeName("", place),
      kind: "number",
    }));
  });

  const warnings: string[] = [];
  const used = [...fits.keys()];
  const warn = (about: Column[], words: (names: string) => string): void => {
    if (about.length) warnings.push(words(listNames(about.map(({ name }) => name))));
  };
  for (const { name, unread, data, treatment } of columns) {
    if (treatment === "ignore") continue;
    if (unread)
      warnings.push(`${quote(name)}: ${unread} of its cells could not be read as a ${data.type}, and count as gaps`);
    if (data.type === "text" && data.fault) warnings.push(`${quote(name)} was left out: ${data.fault}`);
  }
  if (!fits.size) warnings.push("no column varies, so all rows are alike");
  if (!asked && !matrix) {
    const isMeasured = ({ kind, note }: Column): boolean => !note && ["number", "date", "vector"].includes(kind);
    warn(
      used.filter((column) => !isMeasured(column)),
      (names) => `with little else to measure, the groups rest on ${names}; choose with \`columns\``,
    );
  }
  if (!hasMetric && used.length === 2 && findCoordinates(used).every(({ length }) => length)) {
    warn(used, (names) => `${names} were taken as plain numbers; \`metric: "geographic"\` measures on the globe`);
  }
  if (matrix && scale === "auto" && [...fits.values()].some((fitted) => fitted.scaled)) {
    warnings.push("the columns were scaled, since their units plainly differ; `scale: false` keeps them as they are");
  }
  if (scale === false && used.length > 1 && used.every(({ kind }) => kind === "number")) {
    const widths = used.map(({ sorted }) => deviation(sorted));
    const widest = widths.reduce((largest, width) => Math.max(largest, width));
    // Every other column then adds under 1% as much to a squared distance.
    const wide = used.filter((_, place) => widths[place] > widest / 10);
    if (wide.length === 1)
      warn(wide, (name) => `${name} is so wide that it decides the groups alone; try \`scale: true\``);
  }
  if (unfitted) {
    warnings.push(
      `too little is known of ${unfitted} of the rows to shape the groups; each got the likeliest group afterwards`,
    );
  }
  return { preparation, warnings };
}
