// A square matrix of distances in place of points.

import { invalid } from "../core/input/invalid.js";
import { badCell, type MatrixSource } from "../core/input/matrix.js";
import { either, oneOf, type Rule } from "../core/input/options.js";
import { LARGEST_VALUE } from "../core/input/points.js";
import { METRIC_NAME } from "../core/options.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import type { Monitor } from "./monitor.js";
import type { SpanningTree } from "./spanning-tree.js";

export interface DistanceMatrix {
  count: number;
  /** A view that holds until the next pause or allocation. */
  rowAt(row: number): Float64Array;
}

/** A cell may differ from its mirror image, and the diagonal from 0, by this share of the largest: a few roundings of f32. */
const ROUNDING = 1e-6;

export const metricOrPrecomputed = (): Rule => either(METRIC_NAME, oneOf("precomputed"));

/** It copies before its first `yield`. Of two cells that differ by rounding, the one above the diagonal counts. */
export function* readDistances(job: Job, source: MatrixSource): Steps<DistanceMatrix> {
  const { name, rows: count, columns } = source;
  if (count !== columns) throw invalid(`${name} must be a square matrix of distances; received ${count}×${columns}`);
  const address = job.allocate(8 * count * count);
  const view = (): Float64Array => job.f64(address, count * count);
  source.copyTo(view());
  let largest = 0;
  yield* inSlices(job, count, count * count, (first, end) => {
    const cells = view();
    for (let at = first * count; at < end * count; at++) {
      if (cells[at] > largest) largest = cells[at];
      // 1 − cosine may leave the diagonal just below 0.
      if (cells[at] <= LARGEST_VALUE && (cells[at] >= 0 || at % (count + 1) === 0)) continue;
      throw badCell(name, Math.floor(at / count), at % count, `a distance from 0 to ${LARGEST_VALUE}`, cells[at]);
    }
  });
  yield* inSlices(job, count, count * count, (first, end) => {
    const cells = view();
    for (let row = first; row < end; row++) {
      for (let column = 0; column <= row; column++) {
        const mirror = column < row ? cells[column * count + row] : 0;
        const own = cells[row * count + column];
        if (Math.abs(own - mirror) > ROUNDING * largest) {
          const rule =
            column < row
              ? `the same as row ${column}, column ${row}, which is ${mirror}`
              : "0, a row's distance to itself";
          throw badCell(name, row, column, rule, own);
        }
        cells[row * count + column] = mirror;
      }
    }
  });
  return { count, rowAt: (row) => job.f64(address + 8 * row * count, count) };
}

/** The distance from each row that reaches `minSamples` rows, itself included. */
function* findCoreDistances(job: Job, { count, rowAt }: DistanceMatrix, minSamples: number): Steps<Float64Array> {
  const cores = new Float64Array(count);
  const nearest = new Float64Array(minSamples);
  yield* inSlices(job, minSamples > 1 ? count : 0, count * (count + minSamples ** 2), (first, end) => {
    for (let row = first; row < end; row++) {
      nearest.fill(Infinity);
      for (const distance of rowAt(row)) {
        let at = minSamples - 1;
        if (distance >= nearest[at]) continue;
        for (; at > 0 && nearest[at - 1] > distance; at--) nearest[at] = nearest[at - 1];
        nearest[at] = distance;
      }
      cores[row] = nearest[minSamples - 1];
    }
  });
  return cores;
}

/** What `minimumSpanningTree` gives for points, by Prim's algorithm. */
export function* spanningTreeOf(
  job: Job,
  matrix: DistanceMatrix,
  minSamples: number,
  monitor: Monitor,
): Steps<SpanningTree> {
  const { count } = matrix;
  const cores = yield* findCoreDistances(job, matrix, minSamples);
  const [lightest, nearest] = [new Float64Array(count).fill(Infinity), new Int32Array(count)];
  // The rows outside the tree come first.
  const rows = new Int32Array(count).map((_, place) => (place + 1) % count);
  for (let outside = count - 1; outside > 0; outside--) {
    const latest = rows[outside];
    const distances = matrix.rowAt(latest);
    let best = 0;
    for (let place = 0; place < outside; place++) {
      const row = rows[place];
      const weight = Math.max(distances[row], cores[row], cores[latest]);
      if (weight < lightest[row]) [lightest[row], nearest[row]] = [weight, latest];
      if (lightest[row] < lightest[rows[best]]) best = place;
    }
    [rows[best], rows[outside - 1]] = [rows[outside - 1], rows[best]];
    monitor(1 - (outside / count) ** 2);
    if (job.isPauseDue()) yield;
  }
  const targets = rows
    .slice(0, count - 1)
    .sort((first, second) => lightest[first] - lightest[second] || first - second);
  return {
    sources: targets.map((row) => nearest[row]),
    targets,
    weights: Float64Array.from(targets, (row) => lightest[row]),
  };
}
