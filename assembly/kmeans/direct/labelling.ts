// Labels points by their cheapest centre, where a centre costs `costWeight · distance + price`. Without size limits
// each cost weight is 1 and each price 0. `run.distances` holds each point's distance, squared if it is Euclidean.
//
// Invariant: `bounds` is at most a point's cost at any centre but its own, so most points need one distance a pass.

import { distanceIn, Measure } from "../../core/metrics/measures";
import { measurePacked, PackedRows } from "../../core/metrics/packed";
import { at, get, set } from "../../runtime/memory";
import { rowOf, weightOf } from "../../runtime/points";
import { summariseChunk } from "../distances";
import { centreOf, chunkEnd, Run } from "../run";
import { GridBounds, labelOnGrid, MARGIN } from "./grid-bounds";

@unmanaged
export class Labelling {
  run: Run;
  /** The centres. */
  packed: PackedRows;
  /** The caller's own distances, or 0: k f64 for each of `tableRows` points, which wrap around. */
  table: usize;
  tableRows: i32;
  /** 1 under size limits. */
  limited: i32;
  /** f64 for each centre, none negative. */
  prices: usize;
  /** f64 for each point. */
  bounds: usize;
  /** `GridBounds` that serve in their place, or 0. */
  gridBounds: usize;
  /** Since the last pass: the farthest that any centre has moved, and the least that any price has risen. */
  drift: f64;
  rise: f64;
  /** The share of the points that a pass leaves out, times 2^32. */
  skipped: u32;
  /** 1 while points have neither labels nor bounds. */
  fresh: i32;
  /** Set to 1 when a point has two cheapest centres. */
  tied: i32;
  /** i32 for each point: its label at the last tally. */
  previousLabels: usize;
  /** u8 for each cluster, set to 1 when it gains or loses a point. */
  changed: usize;
  /** For each thread, `scratchBytes` apart: f64 for each centre, and one more. */
  scratches: usize;
  scratchBytes: usize;
  /** For `measureFromLatest`: the centre, and f64 for each point or 0. */
  latest: i32;
  ceilings: usize;
}

/** Under size limits a point keeps its label unless another is cheaper by more than rounding. */
const SWITCH_THRESHOLD: f64 = 1 - 1e-13;

/** A point of no weight has a token cost weight, so that it takes its nearest centre if the limits let it. */
export function costWeightOf(task: Labelling, point: i32): f64 {
  return task.limited ? max(weightOf(task.run.points, point), 1e-170) : 1;
}

/** Multiples of the golden ratio fall evenly, whatever pattern the rows have. */
export function isLeftOut(task: Labelling, point: i32): bool {
  return (point as u32) * 0x9e3779b9 < task.skipped;
}

function tableRow(task: Labelling, point: i32): usize {
  return at<f64>(task.table, (point % task.tableRows) * task.run.k);
}

export function distanceTo(task: Labelling, point: i32, centre: i32): f64 {
  if (task.table) return get<f64>(tableRow(task, point), centre);
  const points = task.run.points;
  const measure: Measure = task.packed.measure;
  const row = rowOf(points, point);
  return distanceIn(measure, row, points.single, centreOf(task.run, centre), points.dimensions);
}

/** The address of a point's distances to all centres, which may be `scratch`. */
export function distancesOf(task: Labelling, point: i32, scratch: usize): usize {
  if (task.table) return tableRow(task, point);
  const points = task.run.points;
  measurePacked(task.packed, rowOf(points, point), points.single, 0, task.run.k, scratch);
  return scratch;
}

/** Returns the cheapest centre, the first on a tie, and stores the second-least cost at `runnerUp`. */
export function findCheapest(task: Labelling, distances: usize, costWeight: f64, runnerUp: usize): i32 {
  const k = task.run.k;
  const prices = task.prices;
  const costWeights = f64x2.splat(costWeight);
  let second = f64x2.splat(Infinity);
  // Centres go two at a time, and an odd one out starts in the first lane.
  let least = k & 1 ? f64x2.replace_lane(second, 0, costWeight * load<f64>(distances) + load<f64>(prices)) : second;
  let best = i64x2.splat(0);
  let numbers = i64x2.add(i64x2(0, 1), i64x2.splat(k & 1));
  for (let offset = ((k & 1) as usize) << 3, end = (k as usize) << 3; offset < end; offset += 16) {
    const cost = f64x2.add(f64x2.mul(costWeights, v128.load(distances + offset)), v128.load(prices + offset));
    best = v128.bitselect(numbers, best, f64x2.lt(cost, least));
    second = f64x2.pmin(second, f64x2.pmax(least, cost));
    least = f64x2.pmin(least, cost);
    numbers = i64x2.add(numbers, i64x2.splat(2));
  }
  const other = i64x2.shuffle(least, least, 1, 0);
  second = f64x2.pmin(f64x2.pmin(second, i64x2.shuffle(second, second, 1, 0)), f64x2.pmax(least, other));
  store<f64>(runnerUp, f64x2.extract_lane(second, 0));
  // A lane that lost gets the number -1, which is the largest when unsigned.
  best = v128.or(best, f64x2.gt(least, other));
  return min<u32>(i32x4.extract_lane(best, 0), i32x4.extract_lane(best, 2));
}

