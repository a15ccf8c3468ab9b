// Labels pending points where one lower bound a point prunes too little. Each point keeps a bound for each centre
// (Elkan) or, where memory is short, for each group of 2^shift centres (Yinyang).
//
// A bound is stored with its group's total drift so far added, so it needs no update while the centres move:
//
//   stored − total drift  ≤  the distance to any centre of the group, other than the point's own.

import { ROUNDING } from "../../core/metrics/quantized";
import { lowerOf, TILE_STRIDE, tileWork } from "../../core/metrics/tile";
import { highHalves, leastOfLanes, lowHalves, zipHigh, zipLow } from "../../runtime/lanes";
import { at, get, set } from "../../runtime/memory";
import { chunkOf, FAR, Run, Scratch } from "../run";
import { decideExactly, lowerFrom, relabel, upperFrom } from "./exact";
import { leavingFactor, relativeWeightOf } from "./pruning";
import { boundDistances, upperBetween } from "./row-bounds";

export function groupBoundsOf(run: Run, point: i32): usize {
  return run.groups.lowers + (((point as usize) * (run.groups.stride as usize)) << 2);
}

/** Reduces a half tile's estimates, in place, to the least of each group. Groups past the last get no bound. */
function foldGroups(run: Run, estimates: usize): void {
  const shift = run.groups.shift;
  for (let group = shift ? 0 : run.k, stride = run.groups.stride; group < stride; group++) {
    let least = f32x4.splat(Infinity);
    for (let centre = group << shift, end = min((group + 1) << shift, run.k); centre < end; centre++) {
      least = f32x4.pmin(least, v128.load(estimates + (centre as usize) * TILE_STRIDE));
    }
    v128.store(estimates + (group as usize) * TILE_STRIDE, least);
  }
}

/** Renews all the bounds of the four points at `list`, once they are labelled, from their half of a tile's estimates. */
export function renewGroupBounds(run: Run, list: usize, estimates: usize, slack: v128, fuzz: v128): void {
  foldGroups(run, estimates);
  const boundsA = groupBoundsOf(run, get<i32>(list, 0));
  const boundsB = groupBoundsOf(run, get<i32>(list, 1));
  const boundsC = groupBoundsOf(run, get<i32>(list, 2));
  const boundsD = groupBoundsOf(run, get<i32>(list, 3));
  const margin = run.bounds.margin;
  const totalDrifts = run.groups.totalDrifts;
  const down = f32x4.splat(1 - ROUNDING);
  const end = (run.groups.stride as usize) << 2;
  let offset: usize = 0;
  do {
    const first = lowerOf(v128.load(estimates), slack, fuzz, margin);
    const second = lowerOf(v128.load(estimates, TILE_STRIDE), slack, fuzz, margin);
    const third = lowerOf(v128.load(estimates, 2 * TILE_STRIDE), slack, fuzz, margin);
    const fourth = lowerOf(v128.load(estimates, 3 * TILE_STRIDE), slack, fuzz, margin);
    const totalDrift = f32x4.mul(v128.load(totalDrifts + offset), down);
    const lowEarly = zipLow(first, second);
    const lowLate = zipLow(third, fourth);
    const highEarly = zipHigh(first, second);
    const highLate = zipHigh(third, fourth);
    v128.store(boundsA + offset, f32x4.add(lowHalves(lowEarly, lowLate), totalDrift));
    v128.store(boundsB + offset, f32x4.add(highHalves(lowEarly, lowLate), totalDrift));
    v128.store(boundsC + offset, f32x4.add(lowHalves(highEarly, highLate), totalDrift));
    v128.store(boundsD + offset, f32x4.add(highHalves(highEarly, highLate), totalDrift));
    estimates += 4 * TILE_STRIDE;
    offset += 16;
  } while (offset < end);
  for (let lane = 0; lane < 4; lane++) {
    // The point's own centre gave its group's least estimate. The bound on all other centres takes its place.
    const point = get<i32>(list, lane);
    const group = get<i32>(run.labels, point) >> run.groups.shift;
    const lower = run.groups.shift ? get<f32>(run.bounds.lowers, point) : Infinity;
    set<f32>(groupBoundsOf(run, point), group, (lower + get<f32>(totalDrifts, group)) * (1 - ROUNDING));
  }
}

