// The connected components of core rows within a radius, in two searches, neither of which stores a neighbourhood.

import type { MetricName } from "../core/types.js";
import { rootOf, unite } from "../math/disjoint-sets.js";
import { range } from "../math/labels.js";
import { type NeighborSearch, type Points, SearchGoal } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import { filled, sequence } from "./arrays.js";
import type { Input } from "./input.js";
import { type Monitor, partOf } from "./monitor.js";
import { createSearch, indexPoints, type PointIndex } from "./point-index.js";
import type { DistanceMatrix } from "./precomputed.js";
import { planTraversal, runSearch } from "./search.js";
import { reducedRadius } from "./units.js";

/** A core row has `minSamples` rows, or so much weight, within `radius` in the metric's unit. */
export interface Density {
  radius: number;
  minSamples: number;
  weights?: Float64Array | undefined;
}

export interface Components {
  /** In any numbering. A row that is no core takes the label of the nearest core in reach, or else −1. */
  labels: Int32Array;
  isCore: Uint8Array;
}

/** Counting keeps no list in order, so a longer trial list would only overstate its cost. */
const MAX_TRIAL_NEIGHBORS = 32;
/** The kernels count in i32, where `minSamples` is given about this many units. */
const UNITS = 2 ** 29;

/** Weights as whole units, rounded up so that three thirds make one. Whole weights stay exact. */
function inUnits({ minSamples, weights }: Density, rows: number): { needed: number; unitsOf(row: number): number } {
  if (!weights) return { needed: Math.min(minSamples, rows + 1), unitsOf: () => 1 };
  let scale = UNITS;
  while (scale * minSamples > UNITS) scale /= 2;
  return {
    needed: Math.ceil(scale * minSamples),
    unitsOf: (row) => Math.ceil(scale * Math.min(weights[row], minSamples)),
  };
}

/** Gives a search the weight of each point in place of its number of rows. Only differences count, so the sums may wrap. */
function weighPoints(job: Job, index: PointIndex, search: NeighborSearch, density: Density): void {
  const { count } = index.points;
  const { needed, unitsOf } = inUnits(density, index.rowCount);
  search.starts = job.zeros(4 * (count + 1));
  const [sums, starts, rows] = [
    job.i32(search.starts, count + 1),
    job.i32(index.starts, count + 1),
    job.i32(index.rows, index.rowCount),
  ];
  for (let point = 0; point < count; point++) {
    let units = 0;
    for (let place = starts[point]; place < starts[point + 1]; place++) units += unitsOf(rows[place]);
    sums[point + 1] = sums[point] + Math.min(units, needed);
  }
}

function* labelRows(
  job: Job,
  { points, rowCount, rows, pointOfPlace }: PointIndex,
  search: NeighborSearch,
): Steps<Components> {
  const { parents } = search;
  const [labels, isCore] = [new Int32Array(rowCount), new Uint8Array(rowCount)];
  yield* inSlices(job, rowCount, rowCount, (first, end) => {
    const [shortfalls, nearest] = [job.i32(search.shortfalls, points.count), job.i32(search.nearest, points.count)];
    const [rowAt, pointOf] = [job.i32(rows, rowCount), job.i32(pointOfPlace, rowCount)];
    for (let place = first; place < end; place++) {
      isCore[rowAt[place]] = +(shortfalls[pointOf[place]] <= 0);
      const core = isCore[rowAt[place]] ? pointOf[place] : nearest[pointOf[place]];
      labels[rowAt[place]] = core < 0 ? -1 : job.kernels.rootOf(parents, core);
    }
  });
  return { labels, isCore };
}

function* amongPoints(
  job: Job,
  points: Points,
  metric: MetricName,
  density: Density,
  monitor: Monitor,
): Steps<Components> {
  const { minSamples, weights } = density;
  const mark = job.mark();
  const index = yield* indexPoints(job, points, metric);
  const { count } = index.points;
  const radius = reducedRadius(metric, density.radius);
  const plan = yield* planTraversal(job, index, Math.min(Math.max(minSamples, 2), MAX_TRIAL_NEIGHBORS));

  const areAllCores = minSamples === 1 && !weights;
  const counting = yield* createSearch(job, index, SearchGoal.Count, index.points, radius);
  counting.shortfalls = yield* filled(job, "i32", count, areAllCores ? 0 : inUnits(density, points.count).needed);
  if (weights) weighPoints(job, index, counting, density);
  if (!areAllCores) yield* runSearch(job, index, counting, plan, partOf(monitor, 0, 0.5));

  const connecting = yield* createSearch(job, index, SearchGoal.Connect, index.points, radius);
  connecting.shortfalls = counting.shortfalls;
  connecting.parents = yield* sequence(job, count);
  connecting.nearest = yield* filled(job, "i32", count, -1);
  yield* runSearch(job, index, connecting, plan, partOf(monitor, areAllCores ? 0 : 0.5, 1));
  const components = yield* labelRows(job, index, connecting);
  job.rewind(mark);
  return components;
}

function* amongDistances(
  job: Job,
  { count, rowAt }: DistanceMatrix,
  density: Density,
  monitor: Monitor,
): Steps<Components> {
  const { radius } = density;
  const { needed, unitsOf } = inUnits(density, count);
  const [isCore, parents, nearest] = [new Uint8Array(count), range(count), new Int32Array(count).fill(-1)];
  yield* inSlices(job, count, count * count, (first, end) => {
    monitor(first / count / 2);
    for (let row = first; row < end; row++) {
      const distances = rowAt(row);
      let units = 0;
      for (let other = 0; other < count && units < needed; other++)
        if (distances[other] <= radius) units += unitsOf(other);
      isCore[row] = +(units >= needed);
    }
  });
  yield* inSlices(job, count, count * count, (first, end) => {
    monitor((1 + first / count) / 2);
    for (let row = first; row < end; row++) {
      const distances = rowAt(row);
      for (let other = 0; other < count; other++) {
        if (distances[other] > radius || !isCore[other]) continue;
        if (isCore[row]) unite(parents, other, row);
        if (nearest[row] < 0 || distances[other] < distances[nearest[row]]) nearest[row] = other;
      }
    }
  });
  return { labels: nearest.map((core) => (core < 0 ? -1 : rootOf(parents, core))), isCore };
}

export const connectCores = (job: Job, input: Input, density: Density, monitor: Monitor): Steps<Components> =>
  "points" in input
    ? amongPoints(job, input.points, input.metric, density, monitor)
    : amongDistances(job, input.distances, density, monitor);
