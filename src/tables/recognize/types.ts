// The first step of recognition: the type of each column's cells. Every row counts, and their order does not.

import { badOption } from "../../core/input/invalid.js";
import { FEW_VALUES } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { Words } from "../../runtime/message.js";
import { say, setting } from "../../runtime/message.js";
import { quote } from "../../runtime/phrases.js";
import { parseTime } from "../cells/dates.js";
import { isMissingVector, missingAmong } from "../cells/missing.js";
import { isDigitCode, parseAnswer, parseQuantity } from "../cells/numbers.js";
import { compareTexts, foldText } from "../cells/text.js";
import { isAbbreviatedVector, parseVectorText } from "../cells/vectors.js";
import { countCodes, extremesOf, renameTexts, toText, toVectors, withoutMissing } from "../convert.js";
import type { Frame, FrameColumn, ScalarColumn, TextColumn } from "../frame.js";
import type { Treatment } from "../types.js";
import { countedDates, readDateTexts, suspectEpoch } from "./dates.js";
import { isNamedAs, namesQuantity } from "./names.js";
import { sharedMark } from "./notation.js";
import { readNumbers } from "./numbers.js";
import { convertTexts } from "./parse-texts.js";
import { readAs } from "./read-as.js";
import type { Context, Converted, NotationHints, Reading } from "./reading.js";

/** A column in the type that suits it. */
export interface TypedColumn {
  name: string;
  data: FrameColumn;
  /** How its cells became numbers, if they did. */
  reading?: Reading;
  treatment?: Treatment | undefined;
  /** The number of cells that could not be read, and count as gaps. */
  unread: number;
  /** The guesses that were made. */
  doubts: Words[];
}

const TREATED_AS: Partial<Record<Treatment, Reading["type"]>> = {
  number: "number",
  linear: "number",
  log: "number",
  date: "date",
  angle: "angle",
  time: "time",
};
/** Whether a column holds vectors is judged on this many of its texts. */
const TRIED_VECTORS = 16;
/** Shorter texts are codes, whose letter case may matter. */
const SHORTEST_FOLDED = 3;
/** A column with more texts is no category, so its spellings are left alone. */
const MOST_FOLDED = 10_000;

function areVectors({ dictionary }: TextColumn): boolean {
  const texts = dictionary.slice(0, TRIED_VECTORS).filter((text) => !isMissingVector(text));
  return texts.filter((text) => parseVectorText(text) || isAbbreviatedVector(text)).length > texts.length / 2;
}

/** Words without the missing ones, and with `North` and `NORTH` as one, in their commonest spelling. */
function* readWords(job: Job, source: ScalarColumn | TextColumn): Steps<TextColumn> {
  const text = yield* toText(job, source);
  const column = yield* withoutMissing(job, text, missingAmong(text.dictionary));
  const { dictionary } = column;
  if (dictionary.length > MOST_FOLDED) return column;
  const counts = countCodes(column);
  const keyOf = (each: string): string => (each.length < SHORTEST_FOLDED ? each : foldText(each));
  const commonestLast = [...dictionary.keys()].sort(
    (first, second) => counts[first] - counts[second] || compareTexts(dictionary[second], dictionary[first]),
  );
  const spellings = new Map(commonestLast.map((code) => [keyOf(dictionary[code]), dictionary[code]]));
  return yield* renameTexts(job, column, (each) => spellings.get(keyOf(each)) as string);
}

/** Numbers that are dates or angles, by their name and their range. */
function refineNumbers(name: string, numbers: Converted): Converted {
  const { values, reading } = numbers;
  const isCounted = !reading.unit && !isNamedAs(name, "code");
  const epoch = isCounted ? suspectEpoch(values, isNamedAs(name, "maybeDate")) : undefined;
  // Excel's days look like salaries and prices, so for those a word of time is not enough.
  if (epoch && !(epoch === "excel" && namesQuantity(name))) return countedDates(numbers, epoch);
  if (!isNamedAs(name, "angle") || (reading.unit || "°") !== "°") return numbers;
  // Within half a turn nothing wraps round, and small numbers may be codes of directions.
  const [least, greatest] = extremesOf(values);
  const goesRound = greatest - least > 180 && least >= -180 && greatest <= (least < 0 ? 180 : 360);
  return goesRound ? { ...numbers, reading: { ...reading, type: "angle" } } : numbers;
}

