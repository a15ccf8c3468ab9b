// The lists of `assembly/hierarchical/nearest.ts`.
import { filled } from "../neighbors/arrays.js";
import { unlessInterrupted } from "../neighbors/monitor.js";
import { createNearestSearch, indexPoints } from "../neighbors/point-index.js";
import { planTraversal, runSearch } from "../neighbors/search.js";
import { NearestRows, type Points } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";

/** From 48 to 80 the time hardly changes: longer lists cost more to fill, and spare more pairs. */
const LIST_LENGTH = 64;

/** Returns their address, or 0 if the job was interrupted. */
export function* findNearestRows(job: Job, points: Points): Steps<number> {
  const index = yield* indexPoints(job, points, "euclidean");
  const { count } = index.points;
  const search = yield* createNearestSearch(job, index, LIST_LENGTH);
  const plan = yield* planTraversal(job, index, LIST_LENGTH);
  yield* unlessInterrupted(job, (monitor) => runSearch(job, index, search, plan, monitor));
  if (job.interruption()) return 0;
  const nearest = job.struct(NearestRows, {
    lists: search.lists,
    points: job.allocate(4 * points.count),
    clusters: yield* filled(job, "i32", points.count, -1),
    radii: job.allocate(8 * points.count),
    outside: job.allocate(8 * points.count),
    longestAllowed: job.allocate(8 * points.count),
  });
  yield* inSlices(job, count, 0, (first, end) => {
    const [rows, pointOfRow] = [job.i32(index.firstRows, count), job.i32(nearest.points, points.count)];
    for (let point = first; point < end; point++) pointOfRow[rows[point]] = point;
  });
  return nearest.address;
}
