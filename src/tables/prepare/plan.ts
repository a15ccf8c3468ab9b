// From a frame and the caller's options to the columns that make the distance, and whether they are scaled.

import { badOption } from "../../core/input/invalid.js";
import type { Metric } from "../../core/types.js";
import type { Job, Steps } from "../../runtime/job.js";
import { say, setting } from "../../runtime/message.js";
import { listNames, quote } from "../../runtime/phrases.js";
import { placeName, takePlace } from "../convert.js";
import type { Frame, VectorColumn } from "../frame.js";
import type { Column } from "../recognize/recognize.js";
import { recognize, recognizeAll } from "../recognize/recognize.js";
import type { TypedColumn } from "../recognize/types.js";
import { readColumn, readColumns } from "../recognize/types.js";
import type { Treatment } from "../types.js";
import { areEmbeddings, refuseBytes } from "./embeddings.js";
import { samplePlaces } from "./features.js";
import { MOST_NAMEABLE, widthRatio } from "./scaling.js";
import { type Selection, selectColumns, selectCoordinates, shareOneUnit } from "./select.js";

/** A copy of the caller's options. */
interface Request {
  metric: Metric | undefined;
  scale: "auto" | boolean;
  columns: (string | number)[] | undefined;
  treat: [string, Treatment][];
}

/** A frame whose columns have their types, and the names that the options mean. */
export interface TypedFrame {
  frame: Frame;
  typed: TypedColumn[];
  treat: Map<string, Treatment>;
  asked: Set<string> | undefined;
}

interface Plan {
  columns: Column[];
  used: Column[];
  scaled: boolean;
}

/** A matrix's units plainly differ from this ratio of widths. A map can be twenty times as long as it is wide. */
const UNLIKE_WIDTHS = 10;
const UNLIKE_COORDINATES = 30;

const unitsDiffer = (samples: Float64Array[]): boolean =>
  widthRatio(samples) > (samples.length > 3 ? UNLIKE_WIDTHS : UNLIKE_COORDINATES);

/** The places of a vector column as number columns. */
function* splitVector(
  job: Job,
  vector: VectorColumn,
  sample: number[],
  treat: Map<string, Treatment>,
): Steps<Column[]> {
  const columns: Column[] = [];
  for (let place = 0; place < vector.width; place++) {
    const data = yield* takePlace(job, vector, place);
    const typed = yield* readColumn(job, data, {}, treat.get(data.name) ?? "number");
    const column = yield* recognize(job, typed, data.values.length, sample, { isFirst: false, isAsked: true });
    if (column.data.type === "text")
      throw badOption(say`${setting("treat")}: ${quote(data.name)} is part of a matrix, so it is a number`);
    columns.push({ ...column, source: { column: vector.name, place, width: vector.width } });
  }
  return columns;
}

/** The full name of the column that an option means. */
function findName({ columns, matrix }: Frame, option: string, given: string | number): string {
  const vector = columns[0] as VectorColumn;
  const names = matrix
    ? Array.from({ length: vector.width }, (_, place) => placeName(vector, place))
    : columns.map(({ name }) => name);
  const name =
    names.find((each) => each === given) ?? (matrix || typeof given === "number" ? names[given as number] : 0);
  if (typeof name === "string") return name;
  throw badOption(
    say`${setting(option)} names ${JSON.stringify(given)}, which is not a column; there are ${listNames(names)}`,
  );
}

/** The columns that the caller asked for, or else those that suit. Every column of a matrix counts as asked for. */
function* select(
  job: Job,
  { frame, asked: names }: TypedFrame,
  sample: number[],
  columns: Column[],
  request: Request,
): Steps<Selection> {
  const asked = names && [...names].flatMap((name) => columns.filter((column) => column.name === name));
  const broken = asked?.find(({ gaps, treatment }) => gaps === frame.rowCount || treatment === "ignore");
  if (broken)
    throw badOption(
      say`${setting("columns")} names ${quote(broken.name)}, but ${broken.note ?? say`${setting("treat")} ignores it`}`,
    );
  const candidates = asked ?? columns.filter(({ treatment }) => treatment !== "ignore");
  if (request.metric === "geographic") {
    if (request.scale === true)
      throw badOption(say`${setting("scale", true)} cannot be used with ${setting("metric", "geographic")}`);
    const pairs = candidates.filter(({ data }) => data.type === "vector" && (frame.matrix || data.width === 2));
    return { used: pairs.length === 1 ? pairs : selectCoordinates(candidates), shareUnit: true };
  }
  if (!asked && !frame.matrix) return yield* selectColumns(job, columns, frame.rowCount, sample);
  const used = candidates.filter(({ kind }) => kind !== "constant");
  return { used, shareUnit: used[0]?.source ? !unitsDiffer(used.map(({ sorted }) => sorted)) : shareOneUnit(used) };
}

export function* typeColumns(job: Job, frame: Frame, request: Request): Steps<TypedFrame> {
  const treat = new Map(request.treat.map(([name, treatment]) => [findName(frame, "treat", name), treatment]));
  const asked = request.columns && new Set(request.columns.map((name) => findName(frame, "columns", name)));
  return { frame, typed: yield* readColumns(job, frame, treat), treat, asked };
}

export function* planColumns(job: Job, table: TypedFrame, sample: number[], request: Request): Steps<Plan> {
  const { scale } = request;
  const { frame, typed, treat, asked } = table;
  const columns =
    frame.matrix && (asked || treat.size)
      ? yield* splitVector(job, frame.columns[0] as VectorColumn, sample, treat)
      : yield* recognizeAll(job, typed, frame.rowCount, sample, asked);

  const { used, shareUnit } = yield* select(job, table, sample, columns, request);
  for (const column of used) {
    if (column.data.type === "vector") refuseBytes(column.data);
    if (column.kind === "identifier") column.kind = column.data.type === "text" ? "category" : "number";
  }
  let scaled = scale === "auto" ? !shareUnit : scale;
  const vector = used[0]?.data;
  if (used.length !== 1 || vector.type !== "vector") return { columns, used, scaled };

  // One vector column is judged as a matrix is.
  if (scale === "auto" && scaled) {
    scaled =
      !areEmbeddings(vector.values, vector.width, sample) && unitsDiffer(yield* samplePlaces(job, vector, sample));
  }
  if (!scaled && vector.width > MOST_NAMEABLE) return { columns, used, scaled };
  // Places that have a scale of their own, or that can describe a group, become columns.
  const places = yield* splitVector(job, vector, sample, treat);
  return {
    columns: columns.flatMap((column) => (column.data !== vector ? column : scaled ? places : [column, ...places])),
    used: scaled ? places.filter(({ kind }) => kind !== "constant") : used,
    scaled,
  };
}
