// Labels pending points by estimating them against every centre, eight at a time, and renews all of their bounds.
//
// An estimate's low bits are replaced by its centre's number, so that integer minima find the best two and carry
// their numbers along, with no branch. What that loses is part of the relative margin.

import {
  estimateTile,
  fuzzOf,
  loadHalf,
  lowerOf,
  slackOf,
  TILE_POINTS,
  TILE_STRIDE,
  tileWork,
  upperOf,
} from "../../core/metrics/tile";
import { greater, lesser } from "../../runtime/lanes";
import { at, get, set } from "../../runtime/memory";
import { chunkOf, FAR, Run, Scratch } from "../run";
import { commitLanes, decideExactly, lowerFrom, relabel, upperFrom } from "./exact";
import { renewGroupBounds } from "./groups";
import { leavingFactor, relativeWeightOf, unprunedLanes } from "./pruning";

/** Decides one point from its column of estimates, going to the exact points if it has more than one candidate. */
function resolve(
  run: Run,
  scratch: Scratch,
  chunk: i32,
  point: i32,
  estimate: usize,
  label: i32,
  slack: f32,
  fuzz: f32,
): void {
  const share = relativeWeightOf(run, point);
  const reach = get<f32>(run.bounds.uppers, point) * sqrt(leavingFactor(run, label, share)) + slack;
  const limit = (reach * reach + fuzz) * (1 + 2 * run.bounds.margin);
  const stretch = limit * share;
  const inverseMass = run.hartigan.inverseMasses;
  const candidates = scratch.candidates;
  const k = run.k;
  let count = 0;
  let centre = 0;
  do {
    let four = v128.load32_zero(estimate);
    four = v128.load32_lane(estimate, four, 1, TILE_STRIDE);
    four = v128.load32_lane(estimate, four, 2, 2 * TILE_STRIDE);
    four = v128.load32_lane(estimate, four, 3, 3 * TILE_STRIDE);
    const limits = f32x4.add(
      f32x4.splat(limit),
      f32x4.mul(f32x4.splat(stretch), v128.load(at<f32>(inverseMass, centre))),
    );
    for (let mask = i32x4.bitmask(f32x4.le(four, limits)); mask; mask &= mask - 1) {
      set<i32>(candidates, count, centre + ctz(mask));
      count += i32(centre + ctz(mask) < k);
    }
    estimate += 4 * TILE_STRIDE;
    centre += 4;
  } while (centre < k);
  chunkOf(run, chunk).work += f32(k * 2 + 40);
  if (count < 2) {
    relabel(run, chunk, point, label);
    return;
  }
  const best = decideExactly(run, scratch, chunk, point, count);
  let second: f64 = Infinity;
  for (let index = 0; index < count; index++) {
    if (index !== best) second = min(second, get<f64>(scratch.exact, index));
  }
  // Whatever is no candidate lies beyond the old upper bound. The old lower bound holds if the best estimate won.
  let lower = lesser(lowerFrom(run, second), get<f32>(run.bounds.uppers, point));
  if (get<i32>(candidates, best) === label) lower = greater(lower, get<f32>(run.bounds.lowers, point));
  set<f32>(run.bounds.uppers, point, upperFrom(run, get<f64>(scratch.exact, best)));
  set<f32>(run.bounds.lowers, point, lower);
}

/** Finishes the first `lanes` of the four points at `list`, given their best two estimates. */
function decideHalf(
  run: Run,
  scratch: Scratch,
  chunk: i32,
  list: usize,
  lanes: i32,
  half: usize,
  best: v128,
  second: v128,
): void {
  const slack = slackOf(run.quantized, scratch.tile + half);
  const fuzz = fuzzOf(run.quantized, scratch.tile + half);
  const labels = v128.and(best, i32x4.splat(run.bounds.numberMask));
  const upper = upperOf(best, slack, run.bounds.margin);
  const lower = lowerOf(second, slack, fuzz, run.bounds.margin);
  let unpruned = unprunedLanes(run, v128.load(list), labels, upper, lower) & ((1 << lanes) - 1);
  commitLanes(run, chunk, list, ((1 << lanes) - 1) & ~unpruned, labels, upper, lower);
  if (unpruned) {
    const values = scratch.lanes;
    v128.store(values, labels);
    v128.store(values, slack, 16);
    v128.store(values, fuzz, 32);
    for (; unpruned; unpruned &= unpruned - 1) {
      const lane = (ctz(unpruned) << 2) as usize;
      const value = values + lane;
      const column = scratch.estimates + half + lane;
      resolve(
        run,
        scratch,
        chunk,
        load<i32>(list + lane),
        column,
        load<i32>(value),
        load<f32>(value, 16),
        load<f32>(value, 32),
      );
    }
  }
  if (run.groups.lowers) renewGroupBounds(run, list, scratch.estimates + half, slack, fuzz);
}

/** Idle lanes of a last tile repeat the last point, and so store just what its own lane stores. */
export function padList(list: usize, count: i32): void {
  if (count === 0) return;
  const last = v128.load32_splat(at<i32>(list, count - 1));
  v128.store(at<i32>(list, count), last);
  v128.store(at<i32>(list, count), last, 16);
}

export function scanPoints(run: Run, scratch: Scratch, chunk: i32, count: i32): void {
  const quantized = run.quantized;
  const tile = scratch.tile;
  const estimates = scratch.estimates;
  const estimatesEnd = estimates + (run.k as usize) * TILE_STRIDE;
  padList(scratch.pending, count);
  for (let done = 0; done < count; done += TILE_POINTS) {
    const list = at<i32>(scratch.pending, done);
    loadHalf(quantized, quantized.rows, list, tile);
    loadHalf(quantized, quantized.rows, list + 16, tile + 16);
    estimateTile(quantized, tile, run.quantizedCentres, run.k, estimates);
    const valueMask = i32x4.splat(~run.bounds.numberMask);
    let bestLow = f32x4.splat(FAR * FAR);
    let bestHigh = bestLow;
    let secondLow = bestLow;
    let secondHigh = bestLow;
    let number = i32x4.splat(0);
    let estimate = estimates;
    do {
      const low = v128.or(v128.and(v128.load(estimate), valueMask), number);
      const high = v128.or(v128.and(v128.load(estimate, 16), valueMask), number);
      secondLow = i32x4.min_s(secondLow, i32x4.max_s(bestLow, low));
      secondHigh = i32x4.min_s(secondHigh, i32x4.max_s(bestHigh, high));
      bestLow = i32x4.min_s(bestLow, low);
      bestHigh = i32x4.min_s(bestHigh, high);
      number = i32x4.sub(number, i32x4.splat(-1));
      estimate += TILE_STRIDE;
    } while (estimate < estimatesEnd);
    decideHalf(run, scratch, chunk, list, min(count - done, 4), 0, bestLow, secondLow);
    if (count - done > 4)
      decideHalf(run, scratch, chunk, list + 16, min(count - done - 4, 4), 16, bestHigh, secondHigh);
  }
  chunkOf(run, chunk).work += (count as f32) * tileWork(quantized, run.k);
}
