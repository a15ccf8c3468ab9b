// Approximate neighbours in nearly linear time. Points that share a cell of a random partition are compared, for a few
// partitions, and NN-descent then mends the graph. Every choice rests on exact distances and on an order of the points
// that comes from their values, so the graph depends on neither the threads, the order of the rows nor their unit.

import { sortedOrder } from "../math/radix-sort.js";
import { Random } from "../math/random.js";
import {
  type BlockScan,
  Descent,
  NeighborLists,
  type NeighborSearch,
  SearchGoal,
} from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import { filled, sequence } from "./arrays.js";
import { compareAcross, compareWithin, createScan, type List } from "./blocks.js";
import { createLists, createNearestSearch, type PointIndex } from "./point-index.js";

// The sizes below were set for 15 neighbours of 16,000 to 200,000 generated points in 128 dimensions. They give a
// recall of 0.99 to 0.95. Half the partitions take as long, since descent then has more to mend.
/** Descent stalls on shorter lists: 16 take 30% less time and miss three times as many. */
export const MIN_LIST_LENGTH = 20;
const PARTITIONS = 4;
const MAX_PIVOTS = 32;
const MIN_CELL_SIZE = 256;
/** How many of a point's nearest neighbours, and of its reverse neighbours, descent follows. */
const BREADTH = 16;
/** Descent ends after a round that changes less than this share of the neighbours, or after the most rounds. */
const SETTLED = 0.02;
const MAX_ROUNDS = 8;
/** About a millisecond of descent. */
const VALUES_PER_ITEM = 2 ** 22;

const cellSizeFor = (k: number): number => Math.max(MIN_CELL_SIZE, 8 * k);

/** The points by the length of their projection on a fixed direction. */
function* canonicalOrder(job: Job, { points }: PointIndex): Steps<Int32Array> {
  const { count, dimensions, values } = points;
  const random = new Random(0);
  const direction = Float64Array.from({ length: dimensions }, () => random.uniform());
  const keys = new Float64Array(count);
  yield* inSlices(job, count, count * dimensions, (first, end) => {
    const cells = job.f64(values, count * dimensions);
    for (let point = first, cell = first * dimensions; point < end; point++) {
      let sum = 0;
      for (let axis = 0; axis < dimensions; axis++) sum += direction[axis] * cells[cell++];
      keys[point] = Math.abs(sum);
    }
  });
  return yield* sortedOrder(job, keys);
}

/**
 * Sorts a shuffled list into cells of at most `cellSize`, and appends them to `cells`. Its first points are pivots,
 * each point goes with its nearest pivot, and a part that is still too large is split in the same way.
 */
function* partition(
  job: Job,
  scan: BlockScan,
  pivoting: NeighborSearch,
  list: List,
  cellSize: number,
  cells: List[],
): Steps<void> {
  const [address, count] = list;
  if (count <= cellSize) {
    cells.push(list);
    return;
  }
  const pivotCount = Math.min(Math.ceil((2 * count) / cellSize), MAX_PIVOTS);
  yield* compareAcross(job, scan, [[list, [address, pivotCount]]]);
  const parts = new Map<number, number[]>();
  const { sizes, indices } = new NeighborLists(job.heap, pivoting.lists);
  yield* inSlices(job, count, 4 * count, (first, end) => {
    const { view } = job.heap;
    for (const point of job.i32(address, count).subarray(first, end)) {
      const pivot = view.getInt32(indices + 4 * point, true);
      if (!parts.get(pivot)?.push(point)) parts.set(pivot, [point]);
      view.setInt32(sizes + 4 * point, 0, true);
      view.setFloat64(pivoting.limits + 8 * point, Infinity, true);
    }
  });
  // Where most points are equally far from the pivots one part takes nearly all, and must be cut blindly.
  const mostPoints = Math.ceil(0.9 * count);
  let start = address;
  for (const part of parts.values()) {
    job.i32(start, part.length).set(part);
    const size = part.length > mostPoints ? Math.ceil(part.length / 2) : part.length;
    for (let first = 0; first < part.length; first += size) {
      yield* partition(job, scan, pivoting, [start + 4 * first, Math.min(size, part.length - first)], cellSize, cells);
    }
    start += 4 * part.length;
  }
}

function* descend(job: Job, index: PointIndex, scan: BlockScan, k: number, order: number): Steps<void> {
  const { kernels } = job;
  const { count, dimensions } = index.points;
  const breadth = Math.min(k, BREADTH);
  const itemQueries = Math.ceil(VALUES_PER_ITEM / (breadth * k * (dimensions + 64)));
  const descent = job.struct(Descent, {
    ...{ scan: scan.address, count, order, itemQueries, breadth },
    reverse: (yield* createLists(job, count, k, index.firstRows)).address,
    graph: yield* filled(job, "i32", 2 * k * count, -1),
    previous: job.allocate(8 * k),
  });
  for (let round = 0; round < MAX_ROUNDS; round++) {
    descent.changes = 0;
    for (const kernel of [kernels.reverseEdges, kernels.copyGraph]) {
      yield* inSlices(job, count, (count * k * k) / 2, (first, end) => kernel(descent.address, first, end));
    }
    if (descent.changes < SETTLED * count * k) return;
    const mark = job.mark();
    descent.scratch = yield* filled(job, "i32", 2 * job.threads * count, 0);
    yield* job.run("exploreNeighbors", descent.address, Math.ceil(count / itemQueries));
    job.rewind(mark);
  }
}

/** Fills the lists of a search from `createNearestSearch`, whose queries are the index's points. */
export function* searchApproximately(job: Job, index: PointIndex, search: NeighborSearch): Steps<void> {
  const { count } = index.points;
  const { k, sizes } = new NeighborLists(job.heap, search.lists);
  const mark = job.mark();
  const scan = yield* createScan(job, search, index.points);
  const pivoting = yield* createNearestSearch(job, index, 1);
  const shuffled = yield* canonicalOrder(job, index);
  const order = yield* sequence(job, count);
  const random = new Random(1);
  search.goal = SearchGoal.NearestAgain;
  for (let number = 0; number < PARTITIONS; number++) {
    yield* inSlices(job, count, 4 * count, (first, end) => {
      for (let place = first; place < end; place++) {
        const other = random.below(place + 1);
        [shuffled[place], shuffled[other]] = [shuffled[other], shuffled[place]];
      }
    });
    job.i32(order, count).set(shuffled);
    const cells: List[] = [];
    scan.search = pivoting.address;
    yield* partition(job, scan, pivoting, [order, count], cellSizeFor(k), cells);
    scan.search = search.address;
    yield* compareWithin(job, scan, cells);
  }
  yield* descend(job, index, scan, k, order);
  // A few points that share their cells with one another alone may still be short of neighbours.
  const short = job.i32(index.tree.order, count).filter((point) => job.heap.view.getInt32(sizes + 4 * point, true) < k);
  job.i32(order, count).set(short);
  if (short.length > 0)
    yield* compareAcross(job, scan, [
      [
        [order, short.length],
        [index.tree.order, count],
      ],
    ]);
  job.rewind(mark);
}
