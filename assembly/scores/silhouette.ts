// Silhouettes. An item takes a few points past all the others, a tile at a time so that the tile stays in the cache,
// and keeps each one's summed distance to every cluster.
import { measurePacked, PackedRows } from "../core/metrics/packed";
import { groupOf, Partition } from "../core/metrics/partition";
import { at, get, set } from "../runtime/memory";
import { rowOf, weightOf } from "../runtime/points";

@unmanaged
export class Silhouettes {
  partition: Partition;
  k: i32;
  /** All the points. */
  packed: PackedRows;
  /** 1 when a distance is the root of what the kernel measures. */
  rooted: i32;
  itemRows: i32;
  /** A multiple of 8. */
  tileRows: i32;
  /** For each thread, `scratchBytes` apart: f64 for each row of a tile, then k for each row of an item. */
  scratches: usize;
  scratchBytes: usize;
  /** Output: f64 for each item, the weighted sum of its points' silhouettes. */
  totals: usize;
}

function silhouetteOf(partition: Partition, k: i32, point: i32, sums: usize): f64 {
  const label = get<i32>(partition.labels, point);
  const own = groupOf(partition, label);
  if (own.size < 2) return 0;
  const within = get<f64>(sums, label) / (own.weight - weightOf(partition.points, point));
  let between: f64 = Infinity;
  for (let cluster = 0; cluster < k; cluster++) {
    const mean = get<f64>(sums, cluster) / groupOf(partition, cluster).weight;
    if (cluster !== label && mean < between) between = mean;
  }
  const silhouette = (between - within) / max(between, within);
  return abs(silhouette) <= 1 ? silhouette : 0;
}

export function sumSilhouettes(task: Silhouettes, item: i32, thread: i32): void {
  const partition = task.partition;
  const points = partition.points;
  const labels = partition.labels;
  const first = item * task.itemRows;
  const rows = min(task.itemRows, points.count - first);
  const distances = task.scratches + (thread as usize) * task.scratchBytes;
  const allSums = at<f64>(distances, task.tileRows);
  memory.fill(allSums, 0, ((rows * task.k) as usize) << 3);
  for (let tile = 0; tile < points.count; tile += task.tileRows) {
    const end = min(tile + task.tileRows, points.count);
    for (let row = 0; row < rows; row++) {
      const sums = at<f64>(allSums, row * task.k);
      measurePacked(task.packed, rowOf(points, first + row), points.single, tile, end, distances);
      for (let other = tile; other < end; other++) {
        const distance = get<f64>(distances, other - tile);
        const sum = at<f64>(sums, get<i32>(labels, other));
        store<f64>(sum, load<f64>(sum) + weightOf(points, other) * (task.rooted ? sqrt(distance) : distance));
      }
    }
  }
  let total: f64 = 0;
  for (let row = 0; row < rows; row++) {
    const sums = at<f64>(allSums, row * task.k);
    total += weightOf(points, first + row) * silhouetteOf(partition, task.k, first + row, sums);
  }
  set<f64>(task.totals, item, total);
}
