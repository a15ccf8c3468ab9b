// What every search starts from: the distinct points as f64, in the order of a k-d tree over them.

import { METRICS } from "../core/metrics/registry.js";
import type { MetricName } from "../core/types.js";
import {
  KdNode,
  KdTree,
  type Measure,
  NeighborLists,
  NeighborSearch,
  Points,
  SearchGoal,
} from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import { filled, sequence } from "./arrays.js";
import { findDuplicates, fitBoxes, growTree } from "./tree.js";

/** Leaves then hold about 14 points, so most of a short list of neighbours comes from one or two of them. */
const LEAF_SIZE = 20;

/** "Point" means a distinct point, by its number here, and "row" a row of the data. Arrays are addresses of i32. */
export interface PointIndex {
  points: Points;
  measure: Measure;
  tree: KdTree;
  rowCount: number;
  /** The rows, point by point and rising within each, and the point at each place of that list. */
  rows: number;
  pointOfPlace: number;
  /** For each point: its first row, and that row's place. `starts` ends with `rowCount`. */
  firstRows: number;
  starts: number;
}

/** A copy as f64 of `count` rows: those listed at `rows`, or with 0 for that, the first. */
export function* gatherRows(job: Job, source: Points, rows: number, count: number): Steps<Points> {
  const { dimensions, magnitude } = source;
  const values = job.allocate(8 * count * dimensions);
  yield* inSlices(job, count, count * dimensions, (first, end) =>
    job.kernels.gatherRows(source.address, rows, values, first, end),
  );
  return job.struct(Points, { count, dimensions, values, magnitude, totalWeight: count });
}

export function* asDoubles(job: Job, points: Points): Steps<Points> {
  return points.single ? yield* gatherRows(job, points, 0, points.count) : points;
}

/** `source` must be in the metric's space. */
export function* indexPoints(job: Job, source: Points, metric: MetricName): Steps<PointIndex> {
  const rowCount = source.count;
  const { count, distinct: firstRows, nexts } = yield* findDuplicates(job, source);
  const tree = job.struct(KdTree, {
    points: source.address,
    order: firstRows,
    leafSize: LEAF_SIZE,
    nodeBytes: KdNode.bytes,
  });
  yield* growTree(job, tree, count);
  const points = yield* gatherRows(job, source, firstRows, count);
  Object.assign(tree, { points: points.address, order: yield* sequence(job, count) });
  yield* fitBoxes(job, tree);
  const [rows, pointOfPlace] = [job.allocate(4 * rowCount), job.allocate(4 * rowCount)];
  const starts = job.allocate(4 * (count + 1));
  let place = 0;
  yield* inSlices(job, count, rowCount, (first, end) => {
    const [firsts, places] = [job.i32(firstRows, count), job.i32(starts, count + 1)];
    const [next, sorted, owners] = [nexts, rows, pointOfPlace].map((array) => job.i32(array, rowCount));
    for (let point = first; point < end; point++) {
      places[point] = place;
      let row = firsts[point];
      do {
        owners[place] = point;
        sorted[place++] = row;
        row = next[row];
      } while (row);
    }
    places[end] = place;
  });
  return { points, measure: METRICS[metric].measure, tree, rowCount, rows, pointOfPlace, firstRows, starts };
}

/** A search of the index, with the same limit on the reduced distance for each query. */
export function* createSearch(
  job: Job,
  { points, measure, tree, starts }: PointIndex,
  goal: SearchGoal,
  queries = points,
  limit = Infinity,
): Steps<NeighborSearch> {
  return job.struct(NeighborSearch, {
    goal,
    measure,
    queries: queries.values,
    references: points.values,
    rowBytes: 8 * points.dimensions,
    tree: tree.address,
    starts,
    limits: yield* filled(job, "f64", queries.count, limit),
  });
}

export function* createLists(job: Job, count: number, k: number, ranks = 0): Steps<NeighborLists> {
  const sizes = yield* filled(job, "i32", count, 0);
  return job.struct(NeighborLists, {
    k,
    sizes,
    indices: job.allocate(4 * count * k),
    distances: job.allocate(8 * count * k),
    ranks,
  });
}

/** A search for the `k` nearest points of each query, or all if there are fewer. A point is its own nearest. */
export function* createNearestSearch(
  job: Job,
  index: PointIndex,
  k: number,
  queries = index.points,
): Steps<NeighborSearch> {
  const search = yield* createSearch(job, index, SearchGoal.Nearest, queries);
  search.lists = (yield* createLists(job, queries.count, Math.min(k, index.points.count), index.firstRows)).address;
  return search;
}