/**
 * Sets a bit at `marks` for each group that may hold a centre within the point's reach, and returns how many do. The
 * least bound of the other groups becomes the point's lower bound.
 */
function markGroups(run: Run, marks: usize, point: i32, reach: f32, share: f32): i32 {
  let bounds = groupBoundsOf(run, point);
  let totalDrift = run.groups.totalDrifts;
  let inverseMass = run.groups.inverseMasses;
  const end = marks + ((run.groups.stride >> 3) as usize);
  const reaches = f32x4.splat(reach);
  // √(1 + x) is at most 1 + x/2.
  const stretch = f32x4.splat((reach * share) / 2);
  const isRefining = run.lloyd.refining;
  let least = f32x4.splat(FAR);
  let count = 0;
  do {
    let low = f32x4.sub(f32x4.sub(v128.load(bounds), v128.load(totalDrift)), reaches);
    let high = f32x4.sub(f32x4.sub(v128.load(bounds, 16), v128.load(totalDrift, 16)), reaches);
    if (isRefining) {
      low = f32x4.sub(low, f32x4.mul(stretch, v128.load(inverseMass)));
      high = f32x4.sub(high, f32x4.mul(stretch, v128.load(inverseMass, 16)));
      inverseMass += 32;
    }
    // Read as unsigned integers, negative numbers lie above all others, so the minimum passes them over.
    least = i32x4.min_u(least, i32x4.min_u(low, high));
    const mask = i32x4.bitmask(low) | (i32x4.bitmask(high) << 4);
    store<u8>(marks, mask);
    count += popcnt(mask);
    bounds += 32;
    totalDrift += 32;
  } while (++marks < end);
  store<u64>(marks, 0);
  set<f32>(run.bounds.lowers, point, (reach + leastOfLanes(least)) * (1 - ROUNDING));
  return count;
}

/** Lists `own` and the other centres of the marked groups, and clears those groups' bounds for renewal. */
function listMarked(run: Run, marks: usize, bounds: usize, own: i32, list: usize): i32 {
  const shift = run.groups.shift;
  let count = 1;
  store<i32>(list, own);
  for (let first = 0, stride = run.groups.stride; first < stride; first += 64, marks += 8) {
    for (let mask = load<u64>(marks); mask; mask &= mask - 1) {
      const group = first + (ctz(mask) as i32);
      set<f32>(bounds, group, Infinity);
      let centre = group << shift;
      do {
        set<i32>(list, count, centre);
        count += i32(centre++ !== own);
      } while (shift && centre < min((group + 1) << shift, run.k));
    }
  }
  v128.store(at<i32>(list, count), i32x4.splat(own));
  return count;
}

