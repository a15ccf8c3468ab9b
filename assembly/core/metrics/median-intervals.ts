// Narrows the medians of eight columns to intervals at once, by bisection on `grid.ts`. The grid keeps each column's
// order, so the members in an interval include the middle one or two, and those below it need only be counted.
import { at, get, set } from "../../runtime/memory";
import { GRID_LIMIT, Grid, gridRowOf } from "./grid";

@unmanaged
export class MedianIntervals {
  /** For each member of the cluster: its number as i32, and eight values on the grid. Three more pad the latter. */
  members: usize;
  values: usize;
  /** How many members are in some column's interval. `values` then holds two i32 for each: it, and a bit a column. */
  count: i32;
  /** i16 for each column: how many members are below its interval. */
  below: usize;
}

/** Counts must fit an i16. */
export const MAX_INTERVAL_MEMBERS = 32767;
/** Bisection ends at this many steps of the grid, which hold about one member in 1,500. */
const WIDTH = 2;

export function findIntervals(intervals: MedianIntervals, grid: Grid, size: i32, dimension: i32): void {
  const members = intervals.members;
  const values = intervals.values;
  const end = at<v128>(values, size);
  for (let member = 0; member < size + 3; member++) {
    const eight =
      member < size
        ? v128.load(at<i16>(gridRowOf(grid, get<i32>(members, member)), dimension))
        : i16x8.splat(GRID_LIMIT as i16);
    set<v128>(values, member, eight);
  }
  const rank = i16x8.splat(((size - 1) >> 1) as i16);
  let low = i16x8.splat(-GRID_LIMIT as i16);
  let below = i16x8.splat(0);
  for (let width = GRID_LIMIT + 1; width >= WIDTH; width >>= 1) {
    const middle = i16x8.add(low, i16x8.splat(width as i16));
    let counts = i16x8.splat(0);
    for (let next = values; next < end; next += 64) {
      const first = i16x8.add(i16x8.lt_s(v128.load(next), middle), i16x8.lt_s(v128.load(next, 16), middle));
      const second = i16x8.add(i16x8.lt_s(v128.load(next, 32), middle), i16x8.lt_s(v128.load(next, 48), middle));
      counts = i16x8.sub(counts, i16x8.add(first, second));
    }
    const isLow = i16x8.le_s(counts, rank);
    low = v128.bitselect(middle, low, isLow);
    below = v128.bitselect(counts, below, isLow);
  }
  v128.store(intervals.below, below);
  // The interval goes on to the next value above, which may be the upper middle one. Those below wrap round to the top.
  const high = i16x8.add(low, i16x8.splat(WIDTH as i16));
  let span = i16x8.splat((2 * GRID_LIMIT - WIDTH) as i16);
  for (let next = values; next < end; next += 16) span = i16x8.min_u(span, i16x8.sub(v128.load(next), high));
  span = i16x8.add(span, i16x8.splat(WIDTH as i16));
  let count = 0;
  for (let member = 0; member < size; member++) {
    const columns = i16x8.bitmask(i16x8.le_u(i16x8.sub(get<v128>(values, member), low), span));
    set<i32>(values, 2 * count, get<i32>(members, member));
    set<i32>(values, 2 * count + 1, columns);
    count += i32(columns !== 0);
  }
  intervals.count = count;
}
