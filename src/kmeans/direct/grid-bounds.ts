import { createGrid, gridRowBytes } from "../../core/metrics/grid.js";
import { GridBounds } from "../../runtime/generated/kernels.js";
import type { Steps } from "../../runtime/job.js";
import type { Problem } from "../problem.js";
import type { Run } from "../run.js";

/** In fewer dimensions one bound and exact distances are as quick. In more, a distance could overflow an i32. */
const MIN_DIMENSIONS = 8;
const MAX_DIMENSIONS = 2 ** 15;
/** The most memory for the grid and its bounds, a quarter of all that there can be. */
const MAX_BYTES = 2 ** 30;

/** The grid and its bounds, if they suit the problem. */
export function* createGridBounds(problem: Problem, { k }: Run): Steps<GridBounds | undefined> {
  const { job, count, dimensions, metric } = problem;
  const rowBytes = gridRowBytes(dimensions);
  const isAffordable = count * (rowBytes + 4 * k + 4 * dimensions) <= MAX_BYTES;
  if (metric !== "manhattan" || dimensions < MIN_DIMENSIONS || dimensions > MAX_DIMENSIONS || !isAffordable) return;
  return job.struct(GridBounds, {
    grid: (yield* createGrid(job, problem.points, problem.quantized.origin)).address,
    // The last row is room for a centre's new place.
    centres: job.zeros((k + 1) * rowBytes),
    drifts: job.allocate(4 * k),
    lowers: job.allocate(4 * count * k),
  });
}

/** Moves the centres on the grid, and notes how far. */
export function moveGridCentres({ job, dimensions }: Problem, run: Run, { grid, centres, drifts }: GridBounds): void {
  const rowBytes = gridRowBytes(dimensions);
  const moved = centres + run.k * rowBytes;
  for (let centre = 0; centre < run.k; centre++) {
    job.kernels.roundToGrid(grid, run.centres + 8 * centre * dimensions, 0, moved);
    job.i32(drifts, run.k)[centre] = job.kernels.gridDistance(moved, centres + centre * rowBytes, rowBytes);
    job.copy(centres + centre * rowBytes, moved, rowBytes);
  }
}
