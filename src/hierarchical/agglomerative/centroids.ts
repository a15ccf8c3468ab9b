// Clusters by their centroids and sizes, which is all that Ward's linkage needs.

import { createPacked, PACKED_BLOCK, packRows } from "../../core/metrics/packed.js";
import { range } from "../../math/labels.js";
import type { PackedRows, Points } from "../../runtime/generated/kernels.js";
import type { Job } from "../../runtime/job.js";
import type { Clusters } from "./chain.js";

/** The clusters that are left fill the first slots of `packed`, in any order. */
export class Centroids implements Clusters {
  private readonly packed: PackedRows;
  private readonly squares: number;
  private readonly clusterAt: Int32Array;
  private readonly slotOf: Int32Array;
  /** By slot. */
  private readonly inverseSizes: Float64Array;
  private readonly sizes: Int32Array;
  private live: number;

  /** The f64 `points` become the centroids, and so are changed. */
  constructor(
    private readonly job: Job,
    private readonly points: Points,
  ) {
    const { count, dimensions } = points;
    this.packed = createPacked(job, count, dimensions);
    packRows(job, this.packed, points);
    this.squares = job.allocate(8 * (count + PACKED_BLOCK));
    [this.clusterAt, this.slotOf] = [range(count), range(count)];
    [this.inverseSizes, this.sizes] = [new Float64Array(count).fill(1), new Int32Array(count).fill(1)];
    this.live = count;
  }

  nearestTo(cluster: number): [number, number] {
    const { job, live, inverseSizes, slotOf } = this;
    job.kernels.measurePacked(this.packed.address, this.addressOf(cluster), 0, 0, live, this.squares);
    const squares = job.f64(this.squares, live);
    const own = inverseSizes[slotOf[cluster]];
    squares[slotOf[cluster]] = Infinity;
    let nearest = 0;
    let least = Infinity;
    for (let slot = 0; slot < live; slot++) {
      // The product spares nearly every division.
      if (squares[slot] > least * (own + inverseSizes[slot])) continue;
      const cost = squares[slot] / (own + inverseSizes[slot]);
      if (cost >= least) continue;
      least = cost;
      nearest = slot;
    }
    return [this.clusterAt[nearest], Math.sqrt(2 * least)];
  }

  merge(lower: number, higher: number): void {
    const { job, sizes, slotOf, clusterAt } = this;
    const [kept, dropped] = [lower, higher].map((cluster) => job.f64(this.addressOf(cluster), this.points.dimensions));
    sizes[lower] += sizes[higher];
    for (let axis = 0; axis < kept.length; axis++)
      kept[axis] += ((dropped[axis] - kept[axis]) * sizes[higher]) / sizes[lower];
    const moved = clusterAt[--this.live];
    slotOf[moved] = slotOf[higher];
    clusterAt[slotOf[moved]] = moved;
    for (const cluster of [moved, lower]) {
      job.kernels.packRow(this.packed.address, slotOf[cluster], this.addressOf(cluster), 0);
      this.inverseSizes[slotOf[cluster]] = 1 / sizes[cluster];
    }
  }

  private addressOf(cluster: number): number {
    return this.points.values + 8 * cluster * this.points.dimensions;
  }
}
