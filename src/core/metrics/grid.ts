import { Grid, type Points } from "../../runtime/generated/kernels.js";
import { roundUp } from "../../runtime/heap.js";
import type { Job, Steps } from "../../runtime/job.js";
import { inSlices } from "../../runtime/slices.js";
import { SMALLEST_SCALE, viewRows } from "../input/points.js";

const SAMPLE_ROWS = 64;
/** A typical row's farthest value takes this many steps, so that one four times as far is clamped. */
const TYPICAL_STEPS = 4096;

export const gridRowBytes = (dimensions: number): number => roundUp(2 * dimensions, 64);

/** Rounds the points to a grid. `origin` is the address of a row near their middle. */
export function* createGrid(job: Job, points: Points, origin: number): Steps<Grid> {
  const { count, dimensions, values, single } = points;
  const rowBytes = gridRowBytes(dimensions);
  const rows = job.zeros(count * rowBytes);
  const middle = job.f64(origin, dimensions);
  const extents = new Float64Array(SAMPLE_ROWS).map((_, place) => {
    const row = viewRows(job, points, Math.floor((place * count) / SAMPLE_ROWS));
    return middle.reduce((most, value, column) => Math.max(most, Math.abs(row[column] - value)), 0);
  });
  const scale = TYPICAL_STEPS / Math.max(extents.sort()[SAMPLE_ROWS / 2] || points.magnitude, SMALLEST_SCALE);
  const grid = job.struct(Grid, { dimensions, origin, scale, rowBytes, rows });
  yield* inSlices(job, count, count * dimensions, (first, end) => {
    for (let row = first; row < end; row++) {
      job.kernels.roundToGrid(
        grid.address,
        values + row * dimensions * (single ? 4 : 8),
        single,
        rows + row * rowBytes,
      );
    }
  });
  return grid;
}