/** Labels a point with the nearest of the `count` centres at `list`, and renews the bounds of the others. */
function choose(run: Run, scratch: Scratch, chunk: i32, point: i32, count: i32, share: f32, leaving: f32): void {
  const list = scratch.estimates;
  const lowers = at<i32>(list, run.k + 4);
  const places = at<f32>(lowers, run.k + 4);
  const rowBytes = run.quantized.rowBytes;
  let upper = boundDistances(
    run.quantized.rows + (point as usize) * rowBytes,
    run.quantizedCentres,
    rowBytes,
    list,
    count,
    lowers,
  );
  const reach = upper * leaving;
  const widest = f32x4.splat(reach * (1 + (share / 2) * run.hartigan.largestInverseMass));
  let candidates = 0;
  for (let first = 0; first < count; first += 4) {
    for (let mask = i32x4.bitmask(f32x4.le(v128.load(at<f32>(lowers, first)), widest)); mask; mask &= mask - 1) {
      const place = first + ctz(mask);
      const centre = get<i32>(list, place);
      set<i32>(scratch.candidates, candidates, centre);
      set<i32>(places, candidates, place);
      const isNear =
        get<f32>(lowers, place) <= reach * (1 + (share / 2) * get<f32>(run.hartigan.inverseMasses, centre));
      candidates += i32(isNear) & i32(place < count);
    }
  }
  let best = 0;
  if (candidates > 1) {
    best = decideExactly(run, scratch, chunk, point, candidates);
    upper = upperFrom(run, get<f64>(scratch.exact, best));
    for (let index = 0; index < candidates; index++) {
      set<f32>(lowers, get<i32>(places, index), lowerFrom(run, get<f64>(scratch.exact, index)));
    }
  } else if (load<i32>(places) > 0) {
    relabel(run, chunk, point, load<i32>(scratch.candidates));
  }
  set<f32>(lowers, get<i32>(places, best), Infinity);
  set<f32>(run.bounds.uppers, point, upper);
  const bounds = groupBoundsOf(run, point);
  const shift = run.groups.shift;
  const totalDrift = run.groups.totalDrifts;
  let least = v128.load32_zero(at<f32>(run.bounds.lowers, point));
  let place = 0;
  do {
    const group = get<i32>(list, place) >> shift;
    const lower = v128.load32_zero(at<f32>(lowers, place));
    const raised = f32x4.mul(f32x4.add(lower, v128.load32_zero(at<f32>(totalDrift, group))), f32x4.splat(1 - ROUNDING));
    set<f32>(bounds, group, f32x4.extract_lane(f32x4.pmin(raised, v128.load32_zero(at<f32>(bounds, group))), 0));
    least = f32x4.pmin(least, lower);
  } while (++place < count);
  set<f32>(run.bounds.lowers, point, f32x4.extract_lane(least, 0));
}

/** Deals with the pending points whose bounds leave few centres. Returns how many others stay pending. */
export function searchGroups(run: Run, scratch: Scratch, chunk: i32, pendingCount: i32): i32 {
  const quantized = run.quantized;
  const rowBytes = quantized.rowBytes;
  const marks = scratch.exact;
  const markWork = f32(run.groups.stride + 30);
  const distanceWork: f32 = 12 + (rowBytes as f32) / 12;
  const tightenAbove = i32(markWork / distanceWork + 2) >> run.groups.shift;
  // Listing a centre and renewing its bound about doubles the cost of its distance.
  const scanAbove = i32(tileWork(quantized, run.k) / distanceWork / 2) >> run.groups.shift;
  let work = markWork * (pendingCount as f32);
  let left = 0;
  for (let index = 0; index < pendingCount; index++) {
    const point = get<i32>(scratch.pending, index);
    const label = get<i32>(run.labels, point);
    const share = relativeWeightOf(run, point);
    const leaving: f32 = run.lloyd.refining ? sqrt(leavingFactor(run, label, share)) : 1;
    let groups = markGroups(run, marks, point, get<f32>(run.bounds.uppers, point) * leaving, share);
    if (groups > tightenAbove) {
      const row = quantized.rows + (point as usize) * rowBytes;
      const upper = upperBetween(row, run.quantizedCentres + (label as usize) * rowBytes, rowBytes);
      set<f32>(run.bounds.uppers, point, upper);
      groups = markGroups(run, marks, point, upper * leaving, share);
      work += markWork + distanceWork;
    }
    if (groups > scanAbove) {
      set<i32>(scratch.pending, left++, point);
    } else if (groups > 0) {
      const count = listMarked(run, marks, groupBoundsOf(run, point), label, scratch.estimates);
      choose(run, scratch, chunk, point, count, share, leaving);
      work += 60 + f32(count + 2) * distanceWork;
    }
  }
  chunkOf(run, chunk).work += work;
  return left;
}
