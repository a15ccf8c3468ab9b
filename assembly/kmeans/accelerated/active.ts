// Late in a run only a few centres move: the active ones (Kaukoranta and others). While a point's own centre is
// static, only those can have come nearer, and it is estimated against them alone.
//
// The filter has left a pending point's lower bound as it was, which statics holds for the centres that stood statics.

import {
  estimateTile,
  fuzzOf,
  loadHalf,
  lowerOf,
  slackOf,
  TILE_POINTS,
  TILE_STRIDE,
  tileWork,
} from "../../core/metrics/tile";
import { gatherLanes } from "../../runtime/lanes";
import { at, get, set } from "../../runtime/memory";
import { chunkOf, FAR, Run, Scratch } from "../run";
import { driftOf, MOTION_BYTES } from "./filter";
import { relativeWeightsOf } from "./pruning";
import { padList } from "./scan";

/** Gathers the quantized rows and inverse masses of the active centres, unless they are too many. */
export function listActive(run: Run): void {
  const rowBytes = run.quantized.rowBytes;
  let count = 0;
  for (let centre = 0; centre < run.k; centre++) count += i32(driftOf(run, centre) > 0);
  // The first pass under Hartigan's rule finds points that were at rest only under Lloyd's.
  const isSameRule = run.lloyd.refining === run.active.wasRefining;
  run.active.wasRefining = run.lloyd.refining;
  run.active.count = !run.bounds.fresh && isSameRule && count > 0 && 2 * count + 4 <= run.k ? 0 : -1;
  for (let centre = 0; centre < run.k && run.active.count >= 0; centre++) {
    if (driftOf(run, centre) === 0) continue;
    const source = run.quantizedCentres + (centre as usize) * rowBytes;
    const target = run.active.rows + (run.active.count as usize) * rowBytes;
    for (let offset: usize = 0; offset < rowBytes; offset += 16)
      v128.store(target + offset, v128.load(source + offset));
    set<f32>(run.active.inverseMasses, run.active.count++, get<f32>(run.hartigan.inverseMasses, centre));
  }
}

/** Renews the lower bounds of the four points at `list`, and returns a mask of those that an active centre may win. */
function checkHalf(run: Run, scratch: Scratch, list: usize, half: usize): i32 {
  const slack = slackOf(run.quantized, scratch.tile + half);
  const fuzz = fuzzOf(run.quantized, scratch.tile + half);
  const points = v128.load(list);
  const uppers = run.bounds.uppers;
  let reach = inline.always(gatherLanes(uppers, points));
  let shares = f32x4.splat(0);
  if (run.lloyd.refining) {
    shares = relativeWeightsOf(run, points);
    const labels = run.labels;
    const own = gatherLanes(run.hartigan.inverseMasses, inline.always(gatherLanes(labels, points)));
    const rest = f32x4.pmax(f32x4.sub(f32x4.splat(1), f32x4.mul(shares, own)), f32x4.splat(1e-3));
    reach = f32x4.pmin(f32x4.div(reach, f32x4.sqrt(rest)), f32x4.splat(FAR / 10));
  }
  reach = f32x4.add(reach, slack);
  const limit = f32x4.mul(f32x4.add(f32x4.mul(reach, reach), fuzz), f32x4.splat(1 + 2 * run.bounds.margin));
  const stretch = f32x4.pmin(f32x4.mul(limit, shares), f32x4.splat(FAR * FAR));
  let least = f32x4.splat(FAR * FAR);
  let leastStretched = least;
  let estimate = scratch.estimates + half;
  let inverseMass = run.active.inverseMasses;
  const end = at<f32>(inverseMass, run.active.count);
  do {
    const estimates = v128.load(estimate);
    least = f32x4.pmin(least, estimates);
    leastStretched = f32x4.pmin(
      leastStretched,
      f32x4.sub(estimates, f32x4.mul(stretch, v128.load32_splat(inverseMass))),
    );
    estimate += TILE_STRIDE;
    inverseMass += 4;
  } while (inverseMass < end);
  const lowers = run.bounds.lowers;
  const lower = f32x4.pmin(inline.always(gatherLanes(lowers, points)), lowerOf(least, slack, fuzz, run.bounds.margin));
  v128.store32_lane(at<f32>(lowers, get<i32>(list, 0)), lower, 0);
  v128.store32_lane(at<f32>(lowers, get<i32>(list, 1)), lower, 1);
  v128.store32_lane(at<f32>(lowers, get<i32>(list, 2)), lower, 2);
  v128.store32_lane(at<f32>(lowers, get<i32>(list, 3)), lower, 3);
  return i32x4.bitmask(f32x4.le(leastStretched, limit));
}

/** Deals with the pending points that no active centre comes near, and returns how many others stay pending. */
export function searchActive(run: Run, scratch: Scratch, chunk: i32, pendingCount: i32): i32 {
  const quantized = run.quantized;
  const pending = scratch.pending;
  const statics = scratch.spare;
  const labels = run.labels;
  const motions = run.bounds.motions;
  let left = 0;
  let count = 0;
  for (let index = 0; index < pendingCount; index++) {
    const point = get<i32>(pending, index);
    const isStatic = i32(load<f32>(motions + get<usize>(labels, point) * MOTION_BYTES) === 0);
    set<i32>(pending, left, point);
    set<i32>(statics, count, point);
    left += 1 - isStatic;
    count += isStatic;
  }
  padList(statics, count);
  for (let done = 0; done < count; done += TILE_POINTS) {
    const list = at<i32>(statics, done);
    loadHalf(quantized, quantized.rows, list, scratch.tile);
    loadHalf(quantized, quantized.rows, list + 16, scratch.tile + 16);
    estimateTile(quantized, scratch.tile, run.active.rows, run.active.count, scratch.estimates);
    let drawn = checkHalf(run, scratch, list, 0) | (checkHalf(run, scratch, list + 16, 16) << 4);
    drawn &= (1 << min(count - done, TILE_POINTS)) - 1;
    for (; drawn; drawn &= drawn - 1) set<i32>(pending, left++, get<i32>(list, ctz(drawn)));
  }
  chunkOf(run, chunk).work += f32(count) * tileWork(quantized, run.active.count + 2);
  return left;
}
