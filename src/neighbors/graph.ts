// k-nearest-neighbour graphs. Points must be in the metric's space (`enterSpace`), and distances are those of that
// space: Manhattan for "manhattan" and otherwise Euclidean, which is the chord for "cosine" and "geographic".
import type { MetricName } from "../core/types.js";
import { GraphExpansion, type NeighborLists, type NeighborSearch, type Points } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { MIN_LIST_LENGTH, searchApproximately } from "./approximate.js";
import { UNMONITORED } from "./monitor.js";
import { asDoubles, createLists, createNearestSearch, indexPoints, type PointIndex } from "./point-index.js";
import { planTraversal, runSearch } from "./search.js";

/**
 * `indices` and `distances` are the addresses of `k` i32 and `k` f64 for each row, in the job's memory. They are in
 * rising order of distance, and equally near rows in rising order of index.
 */
export type NeighborGraph = Pick<NeighborLists, "k" | "indices" | "distances">;

/**
 * An approximate search takes as long as 250 to 400 pairs in blocks for each neighbour of each point. It takes over a
 * little early, at 8,000 points for a short list, so that the time grows in step with the rows from there on.
 */
const PAIRS_PER_NEIGHBOR = 200;
const NEIGHBORS_PER_ITEM = 2 ** 16;

/** Offers each query the rows of its nearest points. `pointOfPlace` is 0 unless the queries are the index's rows. */
function* expand(
  job: Job,
  index: PointIndex,
  search: NeighborSearch,
  graph: NeighborLists,
  count: number,
  pointOfPlace = 0,
): Steps<void> {
  const itemRows = Math.ceil(NEIGHBORS_PER_ITEM / graph.k);
  const fields = {
    search: search.address,
    rows: index.rows,
    pointOfPlace,
    graph: graph.address,
    count,
    itemRows,
  };
  yield* job.run("expandGraph", job.struct(GraphExpansion, fields).address, Math.ceil(count / itemRows));
}

/**
 * The `k` nearest other rows of each row, or all the others if there are fewer. With `approximate`, a few may be
 * missed where an exact search would take quadratic time. The distances are exact either way.
 */
export function* nearestNeighbors(
  job: Job,
  points: Points,
  metric: MetricName,
  k: number,
  { approximate = false } = {},
): Steps<NeighborGraph> {
  const graph = yield* createLists(job, points.count, Math.min(k, points.count - 1));
  if (graph.k === 0) return graph;
  const mark = job.mark();
  const index = yield* indexPoints(job, points, metric);
  const length = Math.max(graph.k + 1, MIN_LIST_LENGTH);
  const exactPairs = index.points.count / 2;
  const pairs = approximate ? Math.min(PAIRS_PER_NEIGHBOR * length, exactPairs) : exactPairs;
  const plan = yield* planTraversal(job, index, graph.k + 1, index.points, pairs);
  const isExact = plan > 0 || pairs === exactPairs;
  const search = yield* createNearestSearch(job, index, isExact ? graph.k + 1 : length);
  yield* isExact ? runSearch(job, index, search, plan, UNMONITORED) : searchApproximately(job, index, search);
  yield* expand(job, index, search, graph, points.count, index.pointOfPlace);
  job.rewind(mark);
  return graph;
}

/** The `k` nearest rows of `references` for each row of `queries`, exactly, or all of them if there are fewer. */
export function* nearestReferences(
  job: Job,
  queries: Points,
  references: Points,
  metric: MetricName,
  k: number,
): Steps<NeighborGraph> {
  const graph = yield* createLists(job, queries.count, Math.min(k, references.count));
  const mark = job.mark();
  const index = yield* indexPoints(job, references, metric);
  const doubles = yield* asDoubles(job, queries);
  const plan = yield* planTraversal(job, index, graph.k, doubles);
  const search = yield* createNearestSearch(job, index, graph.k, doubles);
  yield* runSearch(job, index, search, plan, UNMONITORED, doubles);
  yield* expand(job, index, search, graph, queries.count);
  job.rewind(mark);
  return graph;
}
