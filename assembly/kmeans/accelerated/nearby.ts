// Inexact labels, for a start. A point's label names an anchor, and the point takes the best of the few centres that are
// nearest to that anchor. `run.nearby.lists` lists them, `run.nearby.count` i32 for each anchor. No bound is kept.

import { estimateTile, loadHalf, TILE_POINTS, TILE_STRIDE } from "../../core/metrics/tile";
import { at, get, set } from "../../runtime/memory";
import { chunkEnd, chunkOf, Run, Scratch, scratchOf } from "../run";
import { relabel } from "./exact";
import { boundDistances } from "./row-bounds";

/** Estimates eight of `count` quantized rows, from number `first`, against every centre. */
export function estimateRows(run: Run, rows: usize, count: i32, scratch: Scratch, first: i32): void {
  const quantized = run.quantized;
  for (let lane = 0; lane < TILE_POINTS; lane++) set<i32>(scratch.pending, lane, min(first + lane, count - 1));
  loadHalf(quantized, rows, scratch.pending, scratch.tile);
  loadHalf(quantized, rows, scratch.pending + 16, scratch.tile + 16);
  estimateTile(quantized, scratch.tile, run.quantizedCentres, run.k, scratch.estimates);
}

/** Fills the lists of a tile of anchors, nearest first. As in `scan.ts`, an estimate's low bits take its centre's number. */
export function listNearby(run: Run, item: i32, thread: i32): void {
  const scratch = scratchOf(run, thread);
  const count = run.nearby.count;
  const mask = run.bounds.numberMask;
  estimateRows(run, run.nearby.anchors, run.nearby.anchorCount, scratch, item * TILE_POINTS);
  for (let half = 0; half < TILE_POINTS; half += 4) {
    let from = i32x4.splat(0);
    for (let place = 0; place < count; place++) {
      let least = i32x4.splat(-1);
      let estimate = at<f32>(scratch.estimates, half);
      let centre = 0;
      const k = run.k;
      do {
        const key = v128.or(v128.and(v128.load(estimate), i32x4.splat(~mask)), i32x4.splat(centre));
        // Those that are listed already wrap round to above all others.
        least = i32x4.min_u(least, i32x4.sub(key, from));
        estimate += TILE_STRIDE;
      } while (++centre < k);
      v128.store(scratch.lanes, i32x4.add(from, least));
      from = i32x4.sub(v128.load(scratch.lanes), i32x4.splat(-1));
      for (let lane = 0; lane < 4; lane++) {
        set<i32>(
          run.nearby.lists,
          (item * TILE_POINTS + half + lane) * count + place,
          get<i32>(scratch.lanes, lane) & mask,
        );
      }
    }
  }
}

export function searchNearby(run: Run, scratch: Scratch, chunk: i32): void {
  const count = run.nearby.count;
  const rowBytes = run.quantized.rowBytes;
  const lowers = scratch.estimates;
  for (let point = chunk * run.chunks.rows, end = chunkEnd(run, chunk); point < end; point++) {
    const list = at<i32>(run.nearby.lists, get<i32>(run.labels, point) * count);
    boundDistances(
      run.quantized.rows + (point as usize) * rowBytes,
      run.quantizedCentres,
      rowBytes,
      list,
      count,
      lowers,
    );
    let best = 0;
    for (let place = 1; place < count; place++) {
      if (get<f32>(lowers, place) < get<f32>(lowers, best)) best = place;
    }
    relabel(run, chunk, point, get<i32>(list, best));
  }
  chunkOf(run, chunk).work += f32(run.chunks.rows * count) * (12 + (rowBytes as f32) / 12);
}
