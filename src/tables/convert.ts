// One type of column as another. Fitting and predicting both go through here, so they read a cell alike.

import { describe } from "../runtime/errors.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import { ABBREVIATED_VECTOR, isAbbreviatedVector, parseVectorText } from "./cells/vectors.js";
import { DAY, formatDate, isGap, parseBoolean, parseDate, parseNumber } from "./cells.js";
import type { FrameColumn, ScalarColumn, TextColumn, VectorColumn } from "./frame.js";

/** Work on one text costs about as much as on this many numbers. */
export const TEXT_COST = 32;

/** The milliseconds in the unit of a date that is written as a number, and the time of its zero. */
export const EPOCHS = {
  milliseconds: [1, 0],
  seconds: [1000, 0],
  microseconds: [1e-3, 0],
  nanoseconds: [1e-6, 0],
  excel: [DAY, -25_569 * DAY],
} as const;
export type Epoch = keyof typeof EPOCHS;

/** How cells become numbers. All but the first two are ways to write a date. */
export type Notation = "number" | "boolean" | "dayFirst" | "monthFirst" | Epoch;
export const NOTATIONS = ["number", "boolean", "dayFirst", "monthFirst", ...Object.keys(EPOCHS)];

/** Calls `visit` for each place below `count`, with pauses. `cost` is the work of one call, in values. */
export const forEach = (job: Job, count: number, cost: number, visit: (place: number) => void): Iterable<void> =>
  inSlices(job, count, count * cost, (first, end) => {
    for (let place = first; place < end; place++) visit(place);
  });

/** A column of text from the text of each row, which is undefined for a gap. */
export function* encodeTexts(
  job: Job,
  name: string,
  rowCount: number,
  textOf: (row: number) => string | undefined,
): Steps<TextColumn> {
  const places = new Map<string, number>();
  const codes = new Int32Array(rowCount);
  const dictionary: string[] = [];
  yield* forEach(job, rowCount, TEXT_COST, (row) => {
    const text = textOf(row) ?? "";
    let code = places.get(text);
    if (code === undefined) {
      code = isGap(text) ? -1 : dictionary.push(text) - 1;
      places.set(text, code);
    }
    codes[row] = code;
  });
  return { name, type: "text", codes, dictionary };
}

export function* toText(job: Job, column: ScalarColumn | TextColumn): Steps<TextColumn> {
  if (column.type === "text") return column;
  const { name, type, values } = column;
  return yield* encodeTexts(job, name, values.length, (row) => {
    const value = values[row];
    if (type === "number" || Number.isNaN(value)) return `${value}`;
    return type === "date" ? formatDate(value) : value ? "true" : "false";
  });
}

function fromEpoch(value: number, notation: Notation): number {
  const [unit, zero] = EPOCHS[notation as Epoch] ?? EPOCHS.milliseconds;
  return Math.round(value * unit + zero);
}

export function parseCell(text: string, notation: Notation): number {
  if (notation === "number") return parseNumber(text);
  if (notation === "boolean") return /^[01]$/.test(text) ? +text : parseBoolean(text);
  const time = parseDate(text, notation === "dayFirst");
  return Number.isNaN(time) && notation in EPOCHS ? fromEpoch(parseNumber(text), notation) : time;
}

/** A column as numbers, and the rows whose cells cannot be read so. Those, and infinities, become gaps. */
export function* toScalars(
  job: Job,
  column: ScalarColumn | TextColumn,
  notation: Notation,
): Steps<[ScalarColumn, number[]]> {
  const type = notation === "number" || notation === "boolean" ? notation : "date";
  const unread: number[] = [];
  let values: Float64Array;
  if (column.type === "text") {
    const { codes, dictionary } = column;
    const parsed = new Float64Array(dictionary.length);
    yield* forEach(job, parsed.length, TEXT_COST, (code) => {
      parsed[code] = parseCell(dictionary[code], notation);
    });
    values = new Float64Array(codes.length).fill(NaN);
    yield* forEach(job, codes.length, 1, (row) => {
      const code = codes[row];
      if (code < 0) return;
      if (Number.isFinite(parsed[code])) values[row] = parsed[code];
      else if (!isGap(dictionary[code])) unread.push(row);
    });
  } else {
    values = column.values;
    const isSerial = type === "date" && column.type === "number";
    if (isSerial || values.includes(Infinity) || values.includes(-Infinity)) {
      values = values.slice();
      yield* forEach(job, values.length, 4, (row) => {
        if (Math.abs(values[row]) === Infinity) {
          values[row] = NaN;
          unread.push(row);
        } else if (isSerial) values[row] = fromEpoch(values[row], notation);
      });
    }
  }
  return [{ name: column.name, type, values }, unread];
}

export const faulty = (name: string, rowCount: number, fault: string): TextColumn => ({
  name,
  type: "text",
  codes: new Int32Array(rowCount).fill(-1),
  dictionary: [],
  fault,
});

/** Vectors of one length as a column, or else a column that holds the fault. `vectors` lends those already read. */
export function* toVectors(
  job: Job,
  { name, codes, dictionary }: TextColumn,
  vectors: (ArrayLike<number> | undefined)[] = [],
): Steps<VectorColumn | TextColumn> {
  const rowCount = codes.length;
  const Values =
    dictionary.length || vectors.some((cells) => cells instanceof Float64Array) ? Float64Array : Float32Array;
  let column: VectorColumn | undefined;
  for (let row = 0; row < rowCount; row++) {
    const text = dictionary[codes[row]];
    const cells = vectors[row] ?? (text === undefined ? [] : parseVectorText(text));
    if (!cells) {
      const fault = isAbbreviatedVector(text) ? ABBREVIATED_VECTOR : `holds ${describe(text)}, which is not a vector`;
      return faulty(name, rowCount, `row ${row} ${fault}`);
    }
    const { length } = cells;
    if (length === 0) continue;
    column ??= { name, type: "vector", width: length, values: new Values(rowCount * length).fill(NaN) };
    if (length !== column.width) {
      return faulty(name, rowCount, `row ${row} has ${length} values where earlier rows have ${column.width}`);
    }
    let zero = 0;
    for (let place = 0; place < length; place++) zero += cells[place] * 0;
    if (zero === 0) column.values.set(cells, row * length);
    if (row % 64 === 0 && job.isPauseDue()) yield;
  }
  return column ?? { name, type: "text", codes: new Int32Array(rowCount).fill(-1), dictionary: [] };
}

/** What messages and profiles call one place of a vector column. A matrix's has no name. */
export const placeName = (name: string, place: number): string => (name ? `${name}[${place}]` : `column ${place}`);

/** One place of a vector column, as a column of its own. */
export function* takePlace(job: Job, column: VectorColumn, place: number): Steps<ScalarColumn> {
  const { name, width, values: source } = column;
  const values = new Float64Array(source.length / width);
  yield* inSlices(job, values.length, values.length, (first, end) => {
    for (let row = first; row < end; row++) values[row] = source[row * width + place];
  });
  if (job.isPauseDue()) yield;
  return { name: placeName(name, place), type: "number", values };
}

export const isGapAt = (column: FrameColumn, row: number): boolean =>
  column.type === "text"
    ? column.codes[row] < 0
    : Number.isNaN(column.values[column.type === "vector" ? row * column.width : row]);

/** The number of rows that have each text. */
export function countCodes({ codes, dictionary }: TextColumn): Int32Array {
  const counts = new Int32Array(dictionary.length);
  for (const code of codes) if (code >= 0) counts[code]++;
  return counts;
}
