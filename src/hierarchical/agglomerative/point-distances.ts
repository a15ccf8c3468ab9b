// The distances between single points, from their coordinates or from the caller's matrix. Points go by their slots.

import { createPacked, PACKED_BLOCK } from "../../core/metrics/packed.js";
import { METRICS } from "../../core/metrics/registry.js";
import type { MetricName } from "../../core/types.js";
import type { DistanceMatrix } from "../../neighbors/precomputed.js";
import { inMetricUnit } from "../../neighbors/units.js";
import type { Points } from "../../runtime/generated/kernels.js";
import { roundUp } from "../../runtime/heap.js";
import type { Job } from "../../runtime/job.js";

/**
 * Fills the row of f64 at each target with the distances from its source. The row at `mask` has 0 in each slot that is wanted
 * and NaN in the others, which the targets get too. Rows are padded to whole packed blocks.
 */
export type PointDistances = (sources: number[], targets: number[], mask: number) => void;

/** Points are measured against at most this many values of others at a time, which stay in a core's cache. */
const RUN_VALUES = 2 ** 12;

/** The runs of whole packed blocks, each of at most `longest` slots, in which some slot is wanted. */
function wantedRuns(mask: Float64Array, longest: number): [first: number, end: number][] {
  const runs: [number, number][] = [];
  for (let slot = mask.indexOf(0); slot >= 0; ) {
    const first = slot - (slot % PACKED_BLOCK);
    const end = first + PACKED_BLOCK;
    const last = runs[runs.length - 1];
    if (last?.[1] === first && first - last[0] < longest) last[1] = end;
    else runs.push([first, end]);
    slot = mask.indexOf(0, end);
  }
  return runs;
}

function fillRow(row: Float64Array, mask: Float64Array, distanceAt: (slot: number, entry: number) => number): void {
  for (let slot = 0; slot < row.length; slot++) row[slot] = mask[slot] === 0 ? distanceAt(slot, row[slot]) : NaN;
}

/** The points are f64, and `pointAt` has the one in each slot. */
export function distancesOfPoints(job: Job, points: Points, metric: MetricName, pointAt: Int32Array): PointDistances {
  const { count, dimensions, values } = points;
  const { packRow, measurePacked, takeRoots } = job.kernels;
  const packed = createPacked(job, count, dimensions, METRICS[metric].measure).address;
  const addressAt = (slot: number): number => values + 8 * pointAt[slot] * dimensions;
  for (let slot = 0; slot < count; slot++) packRow(packed, slot, addressAt(slot), 0);
  const width = roundUp(count, PACKED_BLOCK);
  return (sources, targets, mask) => {
    const wanted = job.f64(mask, width);
    for (const [first, end] of wantedRuns(wanted, RUN_VALUES / dimensions)) {
      for (let place = 0; place < targets.length; place++)
        measurePacked(packed, addressAt(sources[place]), 0, first, end, targets[place] + 8 * first);
    }
    for (const target of targets) {
      if (metric === "euclidean") takeRoots(target, mask, width);
      else fillRow(job.f64(target, width), wanted, (_, reduced) => inMetricUnit(metric, reduced));
    }
  };
}

/** `rows` has the matrix's row in each slot. */
export const distancesOfMatrix =
  (job: Job, { rowAt }: DistanceMatrix, rows: Int32Array): PointDistances =>
  (sources, targets, mask) => {
    const width = roundUp(rows.length, PACKED_BLOCK);
    for (const [place, target] of targets.entries()) {
      const source = rowAt(rows[sources[place]]);
      fillRow(job.f64(target, width), job.f64(mask, width), (slot) => source[rows[slot]]);
    }
  };
