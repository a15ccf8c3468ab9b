// The neighbour drift, radius and gap of `filter.ts`, where `neighbourhoods.ts` does not keep them. Without these, one
// restless centre in a sparse region loosens the bounds of every point.

import { fuzzOf, lowerOf, slackOf, TILE_POINTS, TILE_STRIDE } from "../../core/metrics/tile";
import { at, get, set } from "../../runtime/memory";
import { FAR, Run, scratchOf } from "../run";
import { motionOf } from "./filter";
import { estimateRows } from "./nearby";

/** A neighbour is within twice the gap, here squared. On tables, 1.5 and 3 times left a tenth more points pending. */
const NEAR: f32 = 4;

/** Measures a tile of eight centres against all. */
export function measureGaps(run: Run, item: i32, thread: i32): void {
  const scratch = scratchOf(run, thread);
  const first = item * TILE_POINTS;
  const count = min(run.k - first, TILE_POINTS);
  const far = f32x4.splat(FAR * FAR);
  estimateRows(run, run.quantizedCentres, run.k, scratch, first);
  for (let lane = 0; lane < count; lane++) set<f32>(scratch.estimates, (first + lane) * TILE_POINTS + lane, FAR * FAR);
  const end = scratch.estimates + (run.k as usize) * TILE_STRIDE;
  for (let half = 0; half < count; half += 4) {
    const start = at<f32>(scratch.estimates, half);
    let gap = far;
    for (let estimate = start; estimate < end; estimate += TILE_STRIDE) gap = f32x4.pmin(gap, v128.load(estimate));
    const limit = f32x4.mul(gap, f32x4.splat(NEAR));
    let drift = f32x4.splat(0);
    let radius = far;
    for (let estimate = start, other = 0; estimate < end; estimate += TILE_STRIDE, other++) {
      const isNear = f32x4.lt(v128.load(estimate), limit);
      drift = f32x4.pmax(drift, v128.and(isNear, v128.load32_splat(motionOf(run, other))));
      radius = i32x4.min_u(radius, v128.or(isNear, v128.load(estimate)));
    }
    const slack = slackOf(run.quantized, at<f32>(scratch.tile, half));
    const fuzz = fuzzOf(run.quantized, at<f32>(scratch.tile, half));
    v128.store(scratch.lanes, drift);
    v128.store(scratch.lanes, lowerOf(radius, slack, fuzz, run.bounds.margin), 16);
    v128.store(scratch.lanes, lowerOf(gap, slack, fuzz, run.bounds.margin), 32);
    for (let word = 0; word < 12; word++) {
      set<f32>(motionOf(run, first + half + (word & 3)), 1 + (word >> 2), get<f32>(scratch.lanes, word));
    }
  }
}
