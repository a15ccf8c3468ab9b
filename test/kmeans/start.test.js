import { beforeAll, expect, test } from "vitest";
import { readPoints } from "../../src/core/input/points.js";
import { kmeans, kmeansSync } from "../../src/index.js";
import { rank } from "../../src/kmeans/breathing.js";
import { descend, stepperFor } from "../../src/kmeans/lloyd.js";
import { loadProblem } from "../../src/kmeans/problem.js";
import { readClustering } from "../../src/kmeans/result.js";
import { createRun, setCentres, viewCentres } from "../../src/kmeans/run.js";
import { mergedStart } from "../../src/kmeans/start.js";
import { Random } from "../../src/math/random.js";
import { LloydStep } from "../../src/runtime/generated/kernels.js";
import { runSync } from "../../src/runtime/job.js";
import { blobs } from "../support/data.js";
import { startWorkers } from "../support/threads.js";
import { expectClose, expectCoherent, squaredDistance } from "./oracle.js";
import { SHAPES } from "./shapes.js";

beforeAll(() => startWorkers(3));

/** The start for large problems, whatever the size, and the run from it. */
const runFromMerged = (points, k, options = {}) =>
  runSync({}, function* (job) {
    const problem = yield* loadProblem(job, readPoints(points), options);
    const run = yield* mergedStart(problem, k, 2, new Random(1));
    const start = { data: viewCentres(problem, run).slice(), shape: [k, problem.dimensions] };
    const solution = yield* descend(problem, run, { maxIterations: 300 });
    return { start, result: yield* readClustering(problem, run, solution, true) };
  });

test.each(Object.keys(SHAPES))("on %s each cluster's cheapest merge is the one that trying all finds", (shape) => {
  for (const [dimensions, k] of [
    [3, 9],
    [37, 23],
  ]) {
    const points = SHAPES[shape](301, dimensions, k);
    const { centroids, sizes } = kmeansSync(points, k);
    const pairs = runSync({}, function* (job) {
      const problem = yield* loadProblem(job, readPoints(points), {});
      const run = createRun(problem, k, 1);
      setCentres(problem, run, Float64Array.from(centroids.flat()));
      yield* descend(problem, run, { maxIterations: 0 });
      return yield* rank(problem, run, "findMerges");
    });
    const cost = (a, b) =>
      a === b ? Infinity : squaredDistance(centroids[a], centroids[b]) / (1 / sizes[a] + 1 / sizes[b]);
    expect(pairs).toHaveLength(k);
    for (const [centre, partner] of pairs) {
      expectClose(cost(centre, partner), Math.min(...sizes.map((_, other) => cost(centre, other))));
    }
  }
});

test.each(Object.keys(SHAPES))("on %s the run from the merged centres is Lloyd's from those centres", (shape) => {
  for (const [count, dimensions, k] of [
    [1201, 3, 21],
    [803, 13, 9],
    [901, 131, 67],
  ]) {
    const points = SHAPES[shape](count, dimensions, k);
    const { start, result } = runFromMerged(points, k);
    const plain = kmeansSync(points, k, { init: start });
    expect(result.labels).toEqual(plain.labels);
    expectClose(result.inertia, plain.inertia);
  }
});

test.each([
  [5, 33, 8],
  [43, 70, 16],
])(
  "in %i dimensions with k %i an inexact label is the best of the %i centres nearest to the last",
  (dimensions, k, width) => {
    const points = SHAPES.uniform(501, dimensions, k);
    const centres = SHAPES.uniform(k, dimensions, 1);
    const anchorOf = (row) => row % k;
    const labels = runSync({}, function* (job) {
      const problem = yield* loadProblem(job, readPoints(points), {});
      const run = createRun(problem, k, 1, true);
      setCentres(problem, run, Float64Array.from(centres.flat()));
      job.i32(run.labels, points.length).set(points.map((_, row) => anchorOf(row)));
      const lists = job.allocate(4 * width * (k + 8));
      Object.assign(run.nearby, { anchors: run.struct.quantizedCentres, anchorCount: k, lists, count: width });
      yield* stepperFor(problem, run).take(LloydStep.Assign);
      return job.i32(run.labels, points.length).slice();
    });
    const distancesTo = (point, some) => some.map((centre) => squaredDistance(point, centre));
    points.forEach((point, row) => {
      const anchor = centres[anchorOf(row)];
      const nearby = centres
        .toSorted((a, b) => squaredDistance(a, anchor) - squaredDistance(b, anchor))
        .slice(0, width);
      expectClose(squaredDistance(point, centres[labels[row]]), Math.min(...distancesTo(point, nearby)), 1e-3);
    });
  },
);

test("far rows that the splits miss get centres of their own", () => {
  const points = SHAPES.uniform(4000, 6, 1);
  const far = [17, 1234, 2001, 3000, 3999];
  for (const [index, row] of far.entries()) points[row][index] += 40;
  const { labels, sizes } = runFromMerged(points, 20).result;
  expect(far.map((row) => sizes[labels[row]])).toEqual([1, 1, 1, 1, 1]);
});

test("a far row that the sample misses gets a centre of its own", () => {
  const points = SHAPES.uniform(30_000, 6, 1);
  points[12_345][0] += 60;
  const { labels, sizes } = runFromMerged(points, 6).result;
  expect(sizes[labels[12_345]]).toBe(1);
});

test.each([
  ["heavy tails", SHAPES["heavy tails"](3000, 9, 1)],
  ["mostly one row", SHAPES.uniform(3000, 9, 1).map((point, row) => (row % 25 ? point.map(() => 0) : point))],
])("with %s, where splits crowd together, it ends as low as k-means++", (_, points) => {
  expect(runFromMerged(points, 90).result.inertia).toBeLessThan(1.1 * kmeansSync(points, 90).inertia);
});

test("rows of no weight draw no centre", () => {
  const points = SHAPES.uniform(2000, 5, 1).map((point, row) => point.map((value) => value + 100 * (row % 2)));
  const weights = points.map((_, row) => (row % 2 ? 0 : 1 + (row % 3)));
  const { start, result } = runFromMerged(points, 12, { weights });
  expect(Math.max(...start.data)).toBeLessThan(1);
  expectCoherent(result, points, weights);
});

test("large data starts by merging unless k-means++ is named, with the same bits on any threads", async () => {
  const points = blobs(12_000, 48, 400, { spread: 0.3 });
  const options = { maxIterations: 2 };
  const merged = kmeansSync(points, 300, options);
  expect(merged.inertia).toBeLessThan(kmeansSync(points, 300, { ...options, init: "k-means++" }).inertia);
  expect(await kmeans(points, 300, { ...options, threads: 3, onProgress() {} })).toEqual(merged);
  expect(kmeansSync(points, 300, { timeLimit: 0 })).toMatchObject({ k: 300, stoppedBy: "timeLimit" });
});
