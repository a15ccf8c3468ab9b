// Reads a file's numbers in the notation of their column, and says what is wrong with one that does not fit.

import { describe } from "../../runtime/errors.js";
import type { Words } from "../../runtime/message.js";
import { say, setting } from "../../runtime/message.js";
import { isMissing } from "../../tables/cells/missing.js";
import { parseBoolean, parseTyped } from "../../tables/cells/numbers.js";
import { tidy } from "../../tables/cells/text.js";
import { ABBREVIATED_VECTOR, isAbbreviatedVector } from "../../tables/cells/vectors.js";
import type { Notation } from "../../tables/recognize/notation.js";
import { chooseNotation, valueIn } from "../../tables/recognize/notation.js";
import type { Context } from "../../tables/recognize/reading.js";
import { Byte } from "../bytes/byte.js";
import type { Cursor } from "../grids/cursor.js";
import { type ColumnStatistics, holdsBooleans } from "./statistics.js";

export interface ColumnNotation extends Notation {
  /** The character code of the decimal mark. */
  markCode: number;
  /** Whether true and false stand for 1 and 0. */
  booleans: boolean;
}

/** `name` is what a message calls the column. */
export function inferNotation(
  stats: ColumnStatistics,
  name: string,
  context: Omit<Context, "isForced">,
): ColumnNotation {
  const notation = chooseNotation(stats, name, { ...context, hints: { ...context.hints, isFile: true } });
  return { ...notation, markCode: notation.mark === "," ? Byte.Comma : Byte.Point, booleans: holdsBooleans(stats) };
}

/** A cell's value, or NaN if it is no number in this notation. */
export function readValue(cursor: Cursor, column: number, notation: ColumnNotation): number {
  const value = cursor.number(column);
  const isPlain = cursor.mark === 0 || cursor.mark === notation.markCode;
  if ((!Number.isNaN(value) && isPlain && notation.unit !== "%") || cursor.holdsNumber(column)) return value;
  const text = tidy(cursor.text(column));
  const typed = parseTyped(text);
  return typed ? valueIn(notation, typed) : notation.booleans ? parseBoolean(text) : Number.NaN;
}

/** Says what is wrong with a cell that gave no finite number. It follows the cell's place. */
export function describeFault(cursor: Cursor, column: number, { mark, unit, booleans }: ColumnNotation): Words {
  const text = tidy(cursor.text(column));
  if (isMissing(text)) return text === "" ? "is empty" : `has no value; received ${describe(text)}`;
  const typed = parseTyped(text);
  const value = mark === "," ? typed?.comma : typed?.point;
  let rule: Words = booleans ? "true or false" : "a number";
  if (typed && Number.isNaN(value)) {
    rule = say`a number with a decimal ${mark === "," ? "comma" : "point"}, or ${setting("decimal")} must say otherwise`;
  } else if (typed) {
    rule = Number.isFinite(value)
      ? `a number ${unit ? `in ${unit}` : "with no unit"}, like the others`
      : "a finite number";
  }
  return say`must be ${rule}; received ${describe(text)}`;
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
