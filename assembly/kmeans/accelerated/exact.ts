// Labels, in f64, the points that the quantized copy could not decide.

import { FLOOR, ROUNDING } from "../../core/metrics/quantized";
import { get, set } from "../../runtime/memory";
import { weightOf } from "../../runtime/points";
import { exactDistance, tieDistance } from "../distances";
import { chunkOf, clusterOf, Run, Scratch } from "../run";
import { PROPOSED, recordMove } from "./moves";
import { joiningCost, leavingGain } from "./pruning";

/** Two sums of the same squares in different orders differ by far less than this. */
const TIE: f64 = 1 + 1e-10;

/** An exact squared distance as a bound in the quantized copy's units. */
export function upperFrom(run: Run, squared: f64): f32 {
  return ((sqrt(squared) * run.quantized.scale) as f32) * (1 + ROUNDING) + FLOOR;
}

export function lowerFrom(run: Run, squared: f64): f32 {
  return ((sqrt(squared) * run.quantized.scale) as f32) * (1 - ROUNDING) - FLOOR;
}

/** Gives a point its label, and records the move if it is one that the sums must follow. */
export function relabel(run: Run, chunk: i32, point: i32, label: i32): void {
  const before = get<i32>(run.labels, point);
  set<i32>(run.labels, point, label);
  if (!run.bounds.fresh && before !== label && weightOf(run.points, point) > 0)
    recordMove(run, chunk, point, before, label);
}

/**
 * Stores new bounds for the four points at `list`, and new labels for those in the four-bit mask `pruned`. Few labels
 * change, so all four are compared at once.
 */
export function commitLanes(
  run: Run,
  chunk: i32,
  list: usize,
  pruned: i32,
  labels: v128,
  upper: v128,
  lower: v128,
): void {
  const a = load<usize>(list) << 2;
  const b = load<usize>(list, 4) << 2;
  const c = load<usize>(list, 8) << 2;
  const d = load<usize>(list, 12) << 2;
  const uppers = run.bounds.uppers;
  v128.store32_lane(uppers + a, upper, 0);
  v128.store32_lane(uppers + b, upper, 1);
  v128.store32_lane(uppers + c, upper, 2);
  v128.store32_lane(uppers + d, upper, 3);
  const lowers = run.bounds.lowers;
  v128.store32_lane(lowers + a, lower, 0);
  v128.store32_lane(lowers + b, lower, 1);
  v128.store32_lane(lowers + c, lower, 2);
  v128.store32_lane(lowers + d, lower, 3);
  const stored = run.labels;
  let before = v128.load32_zero(stored + a);
  before = v128.load32_lane(stored + b, before, 1);
  before = v128.load32_lane(stored + c, before, 2);
  before = v128.load32_lane(stored + d, before, 3);
  for (let moved = i32x4.bitmask(i32x4.ne(before, labels)) & pruned; moved; moved &= moved - 1) {
    const lane = ctz(moved);
    const label = i32x4.extract_lane(i8x16.swizzle(labels, i32x4.splat(0x03020100 + lane * 0x04040404)), 0);
    relabel(run, chunk, get<i32>(list, lane), label);
  }
}

function propose(run: Run, scratch: Scratch, chunk: i32, point: i32, own: i32, count: i32): void {
  const weight = weightOf(run.points, point);
  let least = leavingGain(run, clusterOf(run, get<i32>(scratch.candidates, own)), weight, get<f64>(scratch.exact, own));
  let target = -1;
  for (let index = 0; index < count; index++) {
    const candidate = get<i32>(scratch.candidates, index);
    const cost = joiningCost(run, clusterOf(run, candidate), weight, get<f64>(scratch.exact, index));
    if (index !== own && cost < least) {
      least = cost;
      target = candidate;
    }
  }
  if (target >= 0) recordMove(run, chunk, point, PROPOSED, target);
}

/**
 * Labels a point with the nearest of the `count` centres in `scratch.candidates` and returns its place in that list. It
 * leaves their squared distances in `scratch.exact`. While refining, it proposes a move for a point that stays.
 */
export function decideExactly(run: Run, scratch: Scratch, chunk: i32, point: i32, count: i32): i32 {
  const candidates = scratch.candidates;
  const exact = scratch.exact;
  let best = 0;
  for (let index = 0; index < count; index++) {
    const distance = exactDistance(run, point, get<i32>(candidates, index));
    set<f64>(exact, index, distance);
    if (distance < get<f64>(exact, best)) best = index;
  }
  const tied = get<f64>(exact, best) * TIE;
  for (let index = 0; index < count; index++) {
    if (index === best || get<f64>(exact, index) > tied) continue;
    const distance = tieDistance(run, point, get<i32>(candidates, index));
    const least = tieDistance(run, point, get<i32>(candidates, best));
    if (distance < least || (distance === least && get<i32>(candidates, index) < get<i32>(candidates, best)))
      best = index;
  }
  const label = get<i32>(candidates, best);
  if (run.lloyd.refining && label === get<i32>(run.labels, point)) propose(run, scratch, chunk, point, best, count);
  relabel(run, chunk, point, label);
  chunkOf(run, chunk).work += (count as f32) * (30 + (run.points.dimensions as f32));
  return best;
}
