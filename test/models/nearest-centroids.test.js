import { expect, test } from "vitest";
import { nearestCentroids, predict } from "../../src/index.js";
import { blobs } from "../support/data.js";
import { DISTANCES } from "../support/distances.js";
import { expectFailure } from "../support/errors.js";

const chebyshev = (first, second) => Math.max(...first.map((value, axis) => Math.abs(value - second[axis])));

test.each([
  ["euclidean", 1],
  ["euclidean", 37],
  ["cosine", 19],
  ["manhattan", 6],
  ["geographic", 2],
  [chebyshev, 3],
])("the nearest centroids by %s in %i dimensions are those of a plain sort", (metric, dimensions) => {
  const centroids = blobs(43, dimensions, 5, { seed: 3 });
  centroids.push(centroids[7]);
  const measure = DISTANCES[metric] ?? metric;
  for (const [count, n] of [
    [1, 44],
    [3, 1],
    [201, 8],
    [40, 44],
  ]) {
    const rows = blobs(count, dimensions, 5, { seed: 3, spread: 0.2 });
    const expected = rows.flatMap((row) =>
      centroids
        .map((centroid, label) => [label, measure(row, centroid)])
        .sort((first, second) => first[1] - second[1])
        .slice(0, n),
    );
    const { labels, distances } = nearestCentroids({ centroids, metric }, rows, n);
    expect([...labels]).toEqual(expected.map(([label]) => label));
    expect([...distances]).toEqual(expected.map(([, distance]) => expect.closeTo(distance, 8)));
    expect(labels.filter((_, at) => at % n === 0)).toEqual(predict({ centroids, metric }, rows));
  }
});

test("a model's scaling applies, no rows give no labels, and a bad n is refused", async () => {
  const model = { centroids: [[0], [1]], scaling: { means: [100], deviations: [10] } };
  expect([...nearestCentroids(model, [[109]], 2).labels]).toEqual([1, 0]);
  expect(nearestCentroids(model, [], 2).labels).toHaveLength(0);
  for (const n of [0, 3, 1.5, undefined])
    await expectFailure(
      () => nearestCentroids(model, [[1]], n),
      "INVALID_OPTION",
      /n must be a whole number from 1 to .* 2;/,
    );
});
