// A column of new rows in the type that a feature reads.

import { sum } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { Words } from "../../runtime/message.js";
import { rowNumber, say } from "../../runtime/message.js";
import { listNames, quote } from "../../runtime/phrases.js";
import { DAY, formatDate } from "../cells/dates.js";
import { missingAmong } from "../cells/missing.js";
import { foldText } from "../cells/text.js";
import { countCodes, renameTexts, takePlace, toText, toVectors, withoutMissing } from "../convert.js";
import type { FrameColumn, ScalarColumn, TextColumn, VectorColumn } from "../frame.js";
import { readAs } from "../recognize/read-as.js";
import type { NotationHints, Reading } from "../recognize/reading.js";
import { distanceFrom, unlikeFit } from "../recognize/reading.js";
import { refuseBytes } from "./embeddings.js";
import { categoryKey } from "./encode.js";
import type { Format2Reading } from "./format-2.js";
import { readAsFormat2, textAsFormat2 } from "./format-2.js";
import type { CategoryFeature, CircleFeature, Feature, NumberFeature } from "./transform.js";

/** A warning is given when this share of a column's values is new to the model, or far outside the fitted range. */
const MANY_STRANGE = 0.25;
/** A value this many widths of the fitted range outside it is more likely in another unit than an outlier. */
const FAR_OUTSIDE = 5;
/** New dates are expected to be later, so they are given two years at least. */
const FAR_DATE = 730 * DAY;

/** What the columns of one set of new rows have in common. */
export interface NewRows {
  rowCount: number;
  hints: NotationHints;
  warnings: Words[];
  /** Whether the model is of format 2. */
  isFormat2: boolean;
}

function* conformVector(job: Job, source: FrameColumn, width: number, rowCount: number): Steps<VectorColumn> {
  const { name } = source;
  const column = source.type === "vector" ? source : yield* toVectors(job, yield* toText(job, source));
  if (column.type === "text") {
    if (column.fault) throw unlikeFit(name, column.fault);
    return { name, type: "vector", width, values: new Float32Array(rowCount * width).fill(NaN) };
  }
  if (column.width === width) return column;
  refuseBytes(column);
  throw unlikeFit(name, `its vectors have ${column.width} values, not ${width}`);
}

/** The same for any letter case, for composed or decomposed accents, and for 007 or 7. */
const looseKey = (text: string): string => categoryKey(foldText(text).replace(/^0+(?=\d)/, ""));

/** Gives each text the spelling of the fitted category that it stands for, and warns if many stand for none. */
function* matchCategories(
  job: Job,
  source: TextColumn,
  feature: CategoryFeature,
  warnings: Words[],
): Steps<TextColumn> {
  const known = new Set(feature.values);
  const loose = new Map(feature.values.toReversed().map((value) => [looseKey(value), value]));
  const isAbsent = missingAmong(feature.values);
  const column = yield* renameTexts(job, source, (text) =>
    known.has(text) ? text : (loose.get(looseKey(text)) ?? (isAbsent(text) ? "" : text)),
  );
  const counts = countCodes(column);
  const unseen = [...counts.keys()].filter((code) => !known.has(column.dictionary[code]));
  const [rows, total] = [sum(unseen.map((code) => counts[code])), sum(counts)];
  // A model keeps only the commonest values of a category, so some others are to be expected.
  if (rows > 0 && rows >= (MANY_STRANGE + (feature.otherShare ?? 0)) * total) {
    const values = listNames(unseen.map((code) => column.dictionary[code]));
    warnings.push(`${quote(column.name)}: ${rows} of ${total} values are not among the model's categories (${values})`);
  }
  return column;
}

function doubtRange(name: string, values: Float64Array, { type, range }: Reading): Words[] {
  const isDate = type === "date";
  if (!(isDate || type === "number") || !range || !(range[1] > range[0])) return [];
  const known = values.filter((value) => !Number.isNaN(value));
  const room = Math.max(FAR_OUTSIDE * (range[1] - range[0]), isDate ? FAR_DATE : 0);
  const far = known.filter((value) => distanceFrom(range, value) > room);
  if (far.length === 0 || far.length < MANY_STRANGE * known.length) return [];
  const [example, least, greatest] = [far[0], ...range].map((value) => (isDate ? formatDate(value) : value));
  const fault = `${far.length} of ${known.length} values, such as ${example}, lie far outside the fitted ${least} to ${greatest}`;
  return [`${quote(name)}: ${fault}; check their ${isDate ? "spelling" : "unit"}`];
}

function* conformScalars(
  job: Job,
  column: ScalarColumn | TextColumn,
  feature: NumberFeature | CircleFeature,
  fitted: Reading | undefined,
  { hints, warnings }: NewRows,
): Steps<ScalarColumn> {
  const { name } = column;
  const { values, unread } = fitted
    ? yield* readAs(job, column, fitted.type, { hints: { ...hints, mayGuess: true }, fitted, warnings })
    : yield* readAsFormat2(job, column, feature as Format2Reading);
  if (unread.length > 0) {
    const [row] = unread;
    const cell = column.type === "text" ? quote(column.dictionary[column.codes[row]]) : column.values[row];
    const fault = say`${rowNumber(row)} holds ${cell}`;
    if (!(fitted ?? (feature as Format2Reading)).lenient) throw unlikeFit(name, fault);
    warnings.push(say`${quote(name)}: ${unread.length} of its cells could not be read, and count as gaps; ${fault}`);
  }
  if (fitted) warnings.push(...doubtRange(name, values, fitted));
  return { name, type: "number", values };
}

/** `fitted` is how the feature's cells became numbers, if they did. */
export function* conform(
  job: Job,
  source: FrameColumn,
  feature: Feature,
  fitted: Reading | undefined,
  rows: NewRows,
): Steps<FrameColumn> {
  if (source.type === "text" && source.fault) throw unlikeFit(source.name, source.fault);
  let column = source;
  if ("width" in feature && feature.width) {
    column = yield* conformVector(job, column, feature.width, rows.rowCount);
    if (feature.type === "vector") return column;
    column = yield* takePlace(job, column, feature.place);
  }
  if (column.type === "vector") throw unlikeFit(column.name, "it holds vectors");
  if (column.type === "text" && rows.isFormat2) column = yield* textAsFormat2(job, column, rows.hints.isFile);
  if ("place" in feature) return yield* conformScalars(job, column, feature, fitted, rows);
  const text = yield* toText(job, column);
  if (rows.isFormat2) return text;
  if (feature.type === "category") return yield* matchCategories(job, text, feature, rows.warnings);
  return yield* withoutMissing(job, text, missingAmong([]));
}
