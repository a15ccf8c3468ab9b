// What kind of thing each column holds.

import { badOption } from "../core/input/invalid.js";
import { distinctValues, FEW_VALUES, isNearlyConstant, mean, quantile, sortedSample } from "../math/statistics.js";
import type { Job, Steps } from "../runtime/job.js";
import { isAbbreviatedVector, parseVectorText } from "./cells/vectors.js";
import { DAY, wordsOf } from "./cells.js";
import {
  EPOCHS,
  type Epoch,
  forEach,
  isGapAt,
  type Notation,
  parseCell,
  toScalars,
  toText,
  toVectors,
} from "./convert.js";
import type { FrameColumn, ScalarColumn, TextColumn } from "./frame.js";
import type { ColumnKind, Treatment } from "./types.js";
import { quote } from "./wording.js";

/** A column whose kind is known, converted to the type that suits it. */
export interface Column {
  name: string;
  kind: ColumnKind;
  data: FrameColumn;
  gaps: number;
  /** A scalar column's known values in the sample, in rising order. */
  sorted: Float64Array;
  notation: Notation;
  treatment?: Treatment | undefined;
  /** Why it is an identifier or a constant, or why a number column is more like a category. */
  note?: string | undefined;
  /** The number of cells that could not be read, and count as gaps. */
  unread: number;
  /** The vector column, and the place in it, from which it was taken. */
  source?: { column: string; place: number; width: number };
  /** Whether it came as dates, rather than as numbers or text that were read so. */
  wasDate: boolean;
}

const CODE_NAME =
  /(^| )(id|uuid|guid|key|code|zip|zipcode|postcode|phone|telephone|tel|fax|ssn|sku|isbn|ean)( number| no)?$|^index$/;
const CALENDAR_NAME = /^(day|weekday|week|month|quarter|day of \w+)$/;
const SERIAL_NAME = /(^| )(index|idx|no|nr|num|number|row|rownames|unnamed 0|[a-z]*(user|order|customer)id)$|^$/;
const DATE_NAME =
  /date\b|\b(timestamp|datetime|time|day|epoch|ts|dob|born|birthday|joined|created|updated|since)\b| (at|on)$/;
/** A number may be a date if it falls between 1973 and 2100, or for Excel's from 1927. */
const [EARLIEST, EARLIEST_EXCEL, LATEST] = [1e11, -1.35e12, 4.1e12];

/** A name as lower-case words parted by spaces. */
const nameWords = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim()
    .toLowerCase();

/** The way of counting time in which the values are likely dates, if their name or their roundness says so too. */
function findEpoch(sorted: Float64Array, isNamed: boolean): Epoch | undefined {
  return (Object.keys(EPOCHS) as Epoch[]).find((epoch) => {
    const [unit, zero] = EPOCHS[epoch];
    const isExcel = epoch === "excel";
    const fits =
      sorted[0] * unit + zero > (isExcel ? EARLIEST_EXCEL : EARLIEST) && quantile(sorted, 1) * unit + zero < LATEST;
    return fits && (isNamed || (!isExcel && sorted.every((value) => Math.round(value * unit) % DAY === 0)));
  });
}

/** The notation in which a text column's sample reads, but for a few stray cells. */
function findNotation(texts: string[], choices: Notation[]): Notation | undefined {
  const strays = choices.map((notation) => texts.filter((text) => Number.isNaN(parseCell(text, notation))));
  const fewest = strays.reduce((best, list) => (list.length < best.length ? list : best));
  const notation = choices[strays.indexOf(fewest)];
  // A word or two, such as "unknown", stands for a gap. Strays with digits in them are more likely codes.
  const areWords = new Set(fewest).size <= 2 && !/\d/.test(fewest.join("")) && new Set(texts).size > FEW_VALUES;
  const allowed = notation === "boolean" ? 0 : areWords ? 0.4 : 0.02;
  return fewest.length <= allowed * texts.length ? notation : undefined;
}

/** Whether whole numbers are all different and nearly fill their range, as a row counter does with rows removed. */
function* isCounter(job: Job, values: Float64Array, known: number, lowest: number): Steps<boolean> {
  if (known < 5) return false;
  let low = lowest;
  for (const value of values) if (value < low) low = value;
  const seen = new Uint8Array(known < 30 ? known : Math.floor(1.25 * known));
  let distinct = 0;
  yield* forEach(job, values.length, 1, (row) => {
    if (seen[values[row] - low] === 0) distinct += ++seen[values[row] - low];
  });
  return distinct === known;
}

function* judgeNumbers(job: Job, column: Column, { values }: ScalarColumn): Steps<void> {
  const { sorted } = column;
  const distinct = distinctValues(sorted).length;
  const words = nameWords(column.name);
  const isUnique = distinct === sorted.length;
  if (sorted.every(Number.isInteger)) {
    const digits = `${sorted[0]}`.length;
    const isLongCode =
      isUnique && distinct >= 20 && sorted[0] >= 1e9 && digits <= 15 && digits === `${quantile(sorted, 1)}`.length;
    if (CODE_NAME.test(words) || (isUnique && SERIAL_NAME.test(words))) column.note = "its name marks it as a code";
    else if (isUnique && (yield* isCounter(job, values, values.length - column.gaps, sorted[0])))
      column.note = "it counts the rows";
    else if (isLongCode && sorted.some((value) => value % 10)) column.note = "its values are long codes";
    if (column.note) {
      column.kind = "identifier";
      return;
    }
  }

  if (CALENDAR_NAME.test(words)) column.note = "it is part of a date";
  else if (distinct <= FEW_VALUES && sorted.length >= 3 * distinct) column.note = "it has very few values";
  else if (isNearlyConstant(sorted)) column.note = "it is nearly constant";
}

