import { range } from "../math/labels.js";
import type { Search } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import type { Problem } from "./sides.js";

/** A row tries at most this share of the columns. One that finds none then adds little to the search that it needs. */
const MOST_TRIED = 1 / 4;

function findTight(costs: Float64Array, duals: Float64Array, columns: Int32Array, count: number): number {
  let place = 0;
  while (place < count && costs[columns[place]] !== duals[columns[place]]) place++;
  return place;
}

/**
 * Pairs each row with a free column of which it is the cheapest, if it soon finds one. Where many costs tie that serves
 * most rows, and reads few of their costs. The costs are square and dense, and each column's dual is its least.
 */
export function* pairGreedily(job: Job, search: Search, { rows, columns }: Problem): Steps<void> {
  const { count } = rows;
  const free = range(count);
  for (let row = 0, left = count; row < count; row++) {
    const [costs, duals] = [job.f64(rows.costs + 8 * row * count, count), job.f64(columns.duals, count)];
    const tried = Math.min(left, Math.ceil(MOST_TRIED * count));
    const place = findTight(costs, duals, free, tried);
    if (job.isPauseDue()) yield;
    if (place === tried) continue;
    const column = free[place];
    // They stay in order, so that the next row reads its costs in a few cache lines.
    free.copyWithin(place, place + 1, left--);
    job.i32(rows.mates, count)[row] = column;
    job.i32(columns.mates, count)[column] = row;
    job.f64(rows.duals, count)[row] = 0;
    search.largestDual = Math.max(search.largestDual, Math.abs(job.f64(columns.duals, count)[column]));
    search.paths++;
  }
}
