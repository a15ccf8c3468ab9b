// Plain renderings of what src/neighbors does, on a full matrix of distances.
import { readPoints } from "../../src/core/input/points.js";
import { copyForMetric, enterSpace } from "../../src/core/metrics/space.js";

const sum = (a, b, term) => a.reduce((total, value, axis) => total + term(value, b[axis]), 0);
const radians = (degrees) => (degrees * Math.PI) / 180;

/** Each metric in its own unit. */
export const DISTANCES = {
  euclidean: (a, b) => Math.sqrt(sum(a, b, (x, y) => (x - y) * (x - y))),
  manhattan: (a, b) => sum(a, b, (x, y) => Math.abs(x - y)),
  cosine: (a, b) => {
    const [first, second] = [Math.hypot(...a), Math.hypot(...b)];
    return sum(a, b, (x, y) => (x / first - y / second) ** 2) / 2;
  },
  geographic: (a, b) => {
    const haversine = (degrees) => Math.sin(radians(degrees) / 2) ** 2;
    const cosines = Math.cos(radians(a[1])) * Math.cos(radians(b[1]));
    return 2 * 6371.0088 * Math.asin(Math.sqrt(haversine(a[1] - b[1]) + cosines * haversine(a[0] - b[0])));
  },
};

/** For each query its `k` nearest rows as [row, distance]. Without `queries`, for each row the nearest others. */
export const plainNeighbors = (rows, metric, k, queries = rows) =>
  queries.map((query, own) =>
    rows
      .map((row, index) => [index, DISTANCES[metric](query, row)])
      .filter(([index]) => queries !== rows || index !== own)
      .sort((a, b) => a[1] - b[1] || a[0] - b[0])
      .slice(0, k),
  );

/** The full matrix of mutual reachability distances. With `minSamples` 1 they are the distances. */
export function plainReachability(rows, metric, minSamples) {
  const distances = rows.map((a) => rows.map((b) => DISTANCES[metric](a, b)));
  const cores = distances.map((row) => Float64Array.from(row).sort()[minSamples - 1]);
  return distances.map((row, a) => row.map((distance, b) => Math.max(distance, cores[a], cores[b])));
}

/** The weights of a minimum spanning tree in rising order, by Prim's algorithm. All such trees have the same. */
export function plainTreeWeights(weights) {
  const outside = new Map(weights[0].entries());
  outside.delete(0);
  const found = [];
  while (outside.size > 0) {
    const [next, weight] = [...outside].reduce((best, entry) => (entry[1] < best[1] ? entry : best));
    found.push(weight);
    outside.delete(next);
    for (const [row, best] of outside) outside.set(row, Math.min(best, weights[next][row]));
  }
  return found.sort((a, b) => a - b);
}

export const enter = (job, data, metric) =>
  enterSpace(job, copyForMetric(job, readPoints(data), metric), metric, "data");