/** For callers that label points one at a time. */
export function cheapestCentre(task: Labelling, point: i32): i32 {
  const distances = distancesOf(task, point, task.scratches);
  return findCheapest(task, distances, costWeightOf(task, point), at<f64>(task.bounds, point));
}

/** A price acts on a squared distance as one more dimension would, so the triangle inequality holds for its root. */
function loosened(task: Labelling, bound: f64, costWeight: f64): f64 {
  bound *= 1 - MARGIN;
  if (task.packed.measure !== Measure.Squared) return bound - costWeight * task.drift + task.rise;
  const root = sqrt(bound) - sqrt(costWeight) * task.drift;
  return root * abs(root) + task.rise;
}

export function labelChunk(task: Labelling, chunk: i32, thread: i32): void {
  const run = task.run;
  const prices = task.prices;
  const scratch = task.scratches + (thread as usize) * task.scratchBytes;
  for (let point = chunk * run.chunks.rows, end = chunkEnd(run, chunk); point < end; point++) {
    if (isLeftOut(task, point)) continue;
    const costWeight = costWeightOf(task, point);
    let label = 0;
    let own: f64 = Infinity;
    if (task.gridBounds) {
      if (labelOnGrid(changetype<GridBounds>(task.gridBounds), run, point, task.fresh)) continue;
    } else if (!task.fresh) {
      label = get<i32>(run.labels, point);
      const distance = distanceTo(task, point, label);
      const bound = loosened(task, get<f64>(task.bounds, point), costWeight);
      set<f64>(run.distances, point, distance);
      set<f64>(task.bounds, point, bound);
      own = costWeight * distance + get<f64>(prices, label);
      if (own < bound && !task.table) continue;
    }
    const distances = distancesOf(task, point, scratch);
    let best = findCheapest(task, distances, costWeight, at<f64>(task.bounds, point));
    const least = costWeight * get<f64>(distances, best) + get<f64>(prices, best);
    if (least === get<f64>(task.bounds, point)) task.tied = 1;
    if (task.limited && best !== label && own * SWITCH_THRESHOLD <= least) {
      best = label;
      set<f64>(task.bounds, point, least);
    }
    set<i32>(run.labels, point, best);
    set<f64>(run.distances, point, get<f64>(distances, best));
  }
}

/** Flags which clusters have changed, and sums the chunk's error. A point of no weight counts as being on a centre. */
export function tallyChunk(task: Labelling, chunk: i32): void {
  const run = task.run;
  for (let point = chunk * run.chunks.rows, end = chunkEnd(run, chunk); point < end; point++) {
    const label = get<i32>(run.labels, point);
    const before = get<i32>(task.previousLabels, point);
    if (weightOf(run.points, point) === 0) set<f64>(run.distances, point, 0);
    else if (label !== before) {
      set<u8>(task.changed, label, 1);
      set<u8>(task.changed, before, 1);
      set<i32>(task.previousLabels, point, label);
    }
  }
  summariseChunk(run, chunk);
}

/** Sets each point's distance to that from the latest centre, or to its ceiling if that is less. */
export function measureFromLatest(task: Labelling, chunk: i32): void {
  const run = task.run;
  for (let point = chunk * run.chunks.rows, end = chunkEnd(run, chunk); point < end; point++) {
    const distance = weightOf(run.points, point) > 0 ? distanceTo(task, point, task.latest) : 0;
    set<f64>(run.distances, point, task.ceilings ? min(distance, get<f64>(task.ceilings, point)) : distance);
  }
  summariseChunk(run, chunk);
}
