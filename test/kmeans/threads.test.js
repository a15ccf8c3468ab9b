import { beforeAll, expect, test } from "vitest";
import { readPoints } from "../../src/core/input/points.js";
import { cluster, clusterSync, hgMeans, hgMeansSync, kmeans, kmeansSync } from "../../src/index.js";
import { loadProblem } from "../../src/kmeans/problem.js";
import { createRun } from "../../src/kmeans/run.js";
import { runSync } from "../../src/runtime/job.js";
import { blobs } from "../support/data.js";
import { startWorkers } from "../support/threads.js";

beforeAll(() => startWorkers(3));

const CALLS = [
  ["kmeans", kmeans, kmeansSync, { restarts: 2, maxIterations: 30 }],
  ["hgMeans", hgMeans, hgMeansSync, { maxIterations: 12, populationSize: 4 }],
  ["cluster", cluster, clusterSync, { effort: "fast" }],
];
const PROBLEMS = [
  [10001, 2, 23, {}],
  [8003, 11, 14, { weights: Array.from({ length: 8003 }, (_, row) => (row % 7) / 3) }],
  [1101, 207, 30, { metric: "cosine" }],
];

test.each([...PROBLEMS.map(([count, dimensions, k]) => [count, dimensions, k, 3]), [1000, 4, 8, 1], [3000, 2, 20, 1]])(
  "a run of %i × %i with k %i takes %i of three threads",
  (count, dimensions, k, expected) => {
    const threads = runSync({}, function* (job) {
      const problem = yield* loadProblem(job, readPoints(blobs(count, dimensions, 9)), {});
      return createRun(problem, k, 3).chunks.threads;
    });
    expect(threads).toBe(expected);
  },
);

test("a run too small to share leaves the workers idle", async () => {
  const counts = new Set();
  await kmeans(blobs(3000, 2, 9, { spread: 0.3 }), 20, {
    threads: 3,
    restarts: 20,
    onProgress: ({ threads }) => counts.add(threads),
  });
  expect([...counts]).toEqual([1]);
});

test.each(CALLS)("%s gives identical bits on any number of threads, listened to or not", async (_, run, twin, own) => {
  let mostThreads = 1;
  const onProgress = ({ threads }) => {
    mostThreads = Math.max(mostThreads, threads);
  };
  for (const [count, dimensions, k, common] of PROBLEMS) {
    const points = blobs(count, dimensions, 9, { spread: 0.3 });
    const options = { ...own, ...common, seed: count };
    const expected = twin(points, k, options);
    for (const threads of [1, 2, 3]) expect(await run(points, k, { ...options, threads })).toEqual(expected);
    expect(await run(points, k, { ...options, threads: 3, onProgress })).toEqual(expected);
  }
  expect(mostThreads).toBeGreaterThan(1);
});
