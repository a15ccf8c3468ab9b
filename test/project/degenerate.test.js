// Every algorithm, under every metric, on data at the edge of what it accepts.
import { describe, expect, test } from "vitest";
import {
  clusterSync,
  hgMeansSync,
  hungarianClusteringSync,
  kmeansSync,
  MiniBatchKMeans,
  predict,
} from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { bic, calinskiHarabasz, centroidDistances, daviesBouldin, silhouette } from "../../src/scores/index.js";
import { COSTS, chebyshev, sizesOf } from "../core/metrics/oracle.js";
import { expectClose, inertiaOf, means } from "../kmeans/oracle.js";
import { matrix, normal } from "../support/data.js";
import { expectFailure } from "../support/errors.js";

const MEAN_METRICS = ["euclidean", "cosine", "geographic"];
const NAMED_METRICS = [...MEAN_METRICS, "manhattan"];
const CRITERIA = ["valleys", "bic", "calinski-harabasz", "silhouette", "elbow"];

const random = new Random(1);
/** Three tight groups, by distance, by direction and as places alike. Row i is in group i % 3. */
const GROUPS = matrix(36, 2, (row, column) => 5 + 30 * (column ? 2 - (row % 3) : row % 3) + normal(random) / 9);
const IN_GROUPS = GROUPS.map((_, row) => row % 3);
const scaled = (factor) => GROUPS.map((row) => row.map((value) => factor * value));

/** `found` is the k that comes back, `labels` the best ones where they are plain, and `offGlobe` rules out places. */
const CASES = {
  "one point": { points: [[3, 4]], k: 1 },
  "equal points": { points: matrix(12, 2, (_, column) => 0.1 + column), k: 3, found: 1 },
  "a constant column": { points: GROUPS.map(([first]) => [first, 20]), k: 3, labels: IN_GROUPS },
  "k = n": { points: GROUPS.slice(0, 9), k: 9 },
  "k above 1,000": { points: matrix(1010, 2, (row, column) => (column ? 40 : row / 7 + (row % 3) / 50)), k: 1001 },
  "a far outlier": { points: [...GROUPS, [-1e15, -1e15]], k: 4, labels: [...IN_GROUPS, 3], offGlobe: true },
  "a scale of 1e-30": { points: scaled(1e-30), k: 3, labels: IN_GROUPS },
  "a scale of 1e30": { points: scaled(1e30), k: 3, labels: IN_GROUPS, offGlobe: true },
  "zero weights": { points: GROUPS, weights: GROUPS.map((_, row) => row % 4), k: 3, labels: IN_GROUPS },
  "one row of weight": { points: GROUPS, weights: GROUPS.map((_, row) => +(row === 5)), k: 3, found: 1 },
};

/** How far the oracle's own rounding can take a row's cost from 0. */
const ROUNDING = { cosine: 1e-15, geographic: 1e-20 };

/** What holds for every clustering. */
function expectCoherent(result, points, { metric, weights, maxSize }) {
  const { k, centroids, inertia } = result;
  const labels = Array.from(result.labels);
  const cost = COSTS[metric] ?? metric;
  expect(centroids).toHaveLength(k);
  expect(result.sizes).toEqual(sizesOf(labels, k));
  expect([...new Set(labels)]).toEqual([...centroids.keys()]);
  const recount = points.reduce(
    (sum, point, row) => sum + (weights?.[row] ?? 1) * cost(point, centroids[labels[row]]),
    0,
  );
  expect(Math.abs(inertia - recount)).toBeLessThanOrEqual(1e-9 * inertia + points.length * (ROUNDING[metric] ?? 0));
  if (maxSize) expect(Math.max(...result.sizes)).toBeLessThanOrEqual(maxSize);
  else expect(Array.from(predict(result, points))).toEqual(labels);
}

