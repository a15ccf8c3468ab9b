// Principal components by randomised subspace iteration (Halko, Martinsson and Tropp, 2011).
import type { Job, Steps } from "../runtime/job.js";
import { type Projection, project } from "./projection.js";
import { Random } from "./random.js";
import { dot, type Rows, rowAt, standardize, transpose } from "./rows.js";
import { eigenpairs } from "./symmetric.js";

export interface Components extends Required<Projection> {
  /** The share of the variance along each axis, largest first. */
  shares: number[];
}

/** Each pass squares the advantage of the leading directions. Two are enough to cluster on. */
const PASSES = 2;
/** What is left of a vector after a subtraction is only the rounding of f32 when its square is this much smaller. */
const ROUNDING = 1e-11;

/** Gram and Schmidt's method, in place. A row that depends on the others becomes 0. */
function* orthonormalize(job: Job, axes: Rows): Steps<void> {
  const rest = new Float64Array(axes.dimensions);
  for (let axis = 0; axis < axes.count; axis++) {
    rest.set(rowAt(axes, axis));
    const before = dot(rest, rest);
    for (let done = 0; done < axis; done++) {
      const other = rowAt(axes, done);
      const along = dot(rest, other);
      for (let column = 0; column < rest.length; column++) rest[column] -= along * other[column];
    }
    const after = dot(rest, rest);
    const scale = after > ROUNDING * before ? 1 / Math.sqrt(after) : 0;
    rowAt(axes, axis).set(rest.map((value) => value * scale));
    if (job.isPauseDue()) yield;
  }
}

/** The first `wanted` principal axes, or as many as the rows can have. */
export function* principalComponents(job: Job, data: Rows, wanted: number): Steps<Components> {
  const rows = standardize(data);
  const { dimensions, origin, scale } = rows;
  const count = Math.min(wanted, dimensions, rows.count);
  const isWhole = count === dimensions;
  const random = new Random(0);
  const start = (_: number, at: number): number => (isWhole ? +(at % (count + 1) === 0) : random.uniform() - 0.5);
  let axes: Rows = { count, dimensions, values: new Float32Array(count * dimensions).map(start) };
  const columns = transpose(rows);
  let scores = isWhole ? columns : yield* project(job, axes, { axes: rows });
  for (let pass = 0; pass < PASSES && !isWhole; pass++) {
    axes = yield* project(job, scores, { axes: columns });
    yield* orthonormalize(job, axes);
    scores = yield* project(job, axes, { axes: rows });
  }
  const scatter = yield* project(job, scores, { axes: scores });
  const pairs = yield* eigenpairs(job, Float64Array.from(scatter.values), count);
  const rotation = { count, dimensions: count, values: Float32Array.from(pairs.flatMap(([, vector]) => [...vector])) };
  return {
    axes: yield* project(job, rotation, { axes: transpose(axes) }),
    origin,
    scale,
    shares: pairs.map(([value]) => Math.max(value, 0) / rows.count),
  };
}
