// A column as numbers: plain ones, amounts, per cent and measures.

import type { Job, Steps } from "../../runtime/job.js";
import type { Words } from "../../runtime/message.js";
import { rowNumber } from "../../runtime/message.js";
import { quote } from "../../runtime/phrases.js";
import { parseQuantity } from "../cells/numbers.js";
import { countCodes, extremesOf } from "../convert.js";
import type { ScalarColumn, TextColumn } from "../frame.js";
import { addSpelling, chooseNotation, noSpellings, valueIn } from "./notation.js";
import { parseTexts, spreadValues } from "./parse-texts.js";
import type { Context, Converted, Reading } from "./reading.js";
import { convertValues, distanceFrom, unlikeFit } from "./reading.js";

/** A cell that its source holds as a number is no part of the text's notation, so it is set apart meanwhile. */
function withoutNumbers(column: TextColumn): TextColumn {
  const { codes, numbers } = column;
  return numbers ? { ...column, codes: codes.map((code, row) => (Number.isNaN(numbers[row]) ? code : -1)) } : column;
}

export function* readNumbers(
  job: Job,
  column: ScalarColumn | TextColumn,
  context: Context,
): Steps<Converted | undefined> {
  if (column.type !== "text") return convertValues(column.values, { type: "number", ...column.notation });
  const { name, dictionary, numbers } = column;
  const parsed = yield* parseTexts(job, column, context.isForced, parseQuantity);
  if (!parsed) return undefined;
  const written = withoutNumbers(column);
  const counts = numbers ? countCodes(written) : parsed.counts;
  const spellings = noSpellings();
  parsed.values.forEach((typed, code) => {
    if (!typed || counts[code] === 0) return;
    addSpelling(spellings, typed, counts[code], () => ({
      text: dictionary[code],
      place: rowNumber(written.codes.indexOf(code)),
    }));
  });
  const notation = chooseNotation(spellings, `column ${quote(name)}`, context);
  // The text of such a number is never a stray, whatever the notation makes of it.
  const values = parsed.values.map((typed, code) => typed && (counts[code] ? valueIn(notation, typed) : 0));
  const reading: Reading = { type: "number", ...notation };
  const converted = spreadValues(written, { ...parsed, values }, context.isForced, reading, (value) => value);
  numbers?.forEach((value, row) => {
    if (Number.isFinite(value) && converted) converted.values[row] = value;
    else if (!Number.isNaN(value)) converted?.unread.push(row);
  });
  return converted;
}

/** Bare numbers are fractions up to this many times the largest fitted one. As per cent they would be 30 times too small. */
const FRACTION_ROOM = 3;

/** A shift of the decimal point, which gives the very number that the other spelling would. */
const shift = (value: number, factor: number): number => Number((value * factor).toPrecision(15));

/** New numbers in the unit of the fit. Where just one side has per cent signs, the fitted range tells 70 from 0.7. */
export function inFittedUnit(name: string, converted: Converted, fitted: Reading, warnings: Words[]): Converted {
  const [own, wanted] = [converted.reading.unit ?? "", fitted.unit ?? ""];
  if (own && wanted && own !== wanted) throw unlikeFit(name, `it is in ${own}, and was in ${wanted}`);
  if (own === wanted || (own || wanted) !== "%") return converted;
  const shifted = converted.values.map((value) => shift(value, own ? 100 : 0.01));
  const range = fitted.range ?? [0, 1];
  const distanceOf = (values: Float64Array): number =>
    values.reduce((total, value) => total + (distanceFrom(range, value) || 0), 0);
  const sizeOf = (ends: number[]): number => Math.max(...ends.map(Math.abs));
  // A hundredth of a fraction always lies near a range that begins at 0, so bare numbers are judged by their size.
  const isShifted = own
    ? distanceOf(shifted) < distanceOf(converted.values)
    : sizeOf(extremesOf(converted.values)) > FRACTION_ROOM * sizeOf(range);
  const values = isShifted ? shifted : converted.values;
  const row = values.findIndex(Boolean);
  if (row >= 0) {
    const asPercent = (fraction: number): string => `${shift(fraction, 100)}%`;
    const [written, read] = own
      ? [asPercent(converted.values[row]), values[row]]
      : [converted.values[row], asPercent(values[row])];
    const fault = `has ${own ? "" : "no "}per cent signs, unlike the fitted rows`;
    warnings.push(`${quote(name)} ${fault}; to match their range, ${written} was read as ${read}`);
  }
  return { ...converted, values };
}