describe.each(Object.entries(CASES))("%s", (_, { points, weights, k, found = k, labels, offGlobe }) => {
  const usable = (names) => names.filter((metric) => !(offGlobe && metric === "geographic"));
  const isLarge = k > 1000;
  // A function would be called millions of times.
  const metrics = isLarge ? NAMED_METRICS : [...NAMED_METRICS, chebyshev];

  test.each([
    ["kmeans", kmeansSync, metrics, {}],
    ["cluster", clusterSync, metrics, { effort: "fast" }],
    ["hgMeans", hgMeansSync, MEAN_METRICS, { populationSize: 2, maxIterations: 2 }],
  ])("%s", (_, run, taken, options) => {
    for (const metric of usable(taken)) {
      const result = run(points, k, { metric, weights, ...options });
      expectCoherent(result, points, { metric, weights });
      expect(result.k).toBe(found);
      expect(result.warnings).toHaveLength(+(found < k));
      if (labels) expect(Array.from(result.labels)).toEqual(labels);
    }
  });

  test("size limits", () => {
    const limits = { minSize: Math.floor(points.length / k), maxSize: Math.ceil(points.length / k) };
    for (const metric of usable(metrics)) {
      const result = kmeansSync(points, k, { metric, weights, ...limits });
      expectCoherent(result, points, { metric, weights, ...limits });
      expect(result.k).toBe(k);
      expect(Math.min(...result.sizes)).toBeGreaterThanOrEqual(limits.minSize);
    }
  });

  test.each(CRITERIA)("auto by %s", (criterion) => {
    for (const metric of usable(isLarge ? ["euclidean"] : NAMED_METRICS)) {
      const range = isLarge ? { minK: k, maxK: k + 1 } : {};
      const result = clusterSync(points, "auto", { metric, weights, criterion, effort: "fast", ...range });
      expectCoherent(result, points, { metric, weights });
      expect(result.candidates.map(({ score }) => score)).not.toContain(NaN);
      if (found === 1 || (labels && criterion === "valleys")) expect(result.k).toBe(found);
      if (isLarge) expect(result.k).toBeGreaterThanOrEqual(k);
    }
  });

  test("MiniBatchKMeans", () => {
    for (const metric of usable(MEAN_METRICS)) {
      const model = new MiniBatchKMeans(k, { metric }).update(points, weights).model();
      expect(model.centroids).toHaveLength(found);
      const predicted = predict(model, points);
      expect(new Set(predicted).size).toBe(found);
      if (labels) expect(labels.map((label) => predicted[labels.indexOf(label)])).toEqual(Array.from(predicted));
    }
  });

  if (weights) return;

  test("hungarianClustering", () => {
    for (const metric of usable(MEAN_METRICS)) {
      const result = hungarianClusteringSync(points, { metric });
      expect(result.stoppedBy).toBe("converged");
      expect(result.sizes).toEqual(sizesOf(Array.from(result.labels), result.k));
      expect([...new Set(result.labels)]).toEqual([...result.sizes.keys()]);
      if (found === 1) expect(result.k).toBe(1);
      // No cluster spans two of the groups.
      if (labels) expect(IN_GROUPS.map((_, row) => result.labels.indexOf(result.labels[row]) % 3)).toEqual(IN_GROUPS);
    }
  });

  test("scores", async () => {
    const result = kmeansSync(points, k);
    const squares = centroidDistances(result, points).reduce((sum, distance) => sum + distance * distance, 0);
    expectClose(squares, result.inertia);
    expect(bic(points, result.labels)).toSatisfy(result.inertia > 0 ? Number.isFinite : (value) => value === -Infinity);
    if (found === 1 || found === points.length) {
      for (const score of [silhouette, calinskiHarabasz, daviesBouldin]) {
        await expectFailure(() => score(points, result.labels), "INVALID_INPUT", /at least 2 clusters, and fewer/);
      }
      return;
    }
    const together = points.map(() => 0);
    const between = inertiaOf(points, together, means(points, together, 1).centres) - result.inertia;
    expectClose(calinskiHarabasz(points, result.labels), (between / result.inertia) * ((points.length - k) / (k - 1)));
    expect(daviesBouldin(points, result.labels)).toBeLessThan(0.1);
    for (const metric of usable(NAMED_METRICS)) {
      expect(silhouette(points, result.labels, { metric })).toBeGreaterThan(labels ? 0.9 : 0);
    }
  });
});

describe.each([
  ["a zero vector under cosine", "cosine", [0, 0], /row 36 must have a direction/],
  ["a place off the globe", "geographic", [1e30, 0], /row 36, column 0 must be a longitude/],
])("%s is refused, by its row", (_, metric, row, message) => {
  const points = [...GROUPS, row];
  const model = { centroids: GROUPS.slice(0, 3), metric };

  test.each(
    Object.entries({
      kmeans: () => kmeansSync(points, 3, { metric }),
      cluster: () => clusterSync(points, 3, { metric }),
      hgMeans: () => hgMeansSync(points, 3, { metric }),
      "size limits": () => kmeansSync(points, 3, { metric, maxSize: 13 }),
      auto: () => clusterSync(points, "auto", { metric }),
      MiniBatchKMeans: () => new MiniBatchKMeans(3, { metric }).update(points),
      hungarianClustering: () => hungarianClusteringSync(points, { metric }),
      predict: () => predict(model, points),
      silhouette: () => silhouette(points, [...IN_GROUPS, 0], { metric }),
      centroidDistances: () => centroidDistances(model, points, [...IN_GROUPS, 0]),
    }),
  )("in %s", (_, call) => expectFailure(call, "INVALID_INPUT", message));
});
