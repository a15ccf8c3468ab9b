import { invalid } from "../../core/input/invalid.js";
import { asSource, type MatrixSource } from "../../core/input/matrix.js";
import type { Job, Steps } from "../../runtime/job.js";
import { takePlace } from "../convert.js";
import type { Frame, FrameColumn, VectorColumn } from "../frame.js";
import { readFrame } from "../read.js";
import { listNames } from "../wording.js";
import { conform, encode } from "./encode.js";
import { fillGaps } from "./gaps.js";
import { dimensionsOf, type Transform } from "./transform.js";

/** A frame's columns under the names that a transform knows. A matrix's are taken by place. */
function* matchColumns(job: Job, frame: Frame, { columns, width, features }: Transform): Steps<FrameColumn[]> {
  const [first] = frame.columns;
  const isColumn = frame.matrix && (first as VectorColumn).width === 1;
  const hint = isColumn && frame.rowCount > 1 ? ". A single row goes in as [row]" : "";
  const isOneVector = frame.columns.length === 1 && first.type === "vector";
  if (width) {
    if (isOneVector && first.width === width) return [{ ...first, name: "" }];
    const received = isOneVector ? first.width : "a table";
    throw invalid(`data must be a matrix with ${width} columns, as in the fit; received ${received}${hint}`);
  }
  if (!frame.matrix) return frame.columns;
  const matrix = first as VectorColumn;
  const used = [...new Set(features.map(({ column }) => column))];
  const [feature] = features;
  if (used.length === 1 && "width" in feature && feature.width) {
    if (matrix.width === feature.width) return [{ ...matrix, name: used[0] }];
    throw invalid(
      `data must be records, or have the ${feature.width} values of ${listNames(used)}; received ${matrix.width}${hint}`,
    );
  }
  const names = [used, columns].find(({ length }) => length === matrix.width);
  if (!names) {
    throw invalid(
      `data must be records, or have the ${used.length} columns ${listNames(used)}; received ${matrix.width}${hint}`,
    );
  }
  const matched: FrameColumn[] = [];
  for (const [place, name] of names.entries()) matched.push({ ...(yield* takePlace(job, matrix, place)), name });
  return matched;
}

/** Prepares new rows as the fitted ones were: records or a frame by name, a matrix by place. */
export function* applyTransform(job: Job, data: unknown, transform: Transform): Steps<MatrixSource> {
  const frame = yield* readFrame(job, data);
  const { rowCount } = frame;
  const { features, donors } = transform;
  const byName = new Map((yield* matchColumns(job, frame, transform)).map((column) => [column.name, column]));
  // A nested record that is null in every row stands for a gap in each of its fields.
  const find = (name: string): FrameColumn | undefined =>
    byName.get(name) ??
    frame.columns.find((each) => name.startsWith(`${each.name}.`) && each.type === "text" && !each.dictionary.length);
  const missing = new Set(features.map(({ column }) => column).filter((name) => !find(name)));
  if (missing.size) {
    throw invalid(`data has no column ${listNames([...missing])}, which the model uses; give null for a gap`);
  }
  const columns: FrameColumn[] = [];
  for (const feature of features) {
    columns.push(yield* conform(job, find(feature.column) as FrameColumn, feature, rowCount));
  }
  const values = yield* encode(job, features, columns, rowCount);
  if (donors.length) yield* fillGaps(job, values, features, donors);
  return rowCount ? asSource(values, rowCount) : { ...asSource(values, 1), rows: 0, columns: dimensionsOf(features) };
}
