// How a column's cells become numbers. A model keeps this, so that new rows are read as the fitted ones were.

import { invalid } from "../../core/input/invalid.js";
import type { PartitaError } from "../../runtime/errors.js";
import type { Words } from "../../runtime/message.js";
import { argument, say } from "../../runtime/message.js";
import { quote } from "../../runtime/phrases.js";
import type { DateOrder } from "../cells/dates.js";
import type { Epoch } from "../cells/epochs.js";

export type Mark = "." | ",";

export interface Reading {
  type: "number" | "ordinal" | "angle" | "boolean" | "date" | "time";
  /** An ordinal's answers, from rank 1 on. */
  answers?: string[];
  /** Whether the caller gave those, so that no other answer has a place among them. */
  isStated?: boolean;
  /** Whether a boolean is a tick box, so that an empty cell is false. */
  isTick?: boolean;
  /** The decimal mark, if anything showed it. */
  mark?: Mark;
  /** Such as `€`, `%` or `kg`. Per cent is read as a fraction. */
  unit?: string;
  /** The order of day and month, if a date was written with one. */
  order?: DateOrder;
  /** Whether the month stood first between points, as in 01.31.2024. */
  pointed?: boolean;
  /** What dates counted, if they were numbers. */
  epoch?: Epoch;
  /** What times of day counted, if they were numbers. */
  clock?: "hours" | "days" | "hhmm";
  /** The least and the greatest value. They settle a doubt about new rows. */
  range?: [number, number];
  /** Whether some cells could not be read, and were taken for missing. Such cells are then no error in new rows. */
  lenient?: boolean;
}

/** What is known about the decimal mark from outside a column. */
export interface NotationHints {
  /** Whether the cells are a file's, for which the mark can be given. */
  isFile?: boolean;
  /** The `decimal` option. */
  decimal?: Mark;
  separator?: string;
  /** The mark of the other columns, if they agree. */
  elsewhere?: Mark;
  /** Whether English spelling is assumed, with a warning, where there would otherwise be a refusal. */
  mayGuess?: boolean;
}

/** What is known of a column from outside it. */
export interface Context {
  hints: NotationHints;
  /** How it was read in the fit, for new rows. */
  fitted?: Reading;
  /** Whether its type is given, so that it is read as that however many cells resist. */
  isForced: boolean;
  /** Gets each guess that was made. */
  warnings: Words[];
}

export interface Converted {
  /** NaN for a missing cell, and for one that could not be read. */
  values: Float64Array;
  reading: Reading;
  /** The rows whose cells could not be read. */
  unread: number[];
}

/** How far a value lies outside a range. */
export const distanceFrom = ([least, greatest]: [number, number], value: number): number =>
  Math.max(least - value, value - greatest, 0);

/** The error for new rows that cannot be read as the fitted ones were. */
export const unlikeFit = (column: string, cause: Words): PartitaError =>
  invalid(say`${argument("data")}: column ${quote(column)} cannot be read as it was in the fit: ${cause}`);

/** Numbers as they are, but for infinities, and for those of which `convert` makes NaN. */
export function convertValues(source: Float64Array, reading: Reading, convert?: (value: number) => number): Converted {
  const unread: number[] = [];
  if (!convert && !source.includes(Infinity) && !source.includes(-Infinity)) return { values: source, reading, unread };
  const values = source.map((value, row) => {
    if (Number.isNaN(value)) return value;
    const converted = convert ? convert(value) : value;
    if (Number.isFinite(converted)) return converted;
    unread.push(row);
    return Number.NaN;
  });
  return { values, reading, unread };
}
