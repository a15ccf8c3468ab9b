// Ward's cost of merging two clusters of a run, which is what the merge adds to the objective, and the merge itself.
// A merge changes only centres and weights, so the run must be reset before its next Assign.

import { fuzzOf, lowerOf, slackOf, TILE_POINTS, TILE_STRIDE } from "../core/metrics/tile";
import { at, get, set } from "../runtime/memory";
import { squaredDistance } from "../runtime/points";
import { estimateRows } from "./accelerated/nearby";
import { Cluster, centreOf, clusterOf, Run, Stride, scratchOf } from "./run";

@unmanaged
export class Ranking {
  run: Run;
  /** f64 and i32 for each cluster, as each kernel describes. `values` starts at zero. */
  values: usize;
  partners: usize;
  cursor: i32;
}

export function clusterWeight(run: Run, centre: i32): f64 {
  return clusterOf(run, centre).weight;
}

export function mergeCost(run: Run, first: i32, second: i32): f64 {
  const distance = squaredDistance(centreOf(run, first), 0, centreOf(run, second), run.points.dimensions);
  return distance / (1 / clusterWeight(run, first) + 1 / clusterWeight(run, second));
}

/**
 * Gives each of a tile's eight clusters the partner with which a merge costs least, and that cost as its value. A
 * partner is measured only if the lower bound on its distance leaves it a chance.
 */
export function findMerges(ranking: Ranking, item: i32, thread: i32): void {
  const run = ranking.run;
  const quantized = run.quantized;
  const scratch = scratchOf(run, thread);
  const first = item * TILE_POINTS;
  estimateRows(run, run.quantizedCentres, run.k, scratch, first);
  for (let half: usize = 0; half < TILE_STRIDE; half += 16) {
    const slack = slackOf(quantized, scratch.tile + half);
    const fuzz = fuzzOf(quantized, scratch.tile + half);
    for (let other = 0, estimate = scratch.estimates + half; other < run.k; other++, estimate += TILE_STRIDE) {
      v128.store(estimate, lowerOf(v128.load(estimate), slack, fuzz, run.bounds.margin));
    }
  }
  for (let centre = first; centre < min(first + TILE_POINTS, run.k); centre++) {
    const weight = clusterWeight(run, centre);
    let least: f64 = Infinity;
    let limit = least;
    let bound = at<f32>(scratch.estimates, centre - first);
    for (
      let other = 0, k = run.k, record = run.clusters;
      other < k;
      other++, bound += TILE_STRIDE, record += Stride.Record
    ) {
      const lower = load<f32>(bound) as f64;
      const otherWeight = changetype<Cluster>(record).weight;
      if (lower * abs(lower) * otherWeight > limit * (weight + otherWeight) || other === centre) continue;
      const cost = mergeCost(run, centre, other);
      if (cost >= least) continue;
      least = cost;
      limit = (cost / weight) * quantized.scale * quantized.scale;
      set<i32>(ranking.partners, centre, other);
    }
    set<f64>(ranking.values, centre, least);
  }
}

/** Moves `kept` to the mean of the two clusters, or on the sphere to its direction, and gives it all their weight. */
export function mergeClusters(run: Run, kept: i32, dropped: i32): void {
  const cluster = clusterOf(run, kept);
  const target = centreOf(run, kept);
  const source = centreOf(run, dropped);
  const dimensions = run.points.dimensions;
  cluster.weight += clusterWeight(run, dropped);
  cluster.changed = 1;
  const share = clusterWeight(run, dropped) / cluster.weight;
  clusterOf(run, dropped).weight = 0;
  let squared: f64 = 0;
  for (let dimension = 0; dimension < dimensions; dimension++) {
    const mean = get<f64>(target, dimension) * (1 - share) + get<f64>(source, dimension) * share;
    set<f64>(target, dimension, mean);
    squared += mean * mean;
  }
  for (let dimension = 0; run.spherical && dimension < dimensions; dimension++) {
    set<f64>(
      target,
      dimension,
      squared > 0 ? get<f64>(target, dimension) / sqrt(squared) : get<f64>(source, dimension),
    );
  }
}

/** Drops a cluster. The last one takes its place. */
export function dropCluster(run: Run, centre: i32): void {
  const last = --run.k;
  memory.copy(centreOf(run, centre), centreOf(run, last), (run.points.dimensions as usize) << 3);
  clusterOf(run, centre).weight = clusterWeight(run, last);
  clusterOf(run, centre).changed = 1;
}
