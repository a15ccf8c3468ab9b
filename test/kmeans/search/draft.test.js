import { beforeAll, expect, test } from "vitest";
import { cluster, clusterSync, kmeansSync, predict } from "../../../src/index.js";
import { blobs, matrix } from "../../support/data.js";
import { startWorkers } from "../../support/threads.js";
import { expectCoherent } from "../oracle.js";
import { SHAPES } from "../shapes.js";

beforeAll(() => startWorkers(3));

const draft = (points, k, options) => clusterSync(points, k, { ...options, effort: "draft" });

test.each(Object.keys(SHAPES))("on %s its labels and inertia are exact for its centroids", (shape) => {
  for (const [count, dimensions, k] of [
    [9, 2, 8],
    [97, 5, 1],
    [5003, 3, 4],
    [700, 131, 50],
  ]) {
    const points = SHAPES[shape](count, dimensions, k);
    const result = draft(points, k);
    expectCoherent(result, points);
    expect(result.k).toBe(kmeansSync(points, k).k);
  }
});

test.each(["blobs", "uniform", "heavy tails", "one far outlier"])("on %s it comes near kmeans", (shape) => {
  const points = SHAPES[shape](10_000, 6, 1);
  for (const k of [8, 30]) expect(draft(points, k).inertia).toBeLessThan(1.1 * kmeansSync(points, k).inertia);
});

test("it fills every cluster when the sample has too few distinct rows", () => {
  const points = matrix(30_000, 2, (row, column) => (row % 3001 === 7 ? row + column : 0));
  const result = draft(points, 8);
  expect(result.k).toBe(8);
  expectCoherent(result, points);
});

test("it follows weights", () => {
  const points = SHAPES.uniform(9000, 3, 1);
  const weights = points.map(([first]) => (first < 0.5 ? 0 : first));
  const result = draft(points, 5, { weights });
  expectCoherent(result, points, weights);
  expect(result.inertia).toBeLessThan(1.1 * kmeansSync(points, 5, { weights }).inertia);
});

test.each(["manhattan", "cosine", "geographic"])("it takes the %s distance", (metric) => {
  const points = blobs(7001, 2, 6, { spread: 0.1 });
  const result = draft(points, 6, { metric });
  expect(predict(result, points)).toEqual(result.labels);
  // With so few centres either may end in a poor optimum, so several seeds are summed.
  const total = (call) => [0, 1, 2, 3, 4, 5].reduce((sum, seed) => sum + call(points, 6, { metric, seed }).inertia, 0);
  expect(total(draft)).toBeLessThan(1.1 * total(kmeansSync));
});

test("it keeps size limits", () => {
  expect(draft(blobs(600, 3, 4), 6, { maxSize: 100 }).sizes).toEqual(new Array(6).fill(100));
});

test("it chooses k", () => {
  expect(draft(blobs(600, 8, 4, { spread: 0.02 }), "auto").k).toBe(4);
});

test("it gives the same bits on any number of threads, listened to or not", async () => {
  const points = blobs(6001, 101, 90, { spread: 0.3 });
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  expect(await cluster(points, 70, { effort: "draft", threads: 3, onProgress })).toEqual(draft(points, 70));
  expect(fractions.length).toBeGreaterThan(0);
});

test("a time limit ends it with a whole result", () => {
  const points = SHAPES.uniform(9000, 3, 1);
  for (const k of [4, 40]) {
    const result = draft(points, k, { timeLimit: 0 });
    expect(result).toMatchObject({ k, stoppedBy: "timeLimit" });
    expectCoherent(result, points);
  }
});
