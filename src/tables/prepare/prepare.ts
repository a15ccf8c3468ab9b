import { invalid } from "../../core/input/invalid.js";
import type { MatrixSource } from "../../core/input/matrix.js";
import { asSource } from "../../core/input/matrix.js";
import { BOOLEAN, either, oneOf, type Rules, rule } from "../../core/input/options.js";
import type { Metric } from "../../core/types.js";
import { range } from "../../math/labels.js";
import type { Values } from "../../math/rows.js";
import { spaced } from "../../math/sampling.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { Words } from "../../runtime/message.js";
import { argument, say } from "../../runtime/message.js";
import { listNames } from "../../runtime/phrases.js";
import { extremesOf } from "../convert.js";
import type { ScalarColumn, VectorColumn } from "../frame.js";
import { orderRows } from "../order.js";
import { readFrame } from "../read.js";
import type { Reading } from "../recognize/reading.js";
import type { Column } from "../recognize/recognize.js";
import { isRecord } from "../records.js";
import type { ColumnPreparation, PreparationOptions } from "../types.js";
import { TREATMENTS } from "../types.js";
import { areEmbeddings, doubtEmbeddings } from "./embeddings.js";
import { encode } from "./encode.js";
import { explain } from "./explain.js";
import { type Fitted, fitFeature } from "./features.js";
import { type Filling, fillGaps, findUnlinked, fitFilling } from "./gaps.js";
import { planColumns, typeColumns } from "./plan.js";
import { MANY_COLUMNS } from "./scaling.js";
import { dimensionsOf, type Transform } from "./transform.js";

/** A table or a matrix, ready to be clustered and described. */
export interface Prepared {
  /** Every row, with its gaps filled. */
  points: MatrixSource;
  /** The same, row after row. It must not be changed. */
  values: Values;
  metric: Metric;
  /** The rows to fit, in rising order, where some have too little known and should only be labelled afterwards. */
  fitRows: Int32Array | undefined;
  /** False if the rows fall into sets that have no used column in common, so that the filling alone compares them. */
  isLinked: boolean;
  /** For each dimension, the step of the grid on which its values lie, or 0. */
  resolution: Float64Array;
  preparation: ColumnPreparation[];
  warnings: Words[];
  transform: Transform;
  /** Every column, with its kind and its values in the user's units. */
  columns: Column[];
  /** The rows in an order that depends on their values alone. */
  order: Int32Array;
}

const TREATMENT = oneOf(...TREATMENTS);

export const PREPARATION_RULES: Rules<PreparationOptions> = {
  columns: rule(
    "a list of one or more names or places",
    (value) =>
      Array.isArray(value) &&
      value.length > 0 &&
      [...value].every((each) => typeof each === "string" || Number.isInteger(each)),
  ),
  scale: either(oneOf("auto"), BOOLEAN),
  treat: rule(
    `an object that gives columns ${TREATMENT.expects}`,
    (value) => isRecord(value) && Object.values(value).every(TREATMENT.accepts),
  ),
};

/** Kinds and scales are judged on this many rows, which gives a spread to about 1%. Wide tables use a quarter. */
const SAMPLE_SIZE = 4096;

/** Copies from one donor would be clumps, so rows that are half copies are not fitted. Drawn values are like any others. */
function chooseFitRows(shares: Float32Array, areDrawn: boolean): Int32Array | undefined {
  const least = areDrawn ? 0 : 0.5;
  if (shares.every((share) => share > least)) return undefined;
  const rows = range(shares.length).filter((row) => shares[row] > least);
  return rows.length > 0 ? rows : undefined;
}

/** How a column was read, with what settles a doubt about new rows, and without the fields that say nothing. */
function savedReading({ reading, data, unread }: Column): Reading {
  const fields = {
    ...reading,
    range: extremesOf((data as ScalarColumn).values).map((end) => end + 0),
    lenient: unread > 0,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value)) as unknown as Reading;
}

