import { range } from "../math/labels.js";
import type { Search } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import type { Problem } from "./sides.js";

/** A row tries at most this share of the columns. One that finds none then adds little to the search that it needs. */
const MOST_TRIED = 1 / 4;

/**
 * Pairs each row with a free column of which it is the cheapest, if it soon finds one. Where many costs tie that serves
 * most rows, and reads few of their costs. The costs are square and dense, and each column's dual is its least.
 */
export function* pairGreedily(job: Job, search: Search, { rows, columns }: Problem): Steps<void> {
  const { count } = rows;
  const free = range(count);
  let left = count;
  yield* inSlices(job, count, MOST_TRIED * count * count, (first, end) => {
    const [costs, duals] = [job.f64(rows.costs, count * count), job.f64(columns.duals, count)];
    const [rowMates, columnMates] = [job.i32(rows.mates, count), job.i32(columns.mates, count)];
    for (let row = first; row < end; row++) {
      const tried = Math.min(left, Math.ceil(MOST_TRIED * count));
      let place = 0;
      while (place < tried && costs[row * count + free[place]] !== duals[free[place]]) place++;
      if (place === tried) continue;
      const column = free[place];
      // They stay in order, so that the next row reads its costs in a few cache lines.
      free.copyWithin(place, place + 1, left--);
      [rowMates[row], columnMates[column]] = [column, row];
      job.heap.view.setFloat64(rows.duals + 8 * row, 0, true);
      search.largestDual = Math.max(search.largestDual, Math.abs(duals[column]));
    }
  });
  search.paths += count - left;
}
