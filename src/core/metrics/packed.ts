import { Measure, PackedRows, type Points } from "../../runtime/generated/kernels.js";
import { roundUp } from "../../runtime/heap.js";
import type { Job } from "../../runtime/job.js";

/** Rows are packed in blocks of this many. Whatever receives its distances needs room for whole blocks. */
export const PACKED_BLOCK = 8;

export function createPacked(job: Job, capacity: number, dimensions: number, measure = Measure.Squared): PackedRows {
  const values = job.zeros(8 * roundUp(capacity, PACKED_BLOCK) * dimensions);
  return job.struct(PackedRows, { dimensions, measure, values });
}

/** Packs `count` rows that follow one another in memory. */
export function packRows(job: Job, packed: PackedRows, rows: Pick<Points, "values" | "count" | "single">): void {
  const { values, count, single } = rows;
  const rowBytes = packed.dimensions * (single ? 4 : 8);
  for (let row = 0; row < count; row++) job.kernels.packRow(packed.address, row, values + row * rowBytes, single);
}

/** Returns a function that gives a view of one centre's squared distances to them all. */
export function centreDistances(
  job: Job,
  centres: number,
  k: number,
  dimensions: number,
): (centre: number) => Float64Array {
  const packed = createPacked(job, k, dimensions);
  const distances = job.allocate(8 * roundUp(k, PACKED_BLOCK));
  packRows(job, packed, { values: centres, count: k, single: 0 });
  return (centre) => {
    job.kernels.measurePacked(packed.address, centres + 8 * centre * dimensions, 0, 0, k, distances);
    return job.f64(distances, k);
  };
}
