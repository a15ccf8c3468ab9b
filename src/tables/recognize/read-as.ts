// Reads a column as a given type. Fitting, with `treat`, and predicting both go through here.

import type { Job, Steps } from "../../runtime/job.js";
import { parseDate, parseTime, parseTimeInDate } from "../cells/dates.js";
import { parseAnswer } from "../cells/numbers.js";
import { toText } from "../convert.js";
import type { ScalarColumn, TextColumn } from "../frame.js";
import { countedDates, countedTimes, epochForNewRows, readDateTexts, suspectEpoch, timesOfDates } from "./dates.js";
import { inFittedUnit, readNumbers } from "./numbers.js";
import { readRanks } from "./ordinals.js";
import { convertTexts } from "./parse-texts.js";
import type { Context, Converted, Reading } from "./reading.js";
import { convertValues, unlikeFit } from "./reading.js";
import { readTicks } from "./ticks.js";

/** Beside yes and no, a column that is known to be boolean may be written in these ways. */
const parseAnyAnswer = (text: string): number =>
  /^[1yt]$/i.test(text) ? 1 : /^[0nf]$/i.test(text) ? 0 : parseAnswer(text);

const isWritten = ({ dictionary }: TextColumn, parse: (text: string) => unknown): boolean => dictionary.some(parse);

const parseAnyTime = (text: string): number =>
  Number.isNaN(parseTime(text)) ? parseTimeInDate(text) : parseTime(text);

/** Cells that cannot be read as the type are listed, and none is refused. New rows in another unit are. */
export function* readAs(
  job: Job,
  column: ScalarColumn | TextColumn,
  type: Reading["type"],
  given: Omit<Context, "isForced">,
): Steps<Converted> {
  const context = { ...given, isForced: true };
  const { fitted, warnings } = context;
  const { name } = column;
  if (fitted?.isTick) return readTicks(column);
  if (fitted?.answers) return yield* readRanks(job, yield* toText(job, column), fitted);
  if (column.type === "text") {
    let converted: Converted | undefined;
    if (type === "boolean") converted = yield* convertTexts(job, column, true, { type }, parseAnyAnswer);
    else if (type === "date" && isWritten(column, parseDate)) converted = yield* readDateTexts(job, column, context);
    else if (type === "time" && isWritten(column, (text) => parseAnyTime(text) >= 0)) {
      converted = yield* convertTexts(job, column, true, { type }, parseAnyTime);
    }
    if (converted) return converted;
  } else if (column.type === "date") {
    if (type === "time") return timesOfDates(column.values);
    if (type === "date" || !fitted) return convertValues(column.values, { type: "date" });
    throw unlikeFit(name, "it holds dates");
  }

  const numbers = (yield* readNumbers(job, column, context)) as Converted;
  const { values } = numbers;
  if (type === "time") {
    const isPadded = column.type === "text" && isWritten(column, (text) => /^0\d{3}$/.test(text));
    return countedTimes(numbers, isPadded ? "hhmm" : fitted?.clock);
  }
  if (type === "boolean")
    return convertValues(values, { type }, (value) => (value === 0 || value === 1 ? value : Number.NaN));
  if (type === "date") {
    return countedDates(
      numbers,
      fitted ? epochForNewRows(name, values, fitted) : (suspectEpoch(values, true) ?? "milliseconds"),
    );
  }
  const converted = { ...numbers, reading: { ...numbers.reading, type } };
  return fitted ? inFittedUnit(name, converted, fitted, warnings) : converted;
}
