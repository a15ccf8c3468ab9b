// Labels pending points in few dimensions among their centre's neighbours (see `neighbourhoods.ts`). A point at
// distance u from its centre is at least radius − u from any centre outside the block, which usually decides it.
//
// One point at a time keeps a best and a second best in each lane. Four points' lanes are then transposed and merged.

import { FLOOR, ROUNDING } from "../../core/metrics/quantized";
import { lowerOf, squaredGap, upperOf } from "../../core/metrics/tile";
import { highHalves, lowHalves, zipHigh, zipLow } from "../../runtime/lanes";
import { at, get, set } from "../../runtime/memory";
import { chunkOf, FAR, Run, Scratch } from "../run";
import { commitLanes } from "./exact";
import { MOTION_BYTES } from "./filter";
import { blockBytes } from "./neighbourhoods";
import { unprunedLanes } from "./pruning";
import { padList } from "./scan";

/** What the search leaves for each point: | best | second | its own estimate, radius, norm, unused |. */
const RESULT_BYTES: usize = 48;
/** Points are searched this many at a time, so that their results stay in the first-level cache. */
const BATCH = 64;

function quadEstimates(quad: usize, x: v128, y: v128, z: v128, w: v128, dimensions: i32): v128 {
  let squared = squaredGap(v128.load(quad, 16), x);
  if (dimensions > 1) squared = f32x4.add(squared, squaredGap(v128.load(quad, 32), y));
  if (dimensions > 2) squared = f32x4.add(squared, squaredGap(v128.load(quad, 48), z));
  if (dimensions > 3) squared = f32x4.add(squared, squaredGap(v128.load(quad, 64), w));
  return squared;
}

/** Inlined for each number of dimensions, which is then a constant. */
function searchBlocks(run: Run, list: usize, count: i32, results: usize, dimensions: i32): void {
  const rows = run.quantized.rows;
  const labels = run.labels;
  const blocks = run.neighbours.blocks;
  const motions = run.bounds.motions;
  const bytes = blockBytes(run);
  const quadStep = (16 + 16 * dimensions) as usize;
  const valueMask = i32x4.splat(~run.bounds.numberMask);
  const far = f32x4.splat(FAR * FAR);
  const end = at<i32>(list, count);
  do {
    const point = load<i32>(list);
    const label = get<usize>(labels, point);
    const row = rows + (point as usize) * (4 * dimensions);
    const x = v128.load32_splat(row);
    const y = dimensions > 1 ? v128.load32_splat(row, 4) : x;
    const z = dimensions > 2 ? v128.load32_splat(row, 8) : x;
    const w = dimensions > 3 ? v128.load32_splat(row, 12) : x;
    let quad = blocks + label * bytes;
    const last = quad + bytes - quadStep;
    const first = inline.always(quadEstimates(quad, x, y, z, w, dimensions));
    let best = v128.or(v128.and(first, valueMask), v128.load(quad));
    let second = far;
    do {
      quad += quadStep;
      const estimates = inline.always(quadEstimates(quad, x, y, z, w, dimensions));
      const numbered = v128.or(v128.and(estimates, valueMask), v128.load(quad));
      second = i32x4.min_s(second, i32x4.max_s(best, numbered));
      best = i32x4.min_s(best, numbered);
    } while (quad < last);
    let norm = f32x4.abs(x);
    if (dimensions > 1) norm = f32x4.add(norm, f32x4.abs(y));
    if (dimensions > 2) norm = f32x4.add(norm, f32x4.abs(z));
    if (dimensions > 3) norm = f32x4.add(norm, f32x4.abs(w));
    v128.store(results, best);
    v128.store(results, second, 16);
    v128.store(results, lowHalves(zipLow(first, v128.load(motions + label * MOTION_BYTES, 8)), norm), 32);
    results += RESULT_BYTES;
    list += 4;
  } while (list < end);
}

