// The kind of each of a table's columns: the type that the first pass met, and the role that the recogniser gives it.

import { looksLikeDate } from "../../tables/cells/dates.js";
import { sureRole } from "../../tables/recognize/roles.js";
import { type ColumnStatistics, numberFacts, usualVector } from "./statistics.js";

/**
 * What a column holds. Only `"number"` and `"vector"` are clustered unless a column is asked for: `"id"` and `"class"` are numbers
 * that measure nothing.
 */
export type ColumnKind = "number" | "vector" | "id" | "class" | "date" | "text" | "empty";

/** Beside smaller numbers, `A7` is as likely a slip as a code. */
const LEAST_CODE = 100;
/** Short lists, such as tags, often agree in length by chance, so nearly all must. Of longer ones, most will do. */
const SHORT_LIST = { length: 8, share: 0.9 };
/** Slips and one word for "unknown" do not make text of a column of numbers. */
export const isNumeric = ({ numbers, texts, unexamined, oneText }: ColumnStatistics): boolean =>
  numbers > 0 && (numbers >= texts + unexamined || (oneText && numbers > 1));

/** Whether whole numbers stand among codes with letters, as `1001` and `1002` do with `A/7 12`. */
const mixesWithCodes = ({ whole, least, codes, texts }: ColumnStatistics): boolean =>
  whole && least >= LEAST_CODE && codes > texts / 2;

export function isVectorColumn(stats: ColumnStatistics): boolean {
  const { length = 1, share = 0 } = usualVector(stats) ?? {};
  return length !== 1 && share > (length > 0 && length < SHORT_LIST.length ? SHORT_LIST.share : 1 / 2);
}

/** The kind of a column that is not taken for numbers. */
export function kindOfText(stats: ColumnStatistics): ColumnKind {
  if (stats.texts + stats.numbers === 0) return "empty";
  if (isVectorColumn(stats)) return "vector";
  return stats.dates > 0 || looksLikeDate(stats.firstText) ? "date" : "text";
}

/** `name` is undefined when the file has no header. `others` is how many other columns are numeric. */
export function kindOf(
  stats: ColumnStatistics,
  name: string | undefined,
  isFirst: boolean,
  others: number,
): ColumnKind {
  if (!isNumeric(stats)) return kindOfText(stats);
  if (mixesWithCodes(stats)) return "id";
  return (others > 0 && sureRole(name, numberFacts(stats, isFirst), others)) || "number";
}
