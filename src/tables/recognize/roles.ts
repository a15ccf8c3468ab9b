// Numbers that measure nothing. Leaving out a real feature would spoil a clustering, so a role is sure only when both
// the name and the values say so, or when the column does nothing but count the rows. `cluster` leaves out the columns
// with a sure role and warns of the likely ones; `discover`, which says what it did with each column, leaves out both.

import type { Meaning } from "./names.js";
import { isNamedAs, namesQuantity } from "./names.js";

/** What is known of a column of numbers, from a file's first pass or from a column in memory. */
export interface NumberFacts {
  count: number;
  /** How many different values there are. It need be right only for a few dozen. */
  distinct: number;
  least: number;
  greatest: number;
  isWhole: boolean;
  isUnique: boolean;
  /** Whether each number exceeds the last, and whether by exactly 1. Where the order is not to count, once sorted. */
  isRising: boolean;
  isCounting: boolean;
  /** Whether it is the table's first column. */
  isFirst: boolean;
}

export type Role = "id" | "class" | "date";

const FEWEST_COUNTED_ROWS = 10;
const MOST_CLASSES = 50;
/** Day counts and time stamps lie above this, and days of the month and years below. */
const EARLIEST_DATE = 10_000;

const countsFromStart = ({ isWhole, isCounting, least }: NumberFacts): boolean =>
  isWhole && isCounting && (least === 0 || least === 1);

export const countsRows = (facts: NumberFacts): boolean => countsFromStart(facts) && facts.count >= FEWEST_COUNTED_ROWS;

export const holdsClasses = ({ distinct, count, least, greatest }: NumberFacts): boolean =>
  distinct <= Math.min(MOST_CLASSES, count / 2) && Math.abs(least) <= 1 && greatest - least <= distinct;

/** `heading` is undefined when a file has no header. `others` is how many other columns are numeric. */
export function sureRole(heading: string | undefined, facts: NumberFacts, others: number): Role | undefined {
  const { isFirst, isUnique, least } = facts;
  const says = (meaning: Meaning): boolean => isNamedAs(heading ?? "", meaning);
  if (says("date") && least >= EARLIEST_DATE && !namesQuantity(heading ?? "")) return "date";
  if (!facts.isWhole) return undefined;
  if (says("id")) return "id";
  if (says("rowNumber") && (countsFromStart(facts) || (isFirst && facts.isRising && !says("axis")))) return "id";
  // pandas writes its index under no name, be it shuffled or, in joined tables, repeated. readr renames that column.
  if (isFirst && (heading === "" || heading === "...1") && (isUnique || least === 0)) return "id";
  if (isFirst && others > 1 && countsRows(facts) && !says("axis")) return "id";
  return says("answer") || (says("maybeAnswer") && holdsClasses(facts)) ? "class" : undefined;
}

/** Whether a column's name makes its numbers likely codes. */
export const isLikelyCode = (name: string, { isWhole, isUnique }: NumberFacts): boolean =>
  isWhole && (isNamedAs(name, "code") || (isUnique && isNamedAs(name, "serial")));

/** The years 1990 to 2040, as seconds since 1970 and as a spreadsheet's days. */
const RECENT_SECONDS = [631_152_000, 2_208_988_800];
const RECENT_DAYS = [32_874, 51_136];

/** Whether numbers are worth a warning as dates. Days look like salaries, so they need a name such as `joined`. */
export function mayBeDates(name: string, { least, greatest }: Pick<NumberFacts, "least" | "greatest">): boolean {
  const liesIn = ([first, last]: number[], unit = 1): boolean => least >= first * unit && greatest <= last * unit;
  if ([1, 1e3, 1e6, 1e9].some((unit) => liesIn(RECENT_SECONDS, unit))) return true;
  return liesIn(RECENT_DAYS) && isNamedAs(name, "event");
}
