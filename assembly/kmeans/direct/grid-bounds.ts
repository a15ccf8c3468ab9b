// Elkan's bounds for Manhattan distance, kept in the integers of `metrics/grid.ts`, so that they need no margin.
//
// Invariant: each of a point's `lowers` is at most its distance on the grid from that centre.
import { areInner, Grid, gridDistance, gridRowOf } from "../../core/metrics/grid";
import { distanceIn, Measure } from "../../core/metrics/measures";
import { at, get, set } from "../../runtime/memory";
import { rowOf } from "../../runtime/points";
import { centreOf, Run } from "../run";

@unmanaged
export class GridBounds {
  grid: Grid;
  /** For each centre: a row on the grid, and as i32 how far that has moved since the last pass. */
  centres: usize;
  drifts: usize;
  /** k i32 for each point. */
  lowers: usize;
}

/** Far more than the rounding in a distance. */
export const MARGIN: f64 = 1e-11;

function measure(run: Run, point: i32, centre: i32): f64 {
  const points = run.points;
  return distanceIn(Measure.Manhattan, rowOf(points, point), points.single, centreOf(run, centre), points.dimensions);
}

/** The farthest on the grid that a centre can be, if it is within this distance. */
function reachOf(grid: Grid, distance: f64): i32 {
  return min(distance * grid.scale + grid.dimensions + 1, 2e9) as i32;
}

/**
 * Gives a point its nearest centre, or returns false if two are too close to call. The distance that it leaves may be
 * only an upper bound.
 */
export function labelOnGrid(bounds: GridBounds, run: Run, point: i32, fresh: i32): bool {
  const k = run.k;
  const grid = bounds.grid;
  const drifts = bounds.drifts;
  const rowBytes = grid.rowBytes;
  const row = gridRowOf(grid, point);
  const lowers = at<i32>(bounds.lowers, point * k);
  const label = fresh ? -1 : get<i32>(run.labels, point);
  let best = label;
  const own = bounds.centres + (label as usize) * rowBytes;
  // Most points have no rival within even this bound, and their own values are then never read.
  const isBounded = !fresh && areInner(row, own, rowBytes);
  let least: f64 = Infinity;
  if (isBounded) least = f64(gridDistance(row, own, rowBytes) + grid.dimensions + 1) / grid.scale;
  else if (!fresh) least = measure(run, point, label);
  let reach = reachOf(grid, least);
  let rival = -1;
  let rivalBound = reach + 1;
  for (let centre = 0; centre < k; centre++) {
    let lower = get<i32>(lowers, centre) - get<i32>(drifts, centre);
    if (fresh || lower <= reach) {
      lower = centre === label ? 0 : gridDistance(row, bounds.centres + (centre as usize) * rowBytes, rowBytes);
      if (lower < rivalBound && centre !== label) {
        rivalBound = lower;
        rival = centre;
      }
    }
    set<i32>(lowers, centre, lower);
  }
  if (isBounded && rival >= 0) least = measure(run, point, label);
  // The likeliest rival goes first, since it leaves the fewest others within reach.
  for (let turn = 0; rival >= 0 && turn < k; turn++) {
    const centre = rival + turn - (rival + turn < k ? 0 : k);
    if (centre === label || get<i32>(lowers, centre) > reach) continue;
    const distance = measure(run, point, centre);
    if (abs(distance - least) <= MARGIN * distance) return false;
    if (distance > least) continue;
    best = centre;
    least = distance;
    reach = reachOf(grid, least);
  }
  set<i32>(run.labels, point, best);
  set<f64>(run.distances, point, least);
  return true;
}
