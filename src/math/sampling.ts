import { Points } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import type { Random } from "./random.js";
import { sum } from "./statistics.js";

/** One random row from each of `wanted` equal stretches of the rows of positive weight, or all of those if fewer. */
export function* sampleRows(job: Job, { count, weights }: Points, wanted: number, random: Random): Steps<number[]> {
  const eligible = weights ? new Int32Array(count) : undefined;
  let total = eligible ? 0 : count;
  if (eligible) {
    yield* inSlices(job, count, count, (first, end) => {
      const weightOf = job.f64(weights, count);
      for (let row = first; row < end; row++) if (weightOf[row] > 0) eligible[total++] = row;
    });
  }
  const stretches = Math.min(wanted, total);
  const startOf = (stretch: number): number => Math.floor((stretch * total) / stretches);
  return Array.from({ length: stretches }, (_, stretch) => {
    const place = startOf(stretch) + random.below(startOf(stretch + 1) - startOf(stretch));
    return eligible?.[place] ?? place;
  });
}

/** A copy of some rows, with their weights. */
export function copyRows(job: Job, points: Points, rows: number[]): Points {
  const { dimensions, single, magnitude } = points;
  const count = rows.length;
  const gather = (source: number, bytes: number): number => {
    const target = job.allocate(count * bytes);
    const memory = new Uint8Array(job.heap.buffer);
    rows.forEach((row, index) => {
      memory.copyWithin(target + index * bytes, source + row * bytes, source + (row + 1) * bytes);
    });
    return target;
  };
  const values = gather(points.values, dimensions * (single ? 4 : 8));
  const weights = points.weights && gather(points.weights, 8);
  const totalWeight = weights ? sum(job.f64(weights, count)) : count;
  return job.struct(Points, { count, dimensions, single, values, weights, totalWeight, magnitude });
}

/** Up to `wanted` of some rows, at even steps. */
export function spaced<Row>(rows: ArrayLike<Row>, wanted: number): Row[] {
  const length = Math.min(Math.floor(wanted), rows.length);
  return Array.from({ length }, (_, place) => rows[Math.floor(((place + 0.5) * rows.length) / length)]);
}
