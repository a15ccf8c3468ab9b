import { createPacked, PACKED_BLOCK, packRows } from "../core/metrics/packed.js";
import { createPartition, listGroups } from "../core/metrics/partition.js";
import { definitionOf } from "../core/metrics/registry.js";
import type { Metric } from "../core/types.js";
import { sum } from "../math/statistics.js";
import { type Points, Silhouettes } from "../runtime/generated/kernels.js";
import { aligned, roundUp } from "../runtime/heap.js";
import type { Job, Steps } from "../runtime/job.js";

const ITEM_ROWS = 8;
/** A tile of this many f64 fits the fastest cache. */
const TILE_VALUES = 2048;

/** The weighted mean silhouette of points in the kernels' space, with labels below k. */
export function* meanSilhouette(
  job: Job,
  points: Points,
  labels: ArrayLike<number>,
  k: number,
  metric: Metric,
): Steps<number> {
  const { count, dimensions } = points;
  const mark = job.mark();
  const partition = createPartition(job, points, k, job.allocate(4 * count), 0);
  job.i32(partition.labels, count).set(labels);
  yield* listGroups(job, partition, count, k);
  const { measure, isSquared } = definitionOf(metric);
  const packed = createPacked(job, count, dimensions, measure);
  packRows(job, packed, points);
  const items = Math.ceil(count / ITEM_ROWS);
  const tileRows = roundUp(TILE_VALUES / dimensions, PACKED_BLOCK);
  const scratchBytes = aligned(8 * (tileRows + ITEM_ROWS * k));
  const task = job.struct(Silhouettes, {
    partition: partition.address,
    k,
    packed: packed.address,
    rooted: +isSquared,
    itemRows: ITEM_ROWS,
    tileRows,
    scratches: job.allocate(job.threads * scratchBytes),
    scratchBytes,
    totals: job.allocate(8 * items),
  });
  yield* job.run("sumSilhouettes", task.address, items);
  const total = sum(job.f64(task.totals, items));
  job.rewind(mark);
  return total / points.totalWeight;
}