/**
 * Turns records, a table or a matrix into points. The options have passed {@link PREPARATION_RULES}; they and the data
 * are copied before the first pause.
 */
export function* prepare(
  job: Job,
  data: unknown,
  options: PreparationOptions & { metric?: Metric | undefined } = {},
): Steps<Prepared> {
  const { metric, scale = "auto" } = options;
  const request = { metric, scale, columns: options.columns?.slice(), treat: Object.entries(options.treat ?? {}) };
  const frame = yield* readFrame(job, data, {
    isWanted: (name) => !!request.columns?.includes(name) || request.treat.some(([each]) => each === name),
    isIgnored: (name) => request.treat.some(([each, treatment]) => each === name && treatment === "ignore"),
  });
  const { rowCount, matrix } = frame;
  if (!rowCount || !frame.columns.length) throw invalid("data must have at least one row and one column");
  const table = yield* typeColumns(job, frame, request);
  // The order follows from what the cells mean, so it is the same however they were spelled.
  const order = yield* orderRows(job, { rowCount, columns: table.typed.map((column) => column.data) });
  const sample = spaced(order, frame.columns.length > 100 ? SAMPLE_SIZE / 4 : SAMPLE_SIZE);
  const { columns, used, scaled } = yield* planColumns(job, table, sample, request);

  const categories = used.filter(({ data, kind }) => data.type === "text" && kind !== "text").length;
  const fits = new Map<Column, Fitted>();
  for (const column of used) {
    const fitted = yield* fitFeature(job, column, sample, {
      scale: scaled,
      keepOrigin: metric === "cosine",
      categories,
    });
    if (fitted) fits.set(column, fitted);
    else column.note = say`no word or value recurs in it`;
    if (job.isPauseDue()) yield;
  }
  if (used.length && !fits.size) {
    throw invalid(
      say`${argument("data")} has no column to group by: no word recurs in ${listNames(used.map(({ name }) => name))}`,
    );
  }
  const features = [...fits.values()].map(({ feature }) => feature);
  const dimensions = dimensionsOf(features);
  const values = yield* encode(
    job,
    features,
    [...fits.keys()].map((column) => column.data),
    rowCount,
  );
  const resolution = new Float64Array(dimensions);
  resolution.set([...fits.values()].flatMap((fitted) => fitted.resolution));
  const filling: Filling = matrix ? { donors: [] } : yield* fitFilling(job, values, resolution, sample);
  const areDrawn = filling.classes !== undefined;
  // A donor is a complete row, which links every column.
  const unlinked = areDrawn ? findUnlinked(values, features, sample).map((place) => features[place].column) : [];
  const fitRows = matrix ? undefined : chooseFitRows(yield* fillGaps(job, values, features, filling), areDrawn);
  const isPlain =
    dimensions >= MANY_COLUMNS && [...fits.values()].every((each) => !each.scaled && each.encoded !== "one-hot");
  const isCosine = isPlain && !metric && areEmbeddings(values, dimensions, sample);
  const { preparation, warnings } = explain(frame, columns, fits, {
    asked: !!request.columns,
    scale,
    hasMetric: !!metric,
    unlinked,
    unfitted: rowCount - (fitRows?.length ?? rowCount),
  });
  const doubts = isPlain && !metric && !isCosine ? doubtEmbeddings(values, dimensions, sample) : [];
  return {
    points: asSource(values, rowCount),
    values,
    metric: metric ?? (isCosine ? "cosine" : "euclidean"),
    fitRows,
    isLinked: unlinked.length === 0,
    resolution,
    preparation,
    warnings: [...(frame.warnings ?? []), ...warnings, ...doubts],
    transform: {
      columns: frame.columns.map(({ name }) => name),
      width: matrix ? (frame.columns[0] as VectorColumn).width : 0,
      features,
      readings: [...fits].map(([column, { feature }]) => ("place" in feature ? savedReading(column) : null)),
      ...filling,
    },
    columns,
    order,
  };
}