/** Finishes up to four points from their results, and returns a mask of those that need every centre looked at. */
function mergeResults(run: Run, chunk: i32, list: usize, lanes: i32, results: usize): i32 {
  const a = results;
  const b = a + RESULT_BYTES;
  const c = b + RESULT_BYTES;
  const d = c + RESULT_BYTES;
  // Each step halves the lanes that a point has, keeping the lesser of two bests and passing the greater down.
  const lowAB = zipLow(v128.load(a), v128.load(b));
  const highAB = zipHigh(v128.load(a), v128.load(b));
  const lowCD = zipLow(v128.load(c), v128.load(d));
  const highCD = zipHigh(v128.load(c), v128.load(d));
  const bestAB = i32x4.min_s(lowAB, highAB);
  const bestCD = i32x4.min_s(lowCD, highCD);
  const restAB = i32x4.min_s(zipLow(v128.load(a, 16), v128.load(b, 16)), zipHigh(v128.load(a, 16), v128.load(b, 16)));
  const restCD = i32x4.min_s(zipLow(v128.load(c, 16), v128.load(d, 16)), zipHigh(v128.load(c, 16), v128.load(d, 16)));
  const secondAB = i32x4.min_s(restAB, i32x4.max_s(lowAB, highAB));
  const secondCD = i32x4.min_s(restCD, i32x4.max_s(lowCD, highCD));
  const best = i32x4.min_s(lowHalves(bestAB, bestCD), highHalves(bestAB, bestCD));
  const beaten = i32x4.max_s(lowHalves(bestAB, bestCD), highHalves(bestAB, bestCD));
  const second = i32x4.min_s(beaten, i32x4.min_s(lowHalves(secondAB, secondCD), highHalves(secondAB, secondCD)));

  const ownAB = zipLow(v128.load(a, 32), v128.load(b, 32));
  const ownCD = zipLow(v128.load(c, 32), v128.load(d, 32));
  const norms = lowHalves(zipHigh(v128.load(a, 32), v128.load(b, 32)), zipHigh(v128.load(c, 32), v128.load(d, 32)));
  const slack = f32x4.add(f32x4.mul(norms, f32x4.splat(ROUNDING)), f32x4.splat(FLOOR));
  const margin = run.bounds.margin;
  const outside = f32x4.sub(highHalves(ownAB, ownCD), upperOf(lowHalves(ownAB, ownCD), slack, margin));
  const upper = upperOf(best, slack, margin);
  const lower = f32x4.pmin(lowerOf(second, slack, f32x4.splat(0), margin), outside);
  const labels = v128.and(best, i32x4.splat(run.bounds.numberMask));
  const present = (1 << lanes) - 1;
  const points = v128.load(list);
  const unpruned = inline.always(unprunedLanes(run, points, labels, upper, lower)) & present;
  const pruned = present & ~unpruned;
  inline.always(commitLanes(run, chunk, list, pruned, labels, upper, lower));
  return unpruned;
}

/** Deals with the pending points that their neighbourhood settles. Returns how many others stay pending. */
export function searchNeighbours(run: Run, scratch: Scratch, chunk: i32, count: i32): i32 {
  const pending = scratch.pending;
  const results = scratch.results;
  const dimensions = run.points.dimensions;
  let left = 0;
  padList(pending, count);
  for (let done = 0; done < count; done += BATCH) {
    const list = at<i32>(pending, done);
    const size = min(count - done, BATCH);
    const padded = (size + 3) & ~3;
    if (dimensions === 2) inline.always(searchBlocks(run, list, padded, results, 2));
    else if (dimensions === 3) inline.always(searchBlocks(run, list, padded, results, 3));
    else inline.always(searchBlocks(run, list, padded, results, dimensions));
    for (let first = 0; first < size; first += 4) {
      const four = at<i32>(list, first);
      let unpruned = mergeResults(run, chunk, four, min(size - first, 4), results + (first as usize) * RESULT_BYTES);
      for (; unpruned; unpruned &= unpruned - 1) set<i32>(pending, left++, get<i32>(four, ctz(unpruned)));
    }
  }
  chunkOf(run, chunk).work += f32(count) * (20 + f32(run.neighbours.count * (dimensions + 1)) / 2);
  return left;
}
