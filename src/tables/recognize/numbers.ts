// A column as numbers: plain ones, amounts, per cent and measures.

import type { Job, Steps } from "../../runtime/job.js";
import type { Words } from "../../runtime/message.js";
import { rowNumber } from "../../runtime/message.js";
import { quote } from "../../runtime/phrases.js";
import { parseQuantity } from "../cells/numbers.js";
import { countCodes } from "../convert.js";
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

/** New numbers in the unit of the fit. Where just one side has per cent signs, the fitted range tells 70 from 0.7. */
export function inFittedUnit(name: string, converted: Converted, fitted: Reading, warnings: Words[]): Converted {
  const [own, wanted] = [converted.reading.unit ?? "", fitted.unit ?? ""];
  if (own && wanted && own !== wanted) throw unlikeFit(name, `it is in ${own}, and was in ${wanted}`);
  if (own === wanted || (own || wanted) !== "%") return converted;
  // A shift of the decimal point gives the very number that the other spelling would.
  const shifted = converted.values.map((value) => Number((own ? value * 100 : value / 100).toPrecision(15)));
  const [asIs, asShifted] = [converted.values, shifted].map((values) =>
    values.reduce((total, value) => total + (distanceFrom(fitted.range ?? [0, 1], value) || 0), 0),
  );
  const isShifted = asShifted < asIs;
  const how = own ? `70% was read as ${isShifted ? 70 : 0.7}` : `${isShifted ? 70 : 0.7} was read as 70%`;
  if (converted.values.some(Boolean)) {
    warnings.push(
      `${quote(name)} has ${own ? "" : "no "}per cent signs, unlike the fitted rows; to match their range, ${how}`,
    );
  }
  return isShifted ? { ...converted, values: shifted } : converted;
}
