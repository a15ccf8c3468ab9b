// Clusters by the distances of all their pairs, which the formulas of Lance and Williams (1967) keep up to date.

import { createPacked, packRows } from "../../core/metrics/packed.js";
import { METRICS } from "../../core/metrics/registry.js";
import type { MetricName } from "../../core/types.js";
import { range } from "../../math/labels.js";
import type { Monitor } from "../../neighbors/monitor.js";
import { inMetricUnit } from "../../neighbors/units.js";
import type { Points } from "../../runtime/generated/kernels.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { Clusters } from "./chain.js";
import type { Linkage } from "./types.js";

/** Rows are measured against this many values of others at a time, which stay in a core's cache. */
const BLOCK_VALUES = 2 ** 15;

export const pairBytes = (count: number): number => 4 * count * (count - 1);

/** The pair of a row and a later one is at `offsets[row] + later`. */
export const offsetsOf = (count: number): Int32Array =>
  range(count).map((row) => (row * (2 * count - row - 3)) / 2 - 1);

/** The pairs are stored as in SciPy's condensed matrix: row 0 with each later row, then row 1, and so on. */
export class Pairs implements Clusters {
  private readonly address: number;
  private offsets!: Int32Array;
  /** The clusters that are left, in rising order. */
  private live!: Int32Array;
  sizes!: Float64Array;
  count!: number;

  constructor(
    private readonly job: Job,
    count: number,
    private readonly linkage: Linkage,
  ) {
    this.address = job.allocate(pairBytes(count));
    this.restart(new Float64Array(count).fill(1));
  }

  /** Takes the matrix for that of clusters with these sizes. */
  restart(sizes: Float64Array): void {
    [this.sizes, this.count] = [sizes, sizes.length];
    [this.live, this.offsets] = [range(sizes.length), offsetsOf(sizes.length)];
  }

  /** A view of the distances from a row to the later ones. */
  after(row: number): Float64Array {
    return this.job.f64(this.address + 8 * (this.offsets[row] + row + 1), this.count - row - 1);
  }

  /** Fills in the distances between f64 points. */
  *measure(points: Points, metric: MetricName, monitor: Monitor): Steps<void> {
    const { job, count } = this;
    const { dimensions, values } = points;
    const { measure } = METRICS[metric];
    const mark = job.mark();
    const packed = createPacked(job, count, dimensions, measure);
    packRows(job, packed, points);
    const block = 8 * Math.ceil(Math.min(BLOCK_VALUES / dimensions, count) / 8);
    const scratch = job.allocate(8 * block);
    for (let first = 0; first < count; first += block) {
      const end = Math.min(first + block, count);
      for (let row = 0; row < end - 1; row++) {
        const from = Math.max(first, row + 1);
        job.kernels.measurePacked(packed.address, values + 8 * row * dimensions, 0, from & ~7, end, scratch);
        const [reduced, target] = [
          job.f64(scratch + 8 * (from & 7), end - from),
          this.after(row).subarray(from - row - 1),
        ];
        if (metric === "euclidean") for (let at = 0; at < reduced.length; at++) target[at] = Math.sqrt(reduced[at]);
        else for (let at = 0; at < reduced.length; at++) target[at] = inMetricUnit(job, metric, reduced[at]);
        if (row % 64 > 0) continue;
        monitor((first * first + (row * (end * end - first * first)) / end) / (count * count));
        if (job.isPauseDue()) yield;
      }
    }
    job.rewind(mark);
  }

  nearestTo(cluster: number): [number, number] {
    const { live, offsets } = this;
    const distances = this.view();
    const own = offsets[cluster];
    let nearest = 0;
    let least = Infinity;
    for (let place = 0; place < live.length; place++) {
      const other = live[place];
      if (other === cluster) continue;
      const distance = distances[other < cluster ? offsets[other] + cluster : own + other];
      if (distance >= least) continue;
      least = distance;
      nearest = other;
    }
    return [nearest, least];
  }

  merge(lower: number, higher: number): void {
    const { offsets, sizes, linkage } = this;
    const distances = this.view();
    const at = this.live.indexOf(higher);
    const live = this.live.copyWithin(at, at + 1).subarray(0, -1);
    const between = distances[offsets[lower] + higher];
    const [kept, dropped] = [sizes[lower], sizes[higher]];
    for (let place = 0; place < live.length; place++) {
      const other = live[place];
      if (other === lower) continue;
      const pair = other < lower ? offsets[other] + lower : offsets[lower] + other;
      const first = distances[pair];
      const second = distances[other < higher ? offsets[other] + higher : offsets[higher] + other];
      let merged = first + (second - first) * (dropped / (kept + dropped));
      if (linkage === "complete") merged = Math.max(first, second);
      else if (linkage === "single") merged = Math.min(first, second);
      else if (linkage === "ward") {
        const size = sizes[other];
        const squares = (kept + size) * first * first + (dropped + size) * second * second - size * between * between;
        merged = Math.sqrt(squares / (kept + dropped + size));
      }
      // Rounding must not bring it nearer than both were.
      distances[pair] = Math.max(merged, Math.min(first, second));
    }
    sizes[lower] += dropped;
    this.live = live;
  }

  view(): Float64Array {
    return this.job.f64(this.address, pairBytes(this.count) / 8);
  }
}
