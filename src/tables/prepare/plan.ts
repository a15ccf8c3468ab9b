// From a frame and the caller's options to the columns that make the distance, and whether they are scaled.

import { badOption } from "../../core/input/invalid.js";
import type { Metric } from "../../core/types.js";
import type { Job, Steps } from "../../runtime/job.js";
import { say, setting } from "../../runtime/message.js";
import { quote } from "../../runtime/phrases.js";
import { takePlace } from "../convert.js";
import { type Directions, findDirections, findName, type GivenDirections } from "../directions.js";
import type { Frame, VectorColumn } from "../frame.js";
import { markBatteries } from "../recognize/batteries.js";
import type { Column } from "../recognize/recognize.js";
import { recognize, recognizeAll } from "../recognize/recognize.js";
import type { TypedColumn } from "../recognize/types.js";
import { readColumn, readColumns } from "../recognize/types.js";
import { areEmbeddings, refuseBytes } from "./embeddings.js";
import { samplePlaces } from "./features.js";
import { MOST_NAMEABLE, widthRatio } from "./scaling.js";
import { type Selection, selectColumns, selectCoordinates, shareOneUnit } from "./select.js";

/** A copy of the caller's options. */
export interface Request {
  metric: Metric | undefined;
  scale: "auto" | boolean;
  columns: (string | number)[] | undefined;
  directions: GivenDirections;
  /** The name of the column of weights. */
  weights: string | undefined;
}

/** A frame whose columns have their types, and the names that the options mean. */
export interface TypedFrame {
  frame: Frame;
  typed: TypedColumn[];
  directions: Map<string, Directions>;
  asked: Set<string> | undefined;
  weights: string | undefined;
}

interface Plan extends Selection {
  columns: Column[];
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
  directions: Map<string, Directions>,
): Steps<Column[]> {
  const columns: Column[] = [];
  for (let place = 0; place < vector.width; place++) {
    const data = yield* takePlace(job, vector, place);
    const typed = yield* readColumn(job, data, {}, { treatment: "number", ...directions.get(data.name) });
    const column = yield* recognize(job, typed, data.values.length, sample, { isFirst: false, isAsked: true });
    if (column.data.type === "text")
      throw badOption(say`${setting("treat")}: ${quote(data.name)} is part of a matrix, so it is a number`);
    columns.push({ ...column, source: { column: vector.name, place, width: vector.width } });
  }
  return columns;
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
  const isBarred = ({ treatment, role }: Column): boolean => treatment === "ignore" || role === "weights";
  for (const column of columns) {
    const option = names?.has(column.name) ? "columns" : column.importance && "importance";
    const isBroken = isBarred(column) || column.gaps === frame.rowCount;
    if (!option || !(isBroken || (names && option !== "columns"))) continue;
    const ignored = column.treatment === "ignore" && say`${setting("treat")} ignores it`;
    const cause = isBroken ? ignored || column.note : say`${setting("columns")} does not`;
    throw badOption(say`${setting(option)} names ${quote(column.name)}, but ${cause ?? ""}`);
  }
  const candidates = (asked ?? columns).filter((column) => !isBarred(column) && column.importance !== 0);
  if (candidates.length === 0 && columns.some(({ importance }) => importance === 0)) {
    throw badOption(say`${setting("importance")} leaves no column to group by`);
  }
  if (request.metric === "geographic") {
    if (columns.some(({ importance }) => importance))
      throw badOption(say`${setting("importance")} cannot be used with ${setting("metric", "geographic")}`);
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
  const directions = findDirections(frame, request.directions);
  const weights = request.weights === undefined ? undefined : findName(frame, "weights", request.weights);
  if (weights !== undefined) directions.set(weights, { ...directions.get(weights), treatment: "number" });
  const asked = request.columns && new Set(request.columns.map((name) => findName(frame, "columns", name)));
  return { frame, typed: yield* readColumns(job, frame, directions), directions, asked, weights };
}

export function* planColumns(job: Job, table: TypedFrame, sample: number[], request: Request): Steps<Plan> {
  const { scale } = request;
  const { frame, typed, directions, asked, weights } = table;
  const columns =
    frame.matrix && (asked || directions.size)
      ? yield* splitVector(job, frame.columns[0] as VectorColumn, sample, directions)
      : yield* recognizeAll(job, typed, frame.rowCount, sample, asked);
  for (const column of columns)
    if (column.name === weights) Object.assign(column, { role: "weights", note: say`it holds the weights` });
  const key = columns.find(({ name, kind }) => name === frame.aggregation?.by && kind !== "constant");
  if (key) Object.assign(key, { kind: "identifier", note: say`it is the key`, suspects: [] });
  yield* markBatteries(job, columns, sample);

  const { used, shareUnit, answers } = yield* select(job, table, sample, columns, request);
  for (const column of used) {
    if (column.data.type === "vector") refuseBytes(column.data);
    if (column.kind === "identifier") column.kind = column.data.type === "text" ? "category" : "number";
  }
  let scaled = scale === "auto" ? !shareUnit : scale;
  const vector = used[0]?.data;
  if (used.length !== 1 || vector.type !== "vector") return { columns, used, scaled, answers };

  // One vector column is judged as a matrix is.
  if (scale === "auto" && scaled) {
    scaled =
      !areEmbeddings(vector.values, vector.width, sample) && unitsDiffer(yield* samplePlaces(job, vector, sample));
  }
  if (!scaled && vector.width > MOST_NAMEABLE) return { columns, used, scaled };
  // Places that have a scale of their own, or that can describe a group, become columns.
  const places = yield* splitVector(job, vector, sample, directions);
  return {
    columns: columns.flatMap((column) => (column.data !== vector ? column : scaled ? places : [column, ...places])),
    used: scaled ? places.filter(({ kind }) => kind !== "constant") : used,
    scaled,
  };
}
