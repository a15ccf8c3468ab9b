// Weighted medians by quickselect. An item is a few coordinates of one centre. The first pivot for each is that
// coordinate as it stands, which late in a run is the answer or close to it. With a grid and no weights, only the
// members that `median-intervals.ts` finds near the middle take part.
//
// A round splits (value, weight) pairs into those below the pivot, which stay in their buffer, and those above it,
// which go to the spare one. It has no branch to mispredict, and it can pause anywhere.

import { at, get, set } from "../../runtime/memory";
import { Points, rowOf, valueAt, weightOf } from "../../runtime/points";
import { WORK_PER_CALL } from "../../runtime/work";
import { Grid } from "./grid";
import { findIntervals, MAX_INTERVAL_MEMBERS, MedianIntervals } from "./median-intervals";
import { centreAt, groupOf, Partition } from "./partition";

/** One thread's search. */
@unmanaged
export class Selector {
  /** Two buffers, each with room for the largest cluster and one pair more. */
  pairs: usize;
  spare: usize;
  intervals: MedianIntervals;
  /** The cluster whose members `intervals` lists, plus one. */
  listed: i32;
  /** How many of the item's coordinates are done, and 1 while the next is unfinished. */
  done: i32;
  busy: i32;
  /** The next member to copy, or -1. */
  member: i32;
  /** In bytes: the pairs still in question, how many of them this round has split, and to which side. */
  length: usize;
  split: usize;
  lower: usize;
  upper: usize;
  pivot: f64;
  /** The weight below the pivot, earlier rounds included, and the weight on it. */
  below: f64;
  level: f64;
  /** The weight that earlier rounds left below. */
  floor: f64;
}

@unmanaged
export class Medians {
  partition: Partition;
  /** A pointer to a `Selector` for each thread. */
  selectors: usize;
  /** The coordinates of an item, 8 with a grid and otherwise 1, and the items of a cluster. */
  width: i32;
  items: i32;
}

const PAIRS_PER_CALL = WORK_PER_CALL / 32;

function beginRound(selector: Selector, length: usize, pivot: f64): void {
  selector.length = length;
  selector.pivot = pivot;
  selector.split = 0;
  selector.lower = 0;
  selector.upper = 0;
  selector.below = selector.floor;
  selector.level = 0;
}

function splitPairs(selector: Selector, end: usize): void {
  const pivot = selector.pivot;
  const pairs = selector.pairs;
  let lower = selector.lower;
  let upper = selector.upper;
  let below = selector.below;
  let level = selector.level;
  for (let offset = selector.split; offset < end; offset += 16) {
    const pair = v128.load(pairs + offset);
    const value = f64x2.extract_lane(pair, 0);
    const weight = f64x2.extract_lane(pair, 1);
    v128.store(pairs + lower, pair);
    v128.store(selector.spare + upper, pair);
    lower += usize(value < pivot) << 4;
    upper += usize(value > pivot) << 4;
    below += weight * f64(i32(value < pivot));
    level += weight * f64(i32(value === pivot));
  }
  selector.split = end;
  selector.lower = lower;
  selector.upper = upper;
  selector.below = below;
  selector.level = level;
}

/** The value nearest to the pivot among pairs that lie on one side of it, or the pivot if there are none. */
function nearestValue(pairs: usize, length: usize, pivot: f64): f64 {
  let nearest = length ? load<f64>(pairs) : pivot;
  for (const end = pairs + length; pairs < end; pairs += 16) {
    const value = load<f64>(pairs);
    if (value < pivot ? value > nearest : value < nearest) nearest = value;
  }
  return nearest;
}

function addPair(selector: Selector, points: Points, point: i32, dimension: i32): void {
  store<f64>(selector.pairs + selector.length, valueAt(rowOf(points, point), points.single, dimension));
  store<f64>(selector.pairs + selector.length, weightOf(points, point), 8);
  selector.length += 16;
}

/** Copies the members in one column's interval, in place of all the members. */
function copyInterval(selector: Selector, partition: Partition, cluster: i32, dimension: i32): void {
  const intervals = selector.intervals;
  const size = groupOf(partition, cluster).size;
  if (selector.listed !== cluster + 1) {
    for (let place = 0, point = selector.member; place < size; place++, point = get<i32>(partition.successors, point)) {
      set<i32>(intervals.members, place, point);
    }
    selector.listed = cluster + 1;
  }
  if (!selector.done) findIntervals(intervals, changetype<Grid>(partition.grid), size, dimension);
  for (let place = 0; place < intervals.count; place++) {
    if ((get<i32>(intervals.values, 2 * place + 1) >> selector.done) & 1) {
      addPair(selector, partition.points, get<i32>(intervals.values, 2 * place), dimension);
    }
  }
  selector.member = -1;
  selector.floor = get<i16>(intervals.below, selector.done);
  selector.below = selector.floor;
}

export function findMedians(task: Medians, item: i32, thread: i32): bool {
  const selector = changetype<Selector>(get<usize>(task.selectors, thread));
  const first = (item % task.items) * task.width;
  for (; selector.done < min(task.width, task.partition.points.dimensions - first); selector.done++) {
    if (findMedian(selector, task.partition, item / task.items, first + selector.done)) return true;
  }
  selector.done = 0;
  return false;
}

/** Returns whether more is left. Where the weight splits evenly between two values, the median is halfway. */
function findMedian(selector: Selector, partition: Partition, cluster: i32, dimension: i32): bool {
  const points = partition.points;
  const group = groupOf(partition, cluster);
  const target = at<f64>(centreAt(partition, cluster), dimension);
  if (group.size === 0) return false;
  if (!selector.busy) {
    selector.busy = 1;
    selector.member = group.first;
    selector.floor = 0;
    beginRound(selector, 0, load<f64>(target));
    if (partition.grid && !points.weights && group.size <= MAX_INTERVAL_MEMBERS) {
      copyInterval(selector, partition, cluster, dimension);
    }
  }
  const limit = selector.length + 16 * PAIRS_PER_CALL;
  for (; selector.member >= 0; selector.member = get<i32>(partition.successors, selector.member)) {
    if (selector.length === limit) return true;
    addPair(selector, points, selector.member, dimension);
  }
  const half = group.weight / 2;
  while (true) {
    splitPairs(selector, min(selector.split + 16 * PAIRS_PER_CALL, selector.length));
    if (selector.split < selector.length) return true;
    const through = selector.below + selector.level;
    let length = selector.lower;
    if (through < half && selector.upper) {
      const pairs = selector.spare;
      selector.spare = selector.pairs;
      selector.pairs = pairs;
      selector.floor = through;
      length = selector.upper;
    } else if (selector.below <= half || !length) {
      const low = nearestValue(selector.pairs, selector.below === half ? length : 0, selector.pivot);
      const high = nearestValue(selector.spare, through === half ? selector.upper : 0, selector.pivot);
      store<f64>(target, (low + high) / 2);
      selector.busy = 0;
      return false;
    }
    // A scrambled place, so that sorted rows are no worse than others.
    const place = (((length as u32) * 0x9e3779b1) >> 4) % ((length as u32) >> 4);
    beginRound(selector, length, load<f64>(selector.pairs + ((place as usize) << 4)));
  }
}
