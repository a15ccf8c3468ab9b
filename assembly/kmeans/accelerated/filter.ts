// Hamerly's test, on four points at a time: loosens each point's bounds by how far the centres moved, and lists the
// points whose bounds no longer prove their label. A centre's record in `motions` is
//
//   | drift | neighbour drift | radius | gap |
//
// `drift` is how far it moved, and `neighbour drift` the most that a centre near it did. The others are at least
// `radius` away from it, and all at least `gap`. So a point at distance u from it is, from any other centre, at least
//
//   max(lower − largest drift,  min(lower − neighbour drift, radius − u),  gap − u).

import { ROUNDING } from "../../core/metrics/quantized";
import { highHalves, lowHalves, zipHigh, zipLow } from "../../runtime/lanes";
import { at, get, set } from "../../runtime/memory";
import { Run } from "../run";
import { isPruned } from "./pruning";

export const MOTION_BYTES: usize = 16;

export function motionOf(run: Run, centre: i32): usize {
  return run.bounds.motions + (centre as usize) * MOTION_BYTES;
}

export function driftOf(run: Run, centre: i32): f32 {
  return load<f32>(motionOf(run, centre));
}

/** The bytes of each lane, as `swizzle` names them. */
const A: u32 = 0x03020100;
const B: u32 = 0x07060504;
const C: u32 = 0x0b0a0908;
const D: u32 = 0x0f0e0d0c;
/** For each four-bit mask, the swizzle that packs its lanes to the front. */
// biome-ignore format: four masks a line
const PACKINGS = memory.data<u32>([
  0, 0, 0, 0,   A, 0, 0, 0,   B, 0, 0, 0,   A, B, 0, 0,
  C, 0, 0, 0,   A, C, 0, 0,   B, C, 0, 0,   A, B, C, 0,
  D, 0, 0, 0,   A, D, 0, 0,   B, D, 0, 0,   A, B, D, 0,
  C, D, 0, 0,   A, C, D, 0,   B, C, D, 0,   A, B, C, D,
], 16);

/** Lists the points that must be looked at, and returns how many they are. Their lower bounds are left as they were. */
export function listPending(run: Run, first: i32, end: i32, pending: usize): i32 {
  if (run.bounds.fresh) {
    for (let point = first; point < end; point++) set<i32>(pending, point - first, point);
    return end - first;
  }
  const labels = run.labels;
  const uppers = run.bounds.uppers;
  const lowers = run.bounds.lowers;
  const motions = run.bounds.motions;
  const factor = run.hartigan.upperFactor;
  const largestDrift = f32x4.splat(run.bounds.largestDrift);
  const up = f32x4.splat(1 + ROUNDING);
  const down = f32x4.splat(1 - ROUNDING);
  let count = 0;
  const last = i32x4.splat(end - 1);
  let points = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
  let point = first;
  do {
    const label = at<i32>(labels, point);
    const a = v128.load(motions + load<usize>(label) * MOTION_BYTES);
    const b = v128.load(motions + load<usize>(label, 4) * MOTION_BYTES);
    const c = v128.load(motions + load<usize>(label, 8) * MOTION_BYTES);
    const d = v128.load(motions + load<usize>(label, 12) * MOTION_BYTES);
    const lowAB = zipLow(a, b);
    const lowCD = zipLow(c, d);
    const highAB = zipHigh(a, b);
    const highCD = zipHigh(c, d);
    const upper = f32x4.mul(f32x4.add(v128.load(at<f32>(uppers, point)), lowHalves(lowAB, lowCD)), up);
    const before = v128.load(at<f32>(lowers, point));
    const near = f32x4.sub(before, highHalves(lowAB, lowCD));
    const local = f32x4.pmin(near, f32x4.sub(lowHalves(highAB, highCD), upper));
    const anywhere = f32x4.pmax(f32x4.sub(before, largestDrift), f32x4.sub(highHalves(highAB, highCD), upper));
    const lower = f32x4.mul(f32x4.pmax(local, anywhere), down);
    const present = i32x4.min_s(points, last);
    const own = v128.load(label);
    const pruned = inline.always(isPruned(run, factor, present, own, upper, lower));
    v128.store(at<f32>(uppers, point), upper);
    v128.store(at<f32>(lowers, point), v128.bitselect(lower, before, pruned));
    const unpruned = i32x4.bitmask(pruned) ^ 15;
    v128.store(at<i32>(pending, count), i8x16.swizzle(points, v128.load(PACKINGS + ((unpruned as usize) << 4))));
    count += popcnt(unpruned);
    points = i32x4.add(points, i32x4.splat(4));
    point += 4;
  } while (point < end);
  // The last vector may have reached past the last point.
  while (count > 0 && get<i32>(pending, count - 1) >= end) count--;
  return count;
}
