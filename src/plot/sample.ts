import type { MatrixSource } from "../core/input/matrix.js";
import { checkPoints, copyPoints, viewRows } from "../core/input/points.js";
import { enterSpace } from "../core/metrics/space.js";
import { Random } from "../math/random.js";
import { runSync } from "../runtime/job.js";

/** However small a cluster is, this many of its points are drawn, as long as that takes a fifth of the sample at most. */
const LEAST_OF_A_CLUSTER = 10;
const MOST_RESERVED = 0.2;

/** Up to `limit` row numbers in rising order, the same at every call: uniform, but for some from every cluster. */
export function pickRows(count: number, limit: number, labels?: Int32Array): Int32Array {
  if (count <= limit) return Int32Array.from({ length: count }, (_, row) => row);
  const picked = new Set<number>();
  if (labels) {
    const taken = new Int32Array(labels.reduce((most, label) => Math.max(most, label)) + 1);
    const share = Math.min(LEAST_OF_A_CLUSTER, Math.max(1, Math.floor((MOST_RESERVED * limit) / taken.length)));
    for (let row = 0; row < count && picked.size < limit; row++) if (taken[labels[row]]++ < share) picked.add(row);
  }
  const random = new Random(0);
  while (picked.size < limit) picked.add(random.below(count));
  return Int32Array.from(picked).sort();
}

/** Checks every value, and copies out some rows: scaled to length 1 if `directions` is set. */
export function copyRows(source: MatrixSource, rows: Int32Array, directions: boolean): Float64Array {
  return runSync({}, function* (job) {
    const points = copyPoints(job, source, undefined, directions);
    if (directions) yield* enterSpace(job, points, "cosine", source.name);
    else yield* checkPoints(job, points, source.name);
    const values = new Float64Array(rows.length * source.columns);
    for (let index = 0; index < rows.length; index++) {
      values.set(viewRows(job, points, rows[index]), index * source.columns);
    }
    return values;
  });
}
