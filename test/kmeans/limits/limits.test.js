import { expect, test } from "vitest";
import { cluster, clusterSync, kmeans, kmeansSync, predict } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import {
  bruteForce,
  canImprove,
  chebyshev,
  costTable,
  expectSound,
  sizesOf,
  totalCost,
} from "../../core/metrics/oracle.js";
import { blobs, matrix, normal } from "../../support/data.js";
import { expectFailure } from "../../support/errors.js";
import { startWorkers } from "../../support/threads.js";
import { expectClose, means, squaredDistance } from "../oracle.js";
import { SHAPES } from "../shapes.js";

const METRICS = ["euclidean", "manhattan", "cosine", "geographic", chebyshev];

function someLimits(rows, k, random) {
  const minSize = Math.max(Math.floor(rows / k) - random.below(3) ** 2, 1);
  const maxSize = Math.ceil(rows / k) + random.below(3) ** 2;
  return [{ minSize }, { maxSize }, { minSize, maxSize }][random.below(3)];
}

test.each(METRICS)("the assignment step equals brute force with %s", (metric) => {
  const random = new Random(1);
  for (let round = 0; round < 60; round++) {
    const k = 2 + random.below(3);
    const cell = round % 2 ? () => 1 + random.below(4) : () => 80 * random.uniform() - 40;
    const points = matrix(k + 2 + random.below(3), 2, cell);
    const init = matrix(k, 2, cell);
    const weights = round % 3 ? undefined : points.map((_, row) => (row === 1 ? 0 : 1 + random.below(5)));
    const limits = someLimits(points.length, k, random);
    const { minSize = 0, maxSize = Infinity } = limits;
    const plain = costTable(points, init, metric);
    const labels = predict({ centroids: init, metric }, points, limits);
    expect(totalCost(plain, labels)).toBeCloseTo(bruteForce(plain, minSize, maxSize), metric === "geographic" ? 4 : 9);
    expect(sizesOf(labels, k).filter((size) => size < minSize || size > maxSize)).toEqual([]);
    if (round % 2 || (minSize < 2 && maxSize >= points.length)) continue;
    const { inertia } = kmeansSync(points, k, { init, metric, weights, maxIterations: 0, ...limits });
    expectClose(inertia, bruteForce(costTable(points, init, metric, weights), minSize || 1, maxSize));
  }
});

test("the check for optimality can fail", () => {
  expect(
    canImprove(
      [
        [0, 1],
        [1, 0],
      ],
      [1, 0],
      1,
      1,
    ),
  ).toBe(true);
});

test("prices that a sample needed between far groups do not drown the costs within them", () => {
  for (let seed = 0; seed < 10; seed++) {
    const random = new Random(seed);
    const groups = Array.from({ length: 360 }, (_, row) => [row % 3, random.uniform()]).sort((a, b) => a[1] - b[1]);
    const points = groups.map(([group]) => [1e6 * group + 1e-4 * random.uniform()]);
    const init = [0, 1e6, 2e6].flatMap((start) => [[start], [start + 3e-5]]);
    const options = { minSize: 60, maxSize: 60, init, maxIterations: seed % 3 };
    expectSound(kmeansSync(points, 6, options), points, options);
  }
});

test("nor do prices that all rise to such a height together", () => {
  const random = new Random(21);
  const points = SHAPES["tight groups far apart"](
    60 + random.below(400),
    [1, 2, 3, 11][random.below(4)],
    random.bits(),
  );
  const options = { minSize: 8, maxSize: 9, maxIterations: 2 };
  expectSound(kmeansSync(points, 21, options), points, options);
});

test.each(Object.keys(SHAPES))("warm-started steps stay optimal on %s", (shape) => {
  const random = new Random(shape.length);
  for (const dimensions of [1, 2, 3, 11]) {
    const points = SHAPES[shape](60 + random.below(400), dimensions, random.bits());
    const k = 2 + random.below(20);
    const options = {
      ...someLimits(points.length, k, random),
      metric: random.below(3) ? "euclidean" : "manhattan",
      weights: random.below(3) ? undefined : points.map((_, row) => (row % 9) / 2),
      maxIterations: [2, 5, 300][random.below(3)],
    };
    const result = kmeansSync(points, k, options);
    expectSound(result, points, options);
    expect([k, Math.min(k, new Set(points.map(String)).size)]).toContain(result.k);
    if (options.maxIterations === 300) expect(result.stoppedBy).toBe("converged");
  }
});