function judgeTexts(column: Column, { codes, dictionary }: TextColumn, texts: string[]): void {
  const known = codes.length - column.gaps;
  const isVaried = dictionary.length > Math.min(known / 2, 1000) && dictionary.length > 2;
  const length = mean(texts.map((text) => (/[\s\p{sc=Han}]/u.test(text) ? wordsOf(text).length : 1)));
  if ((isVaried && length >= 2) || (dictionary.length > 20 && length >= 4)) column.kind = "text";
  else if (isVaried && dictionary.length > known / 2) {
    column.kind = "identifier";
    column.note = "most rows have a value of their own";
  }
}

/** Finds a column's kind from a sample of its rows, or takes the kind that `treatment` gives. */
export function* recognize(
  job: Job,
  source: FrameColumn,
  rowCount: number,
  sample: number[],
  treatment?: Treatment,
): Steps<Column> {
  const { name } = source;
  const wantsNumber = treatment === "number" || treatment === "linear" || treatment === "log";
  const wantsText = treatment === "category" || treatment === "text";
  let data = source;
  let notation: Notation | undefined;
  let unread = 0;
  let texts: string[] = [];
  if (data.type === "vector") {
    if (treatment && treatment !== "ignore")
      throw badOption(`\`treat\`: ${quote(name)} holds vectors, so it can only be ignored`);
  } else if (wantsText) data = yield* toText(job, data);
  else if (data.type === "text") {
    const { codes, dictionary } = data;
    texts = sample.flatMap((row) => dictionary[codes[row]] ?? []);
    const choices: Notation[] = treatment === "date" ? [] : ["number", "boolean"];
    const found = findNotation(texts, [...choices, "monthFirst", "dayFirst"]);
    const areCodes =
      found === "number" &&
      texts.some((text) => /^(0\d+|\+\d{8,}|\d{16,})$/.test(text)) &&
      !DATE_NAME.test(nameWords(name));
    if (wantsNumber || treatment === "date") notation = found ?? (wantsNumber ? "number" : "monthFirst");
    else if (texts.length && !areCodes) notation = found;
    if (!notation && texts.length && areVectors(texts)) data = yield* toVectors(job, data);
  } else notation = data.type === "date" ? "milliseconds" : data.type;
  if (job.isPauseDue()) yield;

  if (notation && data.type !== "vector") {
    const [scalars, rows] = yield* toScalars(job, data, notation);
    [data, unread] = [scalars, rows.length];
    if (notation === "number" && !wantsNumber) {
      const isNamed = treatment === "date" || DATE_NAME.test(nameWords(name));
      const epoch = findEpoch(sortedSample(scalars.values, sample), isNamed);
      notation = epoch ?? (treatment === "date" ? "milliseconds" : notation);
      if (notation !== "number") [data] = yield* toScalars(job, scalars, notation);
    }
  }

  const kind = data.type === "text" && treatment !== "text" ? "category" : data.type;
  const sorted =
    data.type === "text" || data.type === "vector" ? new Float64Array(0) : sortedSample(data.values, sample);
  const column: Column = {
    name,
    kind,
    data,
    gaps: 0,
    sorted,
    notation: notation ?? "number",
    treatment,
    unread,
    wasDate: source.type === "date",
  };
  yield* forEach(job, rowCount, 1, (row) => {
    if (isGapAt(column.data, row)) column.gaps++;
  });
  if (column.gaps === rowCount || (yield* isConstant(job, column))) {
    column.kind = "constant";
    column.note = (data as TextColumn).fault ?? (column.gaps === rowCount ? "it has no values" : "it has one value");
  } else if (!treatment && data.type === "text") judgeTexts(column, data, texts);
  else if (!treatment && data.type === "number") {
    yield* judgeNumbers(job, column, data);
    if (column.kind === "identifier" && 4 * distinctValues(sorted).length <= Math.min(sorted.length, 400)) {
      Object.assign(column, { kind: "category", data: yield* toText(job, data), note: undefined });
    }
  }
  return column;
}

const areVectors = (texts: string[]): boolean =>
  texts.slice(0, 16).filter((text) => parseVectorText(text) || isAbbreviatedVector(text)).length >
  Math.min(texts.length, 16) / 2;

/** Whether all known values are the same, but for rounding. If the sample missed the others, it is given them. */
function* isConstant(job: Job, column: Column): Steps<boolean> {
  const { data, sorted } = column;
  if (data.type === "vector") return false;
  if (data.type === "text") return data.dictionary.length < 2;
  const areSame = (low: number, high: number): boolean => high - low <= 1e-14 * Math.abs(high);
  if (sorted.length && !areSame(sorted[0], quantile(sorted, 1))) return false;
  let [low, high] = [Infinity, -Infinity];
  yield* forEach(job, data.values.length, 1, (row) => {
    if (data.values[row] < low) low = data.values[row];
    if (data.values[row] > high) high = data.values[row];
  });
  column.sorted = Float64Array.of(low + 0, ...sorted, high + 0);
  return areSame(low, high);
}