/** The first type that nearly all of a column's texts have. */
function* detectInText(job: Job, column: TextColumn, context: Context): Steps<Converted | undefined> {
  const { name, dictionary } = column;
  const numbers = yield* readNumbers(job, column, context);
  if (numbers) {
    const refined = refineNumbers(name, numbers);
    const areCodes = refined === numbers && dictionary.some(isDigitCode) && !numbers.values.some((value) => value % 1);
    return areCodes ? undefined : refined;
  }
  const booleans = yield* convertTexts(job, column, false, { type: "boolean" }, parseAnswer);
  if (booleans?.unread.length === 0) return booleans;
  const dates = yield* readDateTexts(job, column, context);
  // A few times that repeat, such as the starts of shifts, are categories.
  const areFew = dictionary.length <= FEW_VALUES && column.codes.length >= 3 * dictionary.length;
  if (dates || areFew || isNamedAs(name, "duration")) return dates;
  return yield* convertTexts(job, column, false, { type: "time" }, parseTime);
}

function* detect(job: Job, column: ScalarColumn | TextColumn, context: Context): Steps<Converted | undefined> {
  if (column.type === "text") return yield* detectInText(job, column, context);
  const converted = yield* readAs(job, column, column.type, context);
  return column.type === "number" ? refineNumbers(column.name, converted) : converted;
}

/** Finds the type of a column's cells, or takes the one that `treatment` gives. */
export function* readColumn(
  job: Job,
  source: FrameColumn,
  hints: NotationHints,
  treatment?: Treatment,
): Steps<TypedColumn> {
  const { name, heading } = source;
  const column: TypedColumn = { name, data: source, treatment, unread: 0, doubts: [] };
  if (source.type === "vector") {
    if (!treatment || treatment === "ignore") return column;
    throw badOption(say`${setting("treat")}: ${quote(name)} holds vectors, so it can only be ignored`);
  }
  if (treatment === "category" || treatment === "text") return { ...column, data: yield* readWords(job, source) };
  const doubts: Words[] = [];
  const context = { hints: { ...hints, mayGuess: true }, isForced: false, warnings: doubts };
  const type = treatment && TREATED_AS[treatment];
  const converted = yield* type ? readAs(job, source, type, context) : detect(job, source, context);
  if (!converted) {
    const isVectors = source.type === "text" && areVectors(source);
    return { ...column, data: yield* isVectors ? toVectors(job, source) : readWords(job, source) };
  }
  const { values, reading, unread } = converted;
  const data: ScalarColumn = {
    name,
    heading,
    type: reading.type === "date" || reading.type === "boolean" ? reading.type : "number",
    values,
  };
  return { ...column, data, reading, unread: unread.length, doubts };
}

/** Every column of a frame. Those in doubt are read again once the others have shown their decimal mark. */
export function* readColumns(job: Job, { columns, hints }: Frame, treat: Map<string, Treatment>): Steps<TypedColumn[]> {
  const typed: TypedColumn[] = [];
  for (const source of columns) {
    typed.push(yield* readColumn(job, source, hints ?? {}, treat.get(source.name)));
    if (job.isPauseDue()) yield;
  }
  const isGuessed = ({ reading, doubts }: TypedColumn, place: number): boolean =>
    doubts.length > 0 || (reading?.mark !== undefined && isUndecided(columns[place]));
  const guessed = typed.map(isGuessed);
  const elsewhere =
    hints?.elsewhere ?? sharedMark(typed.map(({ reading }, place) => (guessed[place] ? undefined : reading?.mark)));
  for (const [place, source] of columns.entries()) {
    if (!guessed[place] || elsewhere === hints?.elsewhere) continue;
    typed[place] = yield* readColumn(job, source, { ...hints, elsewhere }, treat.get(source.name));
  }
  return typed;
}

/** Whether none of a column's texts shows the decimal mark by itself. */
const isUndecided = (column: FrameColumn): boolean =>
  column.type === "text" &&
  !column.dictionary.some((text) => {
    const typed = parseQuantity(text);
    return typed && Number.isNaN(typed.point + typed.comma);
  });