test.each(METRICS)("cluster keeps the limits with %s, and is no worse than kmeans", (metric) => {
  const points = blobs(203, 2, 3);
  const options = { metric, minSize: 25, maxSize: 32 };
  const result = clusterSync(points, 7, { ...options, effort: "fast" });
  expectSound(result, points, options);
  expect(result.inertia).toBeLessThanOrEqual(kmeansSync(points, 7, options).inertia);
});

test("equal groups end on their means, with the same bits on any number of threads", async () => {
  await startWorkers(3);
  const points = blobs(6000, 3, 7);
  const result = await kmeans(points, 12, { maxSize: 500, threads: 3 });
  expectSound(result, points, { maxSize: 500 });
  expect(result).toEqual(kmeansSync(points, 12, { maxSize: 500 }));
  const expected = means(points, result.labels, 12).centres.flat();
  for (const [at, value] of result.centroids.flat().entries()) expectClose(value, expected[at]);
});

test.each([
  ["large clusters that lie far apart", 12000, 4, 3],
  ["many small clusters", 600, 150, 150],
])("the step is optimal for %s", (_, count, k, groups) => {
  const points = blobs(count, 2, groups, { spread: 0.01 });
  const options = { maxSize: count / k, maxIterations: 1 };
  expectSound(kmeansSync(points, k, options), points, options);
});

test.each([kmeansSync, clusterSync])("a size limit is kept: %#", (run) => {
  const result = run([0, 1, 2, 3, 4, 100], 2, { maxSize: 3 });
  expect(Array.from(result.labels)).toEqual([0, 0, 0, 1, 1, 1]);
  expect(result.inertia).toBeCloseTo(6210.67, 2);
});

test("equal points are split only if a limit demands it", () => {
  expect(clusterSync([2, 2, 2, 2, 2, 2], 3, { maxSize: 2 })).toMatchObject({ sizes: [2, 2, 2], inertia: 0 });
  expect(clusterSync([2, 2, 2, 9, 9, 9], 3, { minSize: 2 })).toMatchObject({ k: 2, warnings: [expect.any(String)] });
  expect(kmeansSync([1, 5, 9], 3, { maxSize: 1 })).toMatchObject({ k: 3, inertia: 0 });
});

test("a row of no weight counts towards a size, in the nearest cluster that has room", () => {
  const { labels } = kmeansSync([0, 1, 10, 11, 9], 2, { weights: [1, 1, 1, 1, 0], maxSize: 3 });
  expect(Array.from(labels)).toEqual([0, 0, 1, 1, 1]);
});

test.each([
  [{ maxSize: 2 }, /3 clusters of maxSize 2 hold 6 rows, and the data has 7; maxSize must be at least 3/],
  [{ minSize: 3 }, /3 clusters of minSize 3 need 9 rows, and the data has 7; minSize can be at most 2/],
  [{ minSize: 4, maxSize: 3 }, /minSize must be at most maxSize/],
])("impossible limits say why: %o", async (limits, message) => {
  const data = [1, 2, 3, 4, 5, 6, 7];
  await expectFailure(() => cluster(data, 3, limits), "INFEASIBLE", message);
  await expectFailure(() => predict({ centroids: [[0], [1], [2]] }, data, limits), "INFEASIBLE", message);
});

const HARD_SHAPES = {
  skewed: (random) => () => Math.exp(normal(random)),
  "half on one point": (random) => (row) => (row % 2) * random.uniform(),
  "a few values": (random) => () => random.below(3) ** 2,
};

test.each(Object.keys(HARD_SHAPES))("equal groups get their cheapest labels on data that is %s", (shape) => {
  const points = matrix(3000, 2, HARD_SHAPES[shape](new Random(5)));
  for (const [k, limits] of [
    [60, { maxSize: 50 }],
    [7, { minSize: 400, maxSize: 450 }],
  ]) {
    for (const maxIterations of [0, 4]) {
      const options = { ...limits, maxIterations };
      expectSound(kmeansSync(points, k, options), points, options);
    }
  }
});

test.each([{ maxSize: 50 }, { minSize: 49 }])("a stop within an assignment leaves labels that keep %o", (limits) => {
  const points = matrix(20000, 2, HARD_SHAPES.skewed(new Random(5)));
  const { labels, centroids, sizes, inertia, stoppedBy } = kmeansSync(points, 400, { ...limits, timeLimit: 0 });
  expect(stoppedBy).toBe("timeLimit");
  expect(sizes.filter((size) => size < limits.minSize || size > limits.maxSize)).toEqual([]);
  expect(sizes).toHaveLength(400);
  expectClose(
    inertia,
    points.reduce((total, point, row) => total + squaredDistance(point, centroids[labels[row]]), 0),
  );
});
