// Copies of a row are no new evidence of a valley: rounding makes them, and leaves the space between the values empty.
// Only where the data is nothing but a few values, which form no groups among themselves, is each value a group.
import { viewRows } from "../../core/input/points.js";
import type { Problem } from "../problem.js";
import type { Run } from "../run.js";
import type { Neighbourhood } from "./neighbours.js";

/** Calibrated. This many distinct rows for each column that varies, up to three columns, are a few values. */
const FEW_VALUES = 12;
/** Calibrated. The commonest value of a rounded hump has at least this many times the rows of the rarest. */
const HUMP_RATIO = 3;

/** The columns in which some of the rows differ. */
export function varyingColumns({ job, points }: Problem, rows: Int32Array): number {
  const columns = [...viewRows(job, points, 0)];
  return columns.filter((value, column) => rows.some((row) => viewRows(job, points, row)[column] !== value)).length;
}

/** Whether each cluster is one of the `distinct` rows. Scaling rows to unit length leaves one direction as several. */
export function isExactFit({ points, metric }: Problem, { k, lloyd }: Run, distinct: number): boolean {
  // A few units in the last place of a unit vector.
  const rounding = points.single ? 2 ** -22 : 2 ** -50;
  return k >= distinct || (metric === "cosine" && lloyd.inertia <= rounding * rounding * points.totalWeight);
}

/** Whether the clusters of an exact fit are a few values, other than the evenly spaced ones of a rounded hump. */
export function areFewValues(sizes: number[], all: Neighbourhood[], columns: number): boolean {
  const step = Math.min(...all.map(({ nearestGap }) => nearestGap));
  // The nearest two values are always one step apart. The tolerance is for steps such as 0.1.
  const isLattice = all.filter(({ nearestGap }) => nearestGap < 1.001 * step).length > 2;
  const isHump = Math.max(...sizes) >= HUMP_RATIO * Math.min(...sizes);
  return sizes.length <= FEW_VALUES * Math.min(columns, 3) && !(isLattice && isHump);
}
