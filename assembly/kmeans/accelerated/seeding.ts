// Greedy k-means++. Each round draws a few trial points by squared distance, estimates on the quantized copy how
// much each would lower the objective, and keeps the best. The trials lie across the lanes of a tile, and the points
// stream past it as they are stored.
//
// The distances that are drawn from stay exact. The run's other arrays are borrowed, for each point:
//
//   labels   a byte, with a bit for each trial that may be nearer than its centre: only those are measured again
//   uppers   its squared distance in the quantized copy's units, raised by the relative error of an estimate
//   lowers   its share of the weight

import { estimateTile, fuzzOf, loadHalf, slackOf, TILE_STRIDE } from "../../core/metrics/tile";
import { at, get, set } from "../../runtime/memory";
import { rowOf, squaredDistance, weightOf } from "../../runtime/points";
import { placeCentre, summariseChunk } from "../distances";
import { centreOf, chunkEnd, Run, scratchOf } from "../run";

@unmanaged
export class Seeding {
  run: Run;
  /** At most eight. */
  trialCount: i32;
  /** i32 for each lane: the point of its trial, or any point. */
  trials: usize;
  /** f32 for each chunk and lane. */
  gains: usize;
  /** The centre placed last, or -1 to begin from the distances that the run has. */
  latest: i32;
  /** The lane of its trial; or -1 if it was none, and every point must be measured. */
  winner: i32;
}

/** (distance + slack)² is at most (1 + SPLIT)·distance² + (1 + 1/SPLIT)·slack²: a term for the point, one for the trial. */
const SPLIT: f32 = 0.001;
/** Points are estimated this many at a time. A run's scratch memory has room for it, whatever k. */
export const enum Batch {
  Seeding = 256,
}

function marginOf(run: Run): f32 {
  return run.quantized.relativeError * 4 + 1;
}

/** For four trials: how far an estimate may lie above a point's entry in `uppers`, and the trial still be nearer. */
function allowanceOf(run: Run, half: usize): v128 {
  const slack = slackOf(run.quantized, half);
  const squared = f32x4.mul(f32x4.mul(slack, slack), f32x4.splat(1 / SPLIT + 1));
  return f32x4.mul(f32x4.add(squared, fuzzOf(run.quantized, half)), f32x4.splat(marginOf(run)));
}

export function estimateTrials(seeding: Seeding, chunk: i32, thread: i32): void {
  const run = seeding.run;
  const quantized = run.quantized;
  const scratch = scratchOf(run, thread);
  const tile = scratch.tile;
  loadHalf(quantized, quantized.rows, seeding.trials, tile);
  loadHalf(quantized, quantized.rows, seeding.trials + 16, tile + 16);
  const lowAllowance = allowanceOf(run, tile);
  const highAllowance = allowanceOf(run, tile + 16);
  const zero = f32x4.splat(0);
  let lowGains = zero;
  let highGains = zero;
  for (let point = chunk * run.chunks.rows, end = chunkEnd(run, chunk); point < end; ) {
    const batchEnd = min(point + Batch.Seeding, end);
    const marks = run.labels;
    const distances = run.bounds.uppers;
    const weights = run.bounds.lowers;
    let estimate = scratch.estimates;
    estimateTile(quantized, tile, quantized.rows + (point as usize) * quantized.rowBytes, batchEnd - point, estimate);
    do {
      const distance = v128.load32_splat(at<f32>(distances, point));
      const weight = v128.load32_splat(at<f32>(weights, point));
      const low = f32x4.sub(v128.load(estimate), distance);
      const high = f32x4.sub(v128.load(estimate, 16), distance);
      lowGains = f32x4.sub(lowGains, f32x4.mul(f32x4.pmin(low, zero), weight));
      highGains = f32x4.sub(highGains, f32x4.mul(f32x4.pmin(high, zero), weight));
      const near = i16x8.narrow_i32x4_s(f32x4.le(low, lowAllowance), f32x4.le(high, highAllowance));
      set<u8>(marks, point, i8x16.bitmask(i8x16.narrow_i16x8_s(near, near)) as u8);
      estimate += TILE_STRIDE;
    } while (++point < batchEnd);
  }
  const gains = seeding.gains + (chunk as usize) * TILE_STRIDE;
  v128.store(gains, lowGains);
  v128.store(gains, highGains, 16);
}

/** Makes the trial with the largest gain the given centre, and returns that gain in the objective. */
export function keepBestTrial(seeding: Seeding, centre: i32): f64 {
  let largest: f64 = -1;
  for (let trial = 0; trial < seeding.trialCount; trial++) {
    let gain: f64 = 0;
    for (let chunk = 0; chunk < seeding.run.chunks.count; chunk++) {
      gain += get<f32>(seeding.gains + (chunk as usize) * TILE_STRIDE, trial);
    }
    if (gain > largest) {
      largest = gain;
      seeding.winner = trial;
    }
  }
  placeCentre(seeding.run, centre, get<i32>(seeding.trials, seeding.winner));
  const scale = seeding.run.quantized.scale;
  return (largest / scale / scale) * seeding.run.points.totalWeight;
}

/** Lowers the points' squared distances to those from the latest centre. */
export function measureLatest(seeding: Seeding, chunk: i32): void {
  const run = seeding.run;
  const points = run.points;
  const single = points.single;
  const dimensions = points.dimensions;
  const centre = centreOf(run, seeding.latest);
  const winner = seeding.winner;
  const scale = run.quantized.scale;
  const raise = marginOf(run) * (SPLIT + 1);
  let touched = 0;
  for (let first = chunk * run.chunks.rows, end = chunkEnd(run, chunk); first < end; first += 16) {
    let marked = winner < 0 ? -1 : i8x16.bitmask(i16x8.shl(v128.load(at<u8>(run.labels, first)), 7 - winner));
    marked &= (1 << min(end - first, 16)) - 1;
    touched |= marked;
    for (; marked; marked &= marked - 1) {
      const point = first + ctz(marked);
      const weight = weightOf(points, point);
      const row = rowOf(points, point);
      let distance = get<f64>(run.distances, point);
      if (weight === 0) distance = 0;
      else if (seeding.latest >= 0) distance = inline.always(squaredDistance(row, single, centre, dimensions));
      if (seeding.latest <= 0) set<f32>(run.bounds.lowers, point, (weight / points.totalWeight) as f32);
      else if (distance >= get<f64>(run.distances, point)) continue;
      set<f64>(run.distances, point, distance);
      set<f32>(run.bounds.uppers, point, ((distance * scale * scale) as f32) * raise);
    }
  }
  if (touched) summariseChunk(run, chunk);
}
