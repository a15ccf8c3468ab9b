// Labels a few rows by one look at the caller's own centres. Copying those, and setting up a run, takes several times as long.

import { isVector, type MatrixSource } from "../core/input/matrix.js";
import type { Metric } from "../core/types.js";
import { dot } from "../math/rows.js";

const MOST_ROWS = 4;
/** Distances nearer than this share may be in another order when summed as a run sums them. */
const NEAR_TIE = 1e-9;
/** Sums of squares outside these bounds are left to a run, which refuses them or copes. */
const USUAL = { least: 1e-200, most: 1e200 };

/** The squared Euclidean distance, and the centre's squared length; NaN for a cell that is no number. */
function measure(row: Float64Array, centre: ArrayLike<unknown>): [distance: number, length: number] {
  let [distance, length] = [0, 0];
  for (let at = 0; at < row.length; at++) {
    const value = centre[at];
    if (typeof value !== "number") return [NaN, NaN];
    distance += (row[at] - value) * (row[at] - value);
    length += value * value;
  }
  return [distance, length];
}

function nearestOf(row: Float64Array, centres: ArrayLike<unknown>[], isCosine: boolean): number {
  const size = dot(row, row);
  let [nearest, least, second] = [-1, Infinity, Infinity];
  for (let centre = 0; centre < centres.length; centre++) {
    if (!isVector(centres[centre]) || centres[centre].length !== row.length) return -1;
    const [square, length] = measure(row, centres[centre]);
    if (!(square + length < USUAL.most && (isCosine ? Math.min(size, length) : size + length) > USUAL.least)) return -1;
    const distance = isCosine
      ? 1 - dot(centres[centre] as number[], row) / Math.sqrt(size) / Math.sqrt(length)
      : square;
    second = Math.min(second, Math.max(least, distance));
    if (distance < least) [nearest, least] = [centre, distance];
  }
  return second - least > NEAR_TIE * (isCosine ? 1 : least) ? nearest : -1;
}

/** Nothing for many rows, for a near tie, and for anything amiss. */
export function scanCentres(source: MatrixSource, centres: unknown, metric: Metric): Int32Array | undefined {
  const { rows, columns } = source;
  if (rows > MOST_ROWS || !Array.isArray(centres) || (metric !== "euclidean" && metric !== "cosine")) return undefined;
  const values = new Float64Array(rows * columns);
  source.copyTo(values);
  const labels = new Int32Array(rows).map((_, row) =>
    nearestOf(values.subarray(row * columns, (row + 1) * columns), centres, metric === "cosine"),
  );
  return labels.includes(-1) ? undefined : labels;
}
