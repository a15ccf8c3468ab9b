// Plain versions of the metrics, their centres and the size-limited assignment.
import { expect } from "vitest";
import { predict } from "../../../src/index.js";
import { expectClose, squaredDistance } from "../../kmeans/oracle.js";

const dot = (a, b) => a.reduce((total, value, at) => total + value * b[at], 0);
const radians = (degrees) => (degrees * Math.PI) / 180;
const onGlobe = ([longitude, latitude]) =>
  [Math.cos(radians(longitude)), Math.sin(radians(longitude)), Math.tan(radians(latitude))].map(
    (value) => 6371.0088 * Math.cos(radians(latitude)) * value,
  );

/** What a point adds to each metric's objective. */
export const COSTS = {
  euclidean: squaredDistance,
  manhattan: (a, b) => a.reduce((total, value, at) => total + Math.abs(value - b[at]), 0),
  cosine: (a, b) => 1 - dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)),
  geographic: (a, b) => squaredDistance(onGlobe(a), onGlobe(b)),
};

export const chebyshev = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);

export const costTable = (points, centroids, metric, weights) =>
  points.map((point, row) =>
    centroids.map((centroid) => (weights?.[row] ?? 1) * (COSTS[metric] ?? metric)(point, centroid)),
  );

export const totalCost = (costs, labels) => costs.reduce((total, row, at) => total + row[labels[at]], 0);

export const sizesOf = (labels, k) =>
  Array.from({ length: k }, (_, cluster) => labels.filter((label) => label === cluster).length);

/** Each coordinate's weighted median, halfway between two values where the weight splits evenly. */
export function medianOf(points, weights) {
  const half = weights.reduce((total, weight) => total + weight) / 2;
  return points[0].map((_, column) => {
    const sorted = points.map((point, row) => [point[column], weights[row]]).filter(([, weight]) => weight > 0);
    sorted.sort((a, b) => a[0] - b[0]);
    let at = 0;
    let through = sorted[0][1];
    while (through < half) through += sorted[++at][1];
    return through === half ? (sorted[at][0] + sorted[at + 1][0]) / 2 : sorted[at][0];
  });
}

/** The least cost of any labelling that keeps the limits, by trying them all. */
export function bruteForce(costs, minSize, maxSize) {
  const sizes = costs[0].map(() => 0);
  const from = (row) => {
    if (row === costs.length) return sizes.every((size) => size >= minSize) ? 0 : Infinity;
    let least = Infinity;
    costs[row].forEach((cost, cluster) => {
      if (++sizes[cluster] <= maxSize) least = Math.min(least, cost + from(row + 1));
      sizes[cluster]--;
    });
    return least;
  };
  return from(0);
}

/** Whether some cycle or chain of moves within the limits would save more than rounding. None does at the optimum. */
export function canImprove(costs, labels, minSize, maxSize) {
  const k = costs[0].length;
  const slack = (1e-10 * totalCost(costs, labels)) / costs.length;
  const sizes = sizesOf(labels, k);
  const steps = sizes.map((size) => [...sizes.map(() => Infinity), size < maxSize ? 0 : Infinity]);
  steps.push([...sizes.map((size) => (size > minSize ? 0 : Infinity)), 0]);
  costs.forEach((row, at) => {
    const own = labels[at];
    for (let to = 0; to < k; to++) steps[own][to] = Math.min(steps[own][to], row[to] - row[own] + slack);
  });
  for (let via = 0; via <= k; via++) {
    for (const row of steps) for (let to = 0; to <= k; to++) row[to] = Math.min(row[to], row[via] + steps[via][to]);
  }
  return steps.some((row, node) => row[node] < 0);
}

/** What holds for every result, whatever the metric and the limits, and however the run stopped. */
export function expectSound(result, points, { metric = "euclidean", weights, minSize, maxSize, init } = {}) {
  const labels = Array.from(result.labels);
  const costs = costTable(points, result.centroids, metric, weights);
  expect(result.metric).toBe(metric);
  expect(result.sizes).toEqual(sizesOf(labels, result.k));
  expect(Math.min(...result.sizes)).toBeGreaterThanOrEqual(minSize ?? 1);
  expect(Math.max(...result.sizes)).toBeLessThanOrEqual(maxSize ?? Infinity);
  expectClose(result.inertia, totalCost(costs, labels));
  if (!Array.isArray(init)) expect([...new Set(labels)]).toEqual([...result.sizes.keys()]);
  if (minSize || maxSize) {
    expect(canImprove(costs, labels, minSize ?? 1, maxSize ?? Infinity)).toBe(false);
    return;
  }
  expect(predict(result, points)).toEqual(result.labels);
  expect(labels).toEqual(costTable(points, result.centroids, metric).map((row) => row.indexOf(Math.min(...row))));
}
