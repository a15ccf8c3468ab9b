// The way in and out of the space in which the kernels work.

import { Points, Projection } from "../../runtime/generated/kernels.js";
import type { Job, Steps } from "../../runtime/job.js";
import { argument, say } from "../../runtime/message.js";
import { invalid } from "../input/invalid.js";
import type { MatrixSource } from "../input/matrix.js";
import { checkPoints, copyPoints, viewRows } from "../input/points.js";
import { definitionOf } from "./registry.js";
import type { Metric } from "./types.js";

const VALUES_PER_CHUNK = 2 ** 15;

export const isSpherical = (metric: Metric): boolean => definitionOf(metric).sphere !== undefined;

/** Copies points or centres, with no `yield`. {@link enterSpace} must follow. */
export function copyForMetric(
  job: Job,
  source: MatrixSource,
  metric: Metric,
  weights?: unknown,
  double = false,
): Points {
  const angles = definitionOf(metric).sphere?.angles;
  if (angles && source.columns !== 2) {
    throw invalid(say`${argument(source.name)} must have 2 columns, ${angles}; received ${source.columns}`);
  }
  return copyPoints(job, source, weights, double || isSpherical(metric));
}

/** Checks copied points, and returns them as the kernels need them for the metric. */
export function* enterSpace(job: Job, points: Points, metric: Metric, name: string, firstRow = 0): Steps<Points> {
  yield* checkPoints(job, points, name, firstRow);
  const { sphere } = definitionOf(metric);
  if (!sphere) return points;
  const { count, dimensions, weights, totalWeight } = points;
  const target = sphere.angles
    ? job.struct(Points, { count, dimensions: 3, values: job.allocate(24 * count), weights, totalWeight })
    : points;
  const chunkRows = Math.ceil(VALUES_PER_CHUNK / dimensions);
  const chunks = Math.ceil(count / chunkRows);
  const faults = job.allocate(4 * chunks);
  const projection = job.struct(Projection, { source: points.address, target: target.address, chunkRows, faults });
  yield* job.run("projectPoints", projection.address, chunks);
  const row = job.i32(faults, chunks).find((fault) => fault >= 0);
  if (row !== undefined) throw sphere.refuse(name, firstRow + row, viewRows(job, points, row));
  target.magnitude = 1;
  return target;
}

/** Rows of centres from the kernels' space, as the caller knows them. */
export function leaveSpace(centres: Float64Array, dimensions: number, metric: Metric): number[][] {
  const { sphere } = definitionOf(metric);
  const rows: number[][] = [];
  // A copy of this is a packed array of doubles, which need not grow or change its kind as it is filled.
  const blank: number[] = [];
  while (blank.length < dimensions) blank.push(0.5);
  for (let at = 0; at < centres.length; at += dimensions) {
    const row = blank.slice();
    for (let dimension = 0; dimension < dimensions; dimension++) row[dimension] = centres[at + dimension];
    rows.push(sphere ? sphere.leave(row) : row);
  }
  return rows;
}

/** A sum of the kernels' measure, as the metric's objective. */
export const objectiveOf = (sum: number, metric: Metric): number => definitionOf(metric).objective(sum);
