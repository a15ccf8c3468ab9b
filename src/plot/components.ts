// The plane of the first two principal components.

import { type Matrix, readMatrix } from "../core/input/matrix.js";
import type { Precision } from "../math/principal.js";
import { principalComponents } from "../math/principal.js";
import type { Rows, Values } from "../math/rows.js";
import { dot, meanOf, rowAt, selectRows, squaredDistance } from "../math/rows.js";
import { sum } from "../math/statistics.js";
import type { Steps } from "../runtime/job.js";
import { type Job, runSync } from "../runtime/job.js";
import { pickRows } from "./sample.js";

/** A plane through the data. Its axes are perpendicular, and of length 1 unless the data has no extent along them. */
export interface Plane {
  origin: Float64Array;
  axes: Float64Array[];
}

/** The axes are found from about this many values, which takes about 0.1 s, and from no fewer rows. */
const SAMPLED_VALUES = 2 ** 18;
const LEAST_SAMPLED_ROWS = 500;
/** More than are drawn, since k groups give k − 1 axes of like width, which would hold the iteration up. */
const AXES = 10;

function* multiply(job: Job, rows: Rows, axes: Rows): Steps<Rows> {
  const values = new Float64Array(rows.count * axes.count);
  for (let row = 0; row < rows.count; row++) {
    const own = rowAt(rows, row);
    for (let axis = 0; axis < axes.count; axis++) {
      values[row * axes.count + axis] = dot(axes.values, own, axis * axes.dimensions);
    }
    if (job.isPauseDue()) yield;
  }
  return { count: rows.count, dimensions: axes.count, values };
}

/** In f64, since a picture also shows a second axis that is a millionth as wide as the first. */
const FINE: Precision = { Values: Float64Array, multiply, passes: 12, rounding: 1e-24, tolerance: 1e-12 };

function readRows(data: Matrix): Rows {
  const source = readMatrix(data, "data");
  const values = new Float64Array(source.rows * source.columns);
  source.copyTo(values);
  return { count: source.rows, dimensions: source.columns, values };
}

/** An axis and its opposite are equally principal. This is the one whose largest coordinate is positive. */
function orient(axis: Values): Float64Array {
  const largest = [...axis].reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
  return Float64Array.from(axis, (value) => (largest < 0 ? -value : value));
}

function positionsOn({ origin, axes }: Plane, { count, dimensions, values }: Rows): Float64Array {
  const positions = new Float64Array(2 * count);
  const offset = new Float64Array(dimensions);
  for (let row = 0; row < count; row++) {
    for (let column = 0; column < dimensions; column++)
      offset[column] = values[row * dimensions + column] - origin[column];
    for (let axis = 0; axis < 2; axis++) positions[2 * row + axis] = dot(offset, axes[axis]);
  }
  return positions;
}

/** The plane that keeps the most of some checked points' variance, and the share of it that each axis keeps. */
export function principalPlane(data: Matrix): Plane & { shares: number[] } {
  const rows = readRows(data);
  const { count, dimensions } = rows;
  // At random, since rows at even steps may all be of one group.
  const sample = selectRows(rows, pickRows(count, Math.max(SAMPLED_VALUES / dimensions, LEAST_SAMPLED_ROWS)));
  const found = runSync({}, (job) => principalComponents(job, sample, AXES, FINE)).axes;
  const axes = [0, 1].map((axis) => (axis < found.count ? orient(rowAt(found, axis)) : new Float64Array(dimensions)));
  const origin = meanOf(rows);
  const positions = positionsOn({ origin, axes }, rows);
  const total = sum(Array.from({ length: count }, (_, row) => squaredDistance(rowAt(rows, row), origin))) || 1;
  const shares = [0, 1].map((axis) => sum(positions.map((value, at) => (at % 2 === axis ? value * value : 0))) / total);
  return { origin, axes, shares };
}

/** The x and y of each row on a plane, one pair after another. */
export const project = (plane: Plane, data: Matrix): Float64Array => positionsOn(plane, readRows(data));
