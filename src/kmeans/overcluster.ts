// Seeding for large problems. Greedy k-means++ reads all the points for each centre. This splits a few clusters into
// twice too many, and merges those by Ward's cost. A point looks only at the centres near its last one.

import { viewRows } from "../core/input/points.js";
import { quantizePoints } from "../core/metrics/quantized.js";
import { MAX_K } from "../core/options.js";
import { rootOf } from "../math/disjoint-sets.js";
import { range } from "../math/labels.js";
import type { Random } from "../math/random.js";
import { LloydStep, Outcome, Points } from "../runtime/generated/kernels.js";
import type { Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import { rank } from "./breathing.js";
import { takeAccelerated } from "./lloyd.js";
import { Problem } from "./problem.js";
import { createRun, type Run, setCentres } from "./run.js";
import { randomRows, rowSampler, TILE_LANES } from "./seeding.js";

// The constants were set on images, text vectors, pixels, tables and generated groups.

/** Half as many again as k ended 1.5% higher on text vectors. Three times k doubled the time. */
const CLUSTERS_PER_CENTRE = 2;
/**
 * Where outliers or repeated rows draw many splits to one place, most new clusters stay empty. With fewer than this
 * many left for each centre, greedy k-means++ ended up to a third lower.
 */
const LEAST_FILLED = 1.5;
/** The mean of this many rows has an error 0.4% above the mean of all. */
const ROWS_PER_CENTRE = 256;
/** With 24 the objective was 0.7% higher, in the same time. */
const SPLITS_PER_CLUSTER = 16;
/** One iteration fewer cost up to 3% before the split, and 0.6% after it. */
const COARSE_ITERATIONS = 2;
const FINE_ITERATIONS = 3;
/** A new centre starts this share of the way to its point. From half way, in many dimensions, it wins only that point. */
const SPLIT_STEP = 0.1;
/** The centres that a point looks at: twice its cluster's splits when they are new, and fewer from then on. */
const FIRST_WIDTH = 32;
const NEXT_WIDTH = 16;
/** A round of merges looks this share of k past the merges that are still wanted, so that the rounds are few. */
const MERGE_SURPLUS = 1 / 4;

/** One random row from each of `count` stretches of equal weight. The sample has no weights, and no listener. */
function* drawSample(problem: Problem, count: number, random: Random): Steps<Problem> {
  const { job, metric, dimensions } = problem;
  const { single, magnitude, values: source } = problem.points;
  const rowAt = yield* rowSampler(problem);
  const rowBytes = dimensions * (single ? 4 : 8);
  const values = job.allocate(count * rowBytes);
  yield* inSlices(job, count, count * dimensions, (first, end) => {
    const memory = new Uint8Array(job.heap.buffer);
    for (let index = first; index < end; index++) {
      const start = source + rowAt((index + random.uniform()) / count) * rowBytes;
      memory.copyWithin(values + index * rowBytes, start, start + rowBytes);
    }
  });
  const points = job.struct(Points, { count, dimensions, single, values, totalWeight: count, magnitude });
  return new Problem(job, points, yield* quantizePoints(job, points, magnitude), { metric });
}

/** Merges clusters until at most k are left. A round takes the merges that were cheapest at its start and still are. */
function* mergeDown(sample: Problem, run: Run, k: number): Steps<void> {
  const { job } = sample;
  const { clusterWeight, dropCluster, mergeClusters, mergeCost } = job.kernels;
  for (;;) {
    for (let centre = run.k; centre-- > 0; ) {
      if (clusterWeight(run.address, centre) === 0) dropCluster(run.address, centre);
      if (job.isPauseDue()) yield;
    }
    run.k = run.struct.k;
    let left = run.k;
    if (left <= k || job.interruption()) return;
    // This only quantizes the centres that have changed.
    yield* takeAccelerated(job, run, LloydStep.Update);
    const pairs = (yield* rank(sample, run, "findMerges")).slice(0, left - k + MERGE_SURPLUS * k);
    const limit = mergeCost(run.address, ...pairs[pairs.length - 1]);
    const parents = range(run.k);
    for (const pair of pairs) {
      const [dropped, kept] = pair.map((centre) => rootOf(parents, centre));
      if (left === k || kept === dropped || mergeCost(run.address, dropped, kept) > limit) continue;
      mergeClusters(run.address, kept, dropped);
      parents[dropped] = kept;
      left--;
      if (job.isPauseDue()) yield;
    }
  }
}

/** Adds centres up to `size`. Each splits a cluster, towards a point that is drawn by its squared distance. */
function* splitUp(sample: Problem, run: Run, size: number, random: Random): Steps<void> {
  const { job, points, dimensions } = sample;
  yield* takeAccelerated(job, run, LloydStep.Score);
  for (; run.k < size; run.k++) {
    const row = Math.max(job.kernels.drawPoint(run.address, random.uniform()), 0);
    const parent = job.i32(run.labels + 4 * row, 1)[0] * dimensions;
    const point = viewRows(job, points, row);
    const centres = job.f64(run.centres, size * dimensions);
    for (let column = 0; column < dimensions; column++) {
      centres[run.k * dimensions + column] = (1 - SPLIT_STEP) * centres[parent + column] + SPLIT_STEP * point[column];
    }
    if (job.isPauseDue()) yield;
  }
  run.struct.k = size;
}

/** Lloyd's iterations from new centres. If there are anchors and centres enough, the labels are inexact. */
function* iterate({ job, quantized }: Problem, run: Run, iterations: number): Steps<void> {
  const { nearby } = run;
  // In few dimensions the exact searches are as quick, and so is a tile against few centres.
  const isInexact = nearby.anchors && quantized.integer && run.k > 2 * FIRST_WIDTH;
  job.kernels.resetRun(run.address);
  for (let done = 0; done < iterations && !job.interruption(); done++) {
    nearby.count = isInexact ? (done ? NEXT_WIDTH : FIRST_WIDTH) : 0;
    yield* takeAccelerated(job, run, LloydStep.Assign);
    yield* takeAccelerated(job, run, LloydStep.Update);
    nearby.anchors = run.struct.quantizedCentres;
    nearby.anchorCount = run.k;
  }
}

/** k centres, after `iterations` with that many; or nothing, if the splits leave too few clusters to choose from. */
export function* overcluster(
  problem: Problem,
  k: number,
  iterations: number,
  random: Random,
): Steps<Float64Array | undefined> {
  const { job, count, dimensions, quantized } = problem;
  const mark = job.mark();
  const rows = ROWS_PER_CENTRE * k;
  const sample = count > 2 * rows ? yield* drawSample(problem, rows, random) : problem;
  const capacity = Math.min(CLUSTERS_PER_CENTRE * k, count, MAX_K);
  const run = createRun(sample, capacity, job.threads, true);
  const anchors = job.allocate(capacity * quantized.rowBytes);
  run.nearby.lists = job.allocate(4 * FIRST_WIDTH * (capacity + TILE_LANES));
  // Score keeps the distances only at the end of a run.
  run.lloyd.outcome = Outcome.Converged;
  // Random rows stand wherever the steps below are cut short.
  setCentres(sample, run, sample.centresAt(randomRows(yield* rowSampler(sample), k, random)));
  run.k = run.struct.k = Math.ceil(capacity / SPLITS_PER_CLUSTER);
  yield* iterate(sample, run, COARSE_ITERATIONS);
  if (!job.interruption()) {
    yield* splitUp(sample, run, capacity, random);
    yield* iterate(sample, run, FINE_ITERATIONS);
    let filled = 0;
    for (let centre = 0; centre < capacity; centre++) filled += +(job.kernels.clusterWeight(run.address, centre) > 0);
    if (filled < LEAST_FILLED * k && !job.interruption()) {
      job.rewind(mark);
      return undefined;
    }
    job.copy(anchors, run.nearby.anchors, capacity * quantized.rowBytes);
    run.nearby.anchors = anchors;
    yield* mergeDown(sample, run, k);
    yield* iterate(sample, run, iterations);
  }
  const centres = job.f64(run.centres, k * dimensions).slice();
  job.rewind(mark);
  return centres;
}
