// The rows as the report needs them: their columns, the points that were clustered, and what was done between the two.

import { invalid } from "../../core/input/invalid.js";
import { readPoints } from "../../core/input/points.js";
import type { MetricName } from "../../core/types.js";
import type { Coordinate, MapData } from "../../plot/map/types.js";
import type { Job, Steps } from "../../runtime/job.js";
import { placeName } from "../../tables/convert.js";
import type { Frame, FrameColumn } from "../../tables/frame.js";
import { offerFrame } from "../../tables/frame.js";
import { type Prepared, prepare } from "../../tables/prepare/prepare.js";
import { UNSCALED } from "../../tables/prepare/scaling.js";
import type { Column } from "../../tables/recognize/recognize.js";
import type { ColumnPreparation } from "../../tables/types.js";
import { toScale } from "./scale.js";
import type { GivenPoints, ReportInput } from "./types.js";

export interface Subject extends Prepared, MapData {
  /** The metric by which neighbours are found. Euclidean stands in for a function. */
  metric: MetricName;
  hasOwnMetric: boolean;
  /** A row's place in the caller's frame, which differs if some rows were skipped. */
  sourceRow(row: number): number;
}

const ROLES: Record<string, string> = {
  weights: "it holds the weights of the rows",
  truth: "it holds the true classes",
  dropped: "the options leave it out",
};

function preparedCoordinates({ transform, columns, values, points }: Prepared): Coordinate[] | undefined {
  const coordinates = transform.features.flatMap((feature, dimension): Coordinate[] => {
    if (feature.type === "vector" && points.columns <= 2) {
      return Array.from({ length: feature.width }, (_, place) => ({
        name: placeName(columns.find(({ name }) => name === feature.column)?.data ?? { name: feature.column }, place),
        knee: 0,
        isDate: false,
        isScaled: false,
        at: (row) => values[row * points.columns + dimension + place] * feature.spread,
      }));
    }
    if (feature.type !== "number") return [];
    const { name, data } = columns.find(({ name, source }) =>
      feature.width ? source?.column === feature.column && source.place === feature.place : name === feature.column,
    ) as Column;
    if (data.type !== "number" && data.type !== "date") return [];
    const { knee, centre, spread } = feature;
    const at = (row: number): number =>
      Number.isNaN(data.values[row])
        ? values[row * points.columns + dimension] * spread + centre
        : toScale(data.values[row], knee);
    return [{ name, knee, isDate: data.type === "date", isScaled: spread !== UNSCALED.spread, at }];
  });
  return points.columns <= 2 && coordinates.length === points.columns ? coordinates : undefined;
}

/** The names of the frame's columns that the points were taken from. Each place of a vector is named `column.0`. */
function sourcesOf(data: Frame, { columns = [] }: GivenPoints): string[] {
  const names = new Set(columns);
  const isUsed = ({ name, type }: FrameColumn): boolean =>
    names.has(name) || (type === "vector" && names.has(`${name}.0`));
  return data.matrix ? [] : data.columns.filter(isUsed).map(({ name }) => name);
}

function takeRows(frame: Frame, rows: Int32Array): Frame {
  const columns = frame.columns.map((column): FrameColumn => {
    if (column.type === "text") return { ...column, codes: rows.map((row) => column.codes[row]) };
    const width = column.type === "vector" ? column.width : 1;
    const values = new Float64Array(rows.length * width).map(
      (_, at) => column.values[rows[Math.floor(at / width)] * width + (at % width)],
    );
    return column.type === "vector" ? { name: column.name, type: "vector", width, values } : { ...column, values };
  });
  return { ...frame, rowCount: rows.length, columns };
}

/** The prepared columns still describe the groups, but the points and the account of them are the caller's. */
function* withGivenPoints(
  job: Job,
  input: Omit<ReportInput, "title">,
  given: GivenPoints,
): Steps<Prepared & Pick<Subject, "coordinates">> {
  const { columns: names, scaling, leftOut = [] } = given;
  const points = readPoints(given.points, "points");
  const frame = given.rows ? takeRows(input.data, given.rows) : input.data;
  if (points.rows !== frame.rowCount) {
    throw invalid(`points must have one row for each of the ${frame.rowCount} rows; received ${points.rows}`);
  }
  const values = new (points.single ? Float32Array : Float64Array)(points.rows * points.columns);
  points.copyTo(values);
  const sources = sourcesOf(frame, given);
  const prepared = yield* prepare(job, offerFrame(frame), {
    scale: false,
    ...(sources.length && { columns: sources }),
  });
  const reasons = new Map(leftOut.map(({ name, reason }) => [name, ROLES[reason] ?? "it is not a number"]));
  const preparation = prepared.preparation.map(({ column, kind, gaps }): ColumnPreparation => {
    const used = sources.length ? sources.includes(column) : !reasons.has(column);
    const how = scaling ? "scaled by its standard deviation" : "in its own unit";
    const reason = used ? how : (reasons.get(column) ?? "it was not chosen");
    const isNumber = used && kind !== "vector";
    return {
      column,
      kind: isNumber ? "number" : kind,
      used,
      scaled: used && !!scaling,
      gaps,
      filled: used ? gaps : 0,
      reason,
    };
  });
  const coordinateOf = (_: unknown, place: number): Coordinate => {
    const [spread, centre] = scaling ? [scaling.deviations[place], scaling.means[place]] : [1, 0];
    const at = (row: number): number => values[row * points.columns + place] * spread + centre;
    return { name: names?.[place] ?? placeName({ name: "" }, place), knee: 0, isDate: false, isScaled: !!scaling, at };
  };
  const coordinates = points.columns > 2 ? undefined : Array.from({ length: points.columns }, coordinateOf);
  return { ...prepared, points, values, preparation, coordinates, metric: "euclidean" };
}

export function* readSubject(job: Job, input: Omit<ReportInput, "title">): Steps<Subject> {
  const { data, options, selection, result } = input;
  const given = selection && (yield* withGivenPoints(job, input, selection));
  const prepared = given ?? (yield* prepare(job, offerFrame(data), options));
  const metric = result.metric ?? options?.metric ?? prepared.metric;
  return {
    ...prepared,
    metric: typeof metric === "string" ? metric : "euclidean",
    hasOwnMetric: typeof metric !== "string",
    sourceRow: (row) => selection?.rows?.[row] ?? row,
    coordinates: given ? given.coordinates : preparedCoordinates(prepared),
    preparation: [...(result.preparation ?? prepared.preparation)],
  };
}
