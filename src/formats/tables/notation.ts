// Settles how each column writes its numbers, and reads them accordingly.

import { invalid } from "../../core/input/invalid.js";
import { describe } from "../../runtime/errors.js";
import { ABBREVIATED_VECTOR, isAbbreviatedVector } from "../../tables/cells/vectors.js";
import { Byte } from "../bytes/byte.js";
import { isMissing, parseBoolean, parseTyped, tidy } from "../grids/cell-text.js";
import type { Cursor } from "../grids/cursor.js";
import { type ColumnStatistics, holdsBooleans } from "./statistics.js";

export interface Notation {
  /** The character code of the decimal mark. */
  mark: number;
  /** The currency sign or `%` that most of the numbers carry, or "". */
  unit: string;
  /** Whether true and false stand for 1 and 0. */
  booleans: boolean;
}

/** What is known about the decimal mark from outside a column. */
export interface NotationHints {
  /** The `decimal` option. */
  decimal?: string;
  separator?: string;
  /** The mark of the other columns, if they agree. */
  elsewhere?: number;
}

const ownMark = ({ points, commas }: Pick<ColumnStatistics, "points" | "commas">): number | undefined =>
  points + commas === 0 ? undefined : commas > points ? Byte.Comma : Byte.Point;

export function sharedMark(statistics: ColumnStatistics[]): number | undefined {
  const marks = new Set(statistics.map(ownMark).filter(Boolean));
  return marks.size === 1 ? [...marks][0] : undefined;
}

/** For a column in which every marked number is like 1,234 or 1.234. */
function resolveAmbiguousMark(
  stats: ColumnStatistics,
  { separator, elsewhere }: NotationHints,
  column: string,
  warnings: string[],
): number {
  const { text, place, mark } = stats.ambiguous as NonNullable<ColumnStatistics["ambiguous"]>;
  const where = `${place}, ${column}: ${describe(text)}`;
  if (elsewhere === mark || (mark === Byte.Comma && elsewhere === Byte.Point)) return elsewhere;
  if (mark === Byte.Point && separator !== ";" && elsewhere === undefined) return Byte.Point;
  // Three decimals in every cell suggest a fixed format; among whole numbers they may as well be thousands.
  const guess =
    elsewhere ?? (separator === "," ? Byte.Point : separator === ";" && stats.unmarked === 0 ? mark : undefined);
  const flagFor = (decimal: number): string => `--decimal ${String.fromCharCode(decimal)}`;
  const other = Byte.Point + Byte.Comma - mark;
  if (guess === undefined) {
    throw invalid(
      `${where} may have three decimals (add ${flagFor(mark)}) or be in the thousands (add ${flagFor(other)})`,
    );
  }
  const reading = guess === mark ? "as having three decimals" : "as being in the thousands";
  warnings.push(`${where} was read ${reading}; if that is wrong, add ${flagFor(Byte.Point + Byte.Comma - guess)}`);
  return guess;
}

/** `column` is what a message calls the column. */
export function inferNotation(
  stats: ColumnStatistics,
  hints: NotationHints,
  column: string,
  warnings: string[],
): Notation {
  const [unit = "", count = 0] = Object.entries(stats.units).sort((first, second) => second[1] - first[1])[0] ?? [];
  const mark =
    hints.decimal?.charCodeAt(0) ??
    ownMark(stats) ??
    (stats.ambiguous && resolveAmbiguousMark(stats, hints, column, warnings));
  return {
    mark: mark ?? Byte.Point,
    unit: unit !== "%" || count >= stats.numbers / 2 ? unit : "",
    booleans: holdsBooleans(stats),
  };
}

/** A cell's value, or NaN if it is no number in this notation. */
export function readValue(cursor: Cursor, column: number, { mark, unit, booleans }: Notation): number {
  const value = cursor.number(column);
  if (!Number.isNaN(value) && (cursor.mark === 0 || cursor.mark === mark) && unit !== "%") return value;
  if (cursor.holdsNumber(column)) return value;
  const text = tidy(cursor.text(column));
  const typed = parseTyped(text);
  if (booleans && !typed) return parseBoolean(text);
  // An amount may lack its currency sign, but a bare 5 among percentages might mean 5% or 500%.
  const fits = typed && (typed.unit === unit || typed.point === 0 || (typed.unit === "" && unit !== "%"));
  return !fits ? Number.NaN : mark === Byte.Point ? typed.point : typed.comma;
}

/** Says what is wrong with a cell that gave no finite number. It follows the cell's place. */
export function describeFault(cursor: Cursor, column: number, { mark, unit, booleans }: Notation): string {
  const text = tidy(cursor.text(column));
  if (isMissing(text)) return text === "" ? "is empty" : `has no value; received ${describe(text)}`;
  const typed = parseTyped(text);
  const value = mark === Byte.Point ? typed?.point : typed?.comma;
  let rule = booleans ? "true or false" : "a number";
  if (typed && Number.isNaN(value)) {
    rule = `a number with a decimal ${mark === Byte.Point ? "point" : "comma"}, or --decimal must say otherwise`;
  } else if (typed) {
    rule = Number.isFinite(value)
      ? `a number ${unit ? `in ${unit}` : "with no unit"}, like the others`
      : "a finite number";
  }
  return `must be ${rule}; received ${describe(text)}`;
}

/** Like {@link describeFault}, for a cell that gave no `length` finite numbers. */
export function describeVectorFault(cursor: Cursor, column: number, length: number): string {
  const text = tidy(cursor.text(column));
  if (text === "") return "is empty";
  if (isAbbreviatedVector(text)) return ABBREVIATED_VECTOR;
  const vector = cursor.vector(column);
  if (!vector) return `must be a vector of ${length} numbers; received ${describe(text)}`;
  if (vector.length !== length) return `must hold ${length} numbers, like the others; received ${vector.length}`;
  return `has no finite number at place ${Array.from(vector).findIndex((value) => !Number.isFinite(value))} of its vector`;
}
