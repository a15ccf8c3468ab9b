import { invalid } from "../core/input/invalid.js";
import { isVector, type Vector } from "../core/input/matrix.js";
import { describe } from "../runtime/errors.js";
import type { Job, Steps } from "../runtime/job.js";
import { formatDate, isGap, parsePlainNumber } from "./cells.js";
import { encodeTexts, faulty, toVectors } from "./convert.js";
import type { Frame, FrameColumn } from "./frame.js";
import { compareTexts } from "./order.js";
import { quote } from "./wording.js";

/** Records whose keys are data, such as one key a row, would otherwise fill the memory with gaps. */
const MOST_CELLS = 2 ** 28;
const DEEPEST = 16;

/** The cells of one field, copied. Each row is in at most one of the four lists. */
interface Field {
  name: string;
  /** The earliest place that it has in any record, which orders the columns whatever the order of the rows. */
  place: number;
  children?: Map<string, Field>;
  numbers?: Float64Array;
  booleans?: Float64Array;
  texts?: (string | undefined)[];
  vectors?: (Float32Array | Float64Array | undefined)[];
  /** What `numbers` holds, if not plain numbers. */
  dates?: boolean;
  /** Whether any of `texts` is more than a gap. */
  strings?: boolean;
  fault?: string;
}

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isRecord = (value: unknown): value is Record<string, unknown> => tagOf(value) === "Object";

const isNumeric = (cell: unknown): boolean => typeof cell === "number" || typeof cell === "bigint" || cell === null;

function copyVector(cells: Vector): Float32Array | Float64Array | undefined {
  if (tagOf(cells) === "Float32Array") return new Float32Array(cells as Float32Array);
  const copy = new Float64Array(cells.length);
  for (let place = 0; place < cells.length; place++) {
    if (!isNumeric(cells[place])) return undefined;
    copy[place] = Number(cells[place] ?? NaN);
  }
  return copy;
}

/** Copies every cell, with no pause. */
function collectFields(records: readonly unknown[], name: string): Field[] {
  const rowCount = records.length;
  const fields: Field[] = [];
  const ancestors: unknown[] = [];
  let row = 0;
  let place = 0;

  function store(field: Field, value: unknown): void {
    if (typeof value === "number") {
      field.numbers ??= new Float64Array(rowCount).fill(NaN);
      field.numbers[row] = value;
    } else if (typeof value === "boolean") {
      field.booleans ??= new Float64Array(rowCount).fill(NaN);
      field.booleans[row] = +value;
    } else if (typeof value === "string" || typeof value === "bigint") {
      field.strings ||= !isGap(`${value}`);
      field.texts ??= new Array(rowCount);
      field.texts[row] = `${value}`;
    } else if (value === null || value === undefined) {
      // A gap.
    } else if (value instanceof Date || tagOf(value) === "Date") {
      field.dates = true;
      store(field, (value as Date).getTime());
    } else if (isVector(value)) {
      const vector = copyVector(value);
      if (vector?.length) {
        field.vectors ??= new Array(rowCount);
        field.vectors[row] = vector;
      } else if ((value as unknown as unknown[]).some((cell) => typeof cell === "object" && cell !== null)) {
        field.fault ??= `row ${row} holds a list of lists or of objects`;
      } else store(field, (value as unknown as unknown[]).map(String).join(", "));
    } else if (isRecord(value) && ancestors.length < DEEPEST && !ancestors.includes(value)) {
      visit(value, field, `${field.name}.`);
    } else field.fault ??= `row ${row} holds ${describe(value)}`;
  }

  function visit(record: Record<string, unknown>, parent: Field, prefix: string): void {
    parent.children ??= new Map();
    ancestors.push(record);
    for (const key of Object.keys(record)) {
      let field = parent.children.get(key);
      if (!field) {
        field = { name: prefix + key, place };
        parent.children.set(key, field);
        if (fields.push(field) * rowCount > MOST_CELLS) {
          throw invalid(`${name}: row ${row} brings the fields to ${fields.length}, too many for ${rowCount} rows`);
        }
      }
      field.place = Math.min(field.place, place++);
      store(field, record[key]);
    }
    ancestors.pop();
  }

  const root: Field = { name, place };
  for (; row < rowCount; row++) {
    const record = records[row];
    if (!isRecord(record)) throw invalid(`${name}: row ${row} must be a record; received ${describe(record)}`);
    place = 0;
    visit(record, root, "");
  }
  return fields
    .filter((field) => !field.children || field.numbers || field.strings || field.booleans || field.vectors)
    .sort((first, second) => first.place - second.place || compareTexts(first.name, second.name));
}

/** Numbers as text, as CSV parsers give them, are read with no dictionary. Returns nothing if any text is not one. */
function* readNumbers(
  job: Job,
  texts: (string | undefined)[],
  numbers?: Float64Array,
): Steps<Float64Array | undefined> {
  const values = numbers?.slice() ?? new Float64Array(texts.length).fill(NaN);
  for (let row = 0; row < texts.length; row++) {
    const text = texts[row]?.trim();
    if (text === undefined) continue;
    values[row] = parsePlainNumber(text);
    if (Number.isNaN(values[row]) && !isGap(text)) return undefined;
    if (row % 4096 === 0 && job.isPauseDue()) yield;
  }
  return values;
}

function* toColumn(job: Job, field: Field, rowCount: number): Steps<FrameColumn> {
  const { name, numbers, texts, booleans, vectors, dates, fault } = field;
  if (fault) return faulty(name, rowCount, fault);
  if (booleans && !field.strings && !numbers && !vectors) return { name, type: "boolean", values: booleans };
  if (!vectors && !booleans && !(dates && field.strings)) {
    const values = texts ? yield* readNumbers(job, texts, numbers) : numbers;
    if (values) return { name, type: dates ? "date" : "number", values };
  }
  const column = yield* encodeTexts(job, name, rowCount, (row) => {
    if (booleans && booleans[row] >= 0) return `${booleans[row] > 0}`;
    const value = numbers?.[row] ?? NaN;
    return Number.isNaN(value) ? texts?.[row]?.trim() : dates ? formatDate(value) : `${value}`;
  });
  return vectors ? yield* toVectors(job, column, vectors) : column;
}

/** Records as a frame. Nested records give columns such as `address.city`, and a list of words gives a text. */
export function* frameFromRecords(job: Job, records: readonly unknown[], name: string): Steps<Frame> {
  const rowCount = records.length;
  const fields = collectFields(records, name).reverse();
  const columns = new Map<string, FrameColumn>();
  // Popping lets each field's cells go once its column is made.
  for (let field = fields.pop(); field; field = fields.pop()) {
    if (columns.has(field.name)) throw invalid(`${name}: ${quote(field.name)} names both a field and a nested field`);
    columns.set(field.name, yield* toColumn(job, field, rowCount));
    if (job.isPauseDue()) yield;
  }
  return { rowCount, columns: [...columns.values()] };
}
