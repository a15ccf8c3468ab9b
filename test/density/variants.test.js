import { describe, expect, test } from "vitest";
import { dbscanSync, hdbscanSync } from "../../src/index.js";
import { blobs } from "../support/data.js";
import { allDistances } from "../support/distances.js";

const run = (first, count, step) =>
  Array.from({ length: count }, (_, place) => first + step * place * (1 + place / 100));

test.each([2, 12])("a matrix of distances gives what its points give, in %i dimensions", (dimensions) => {
  const points = blobs(400, dimensions, 5, { spread: 0.04 });
  const distances = allDistances(points);
  const weights = points.map((_, row) => (row % 4) / 2);
  for (const options of [{}, { weights }].map((more) => ({ epsilon: 0.013 * dimensions ** 0.95, ...more }))) {
    const expected = dbscanSync(points, options);
    expect(new Set(expected.isCore).size).toBe(2);
    expect(dbscanSync(distances, { ...options, metric: "precomputed" })).toEqual(expected);
  }
  const { labels, strength } = hdbscanSync(distances, { minClusterSize: 8, metric: "precomputed" });
  const expected = hdbscanSync(points, { minClusterSize: 8 });
  expect([labels, [...strength]]).toEqual([
    expected.labels,
    Array.from(expected.strength, (value) => expect.closeTo(value, 9)),
  ]);
});

describe("dbscan", () => {
  test.each([2, 12])("takes a weight for so many copies, in %i dimensions", (dimensions) => {
    const points = blobs(300, dimensions, 4, { spread: 0.05 });
    const weights = points.map((_, row) => (row % 50 ? 1 + (row % 3) : 20));
    const copies = points.flatMap((point, row) => Array(weights[row] - 1).fill(point));
    const options = { epsilon: 0.014 * dimensions ** 0.95, minSamples: 9 };
    const [found, expected] = [
      dbscanSync(points, { ...options, weights }),
      dbscanSync([...points, ...copies], options),
    ];
    expect([found.labels, found.isCore]).toEqual([expected.labels.slice(0, 300), expected.isCore.slice(0, 300)]);
    expect(found.isCore).not.toEqual(dbscanSync(points, options).isCore);
  });

  test("adds up fractions, and marks the cores", () => {
    const { labels, isCore } = dbscanSync([0, 1, 2, 9], {
      epsilon: 1,
      minSamples: 1,
      weights: [1 / 3, 1 / 3, 1 / 3, 0.99],
    });
    expect([[...labels], [...isCore]]).toEqual([
      [0, 0, 0, -1],
      [0, 1, 0, 0],
    ]);
  });
});

describe("hdbscan", () => {
  /** Two runs that nearly touch, and a third far away. */
  const nested = [...run(0, 10, 1), ...run(13, 10, 1), ...run(100, 10, 1)];

  test("selects the leaves, or their parent where they part below an epsilon", () => {
    const sizesBy = (options) => hdbscanSync(nested, { minClusterSize: 5, minSamples: 3, ...options }).sizes;
    expect(sizesBy({ selection: "leaf" })).toEqual([10, 10, 10]);
    expect(sizesBy({ selection: "leaf", selectionEpsilon: 3 })).toEqual([10, 10, 10]);
    for (const selection of ["leaf", "eom"]) expect(sizesBy({ selection, selectionEpsilon: 4 })).toEqual([20, 10]);
    expect(sizesBy({ selectionEpsilon: 500 })).toEqual([20, 10]);
    expect(sizesBy({ selectionEpsilon: 500, allowSingleCluster: true })).toEqual([30]);
  });

  test("selects a parent that outlasts its leaves, unless told otherwise", () => {
    const touching = [...run(0, 10, 1), ...run(11.5, 10, 1), ...run(100, 10, 1)];
    const countBy = (selection) => hdbscanSync(touching, { minClusterSize: 5, minSamples: 2, selection }).k;
    expect([countBy("eom"), countBy("leaf")]).toEqual([2, 3]);
  });

  test("finds one cluster only if that is allowed", () => {
    const values = [...run(0, 12, 1), 60];
    expect(hdbscanSync(values).k).toBe(0);
    expect([...hdbscanSync(values, { allowSingleCluster: true, selectionEpsilon: 10 }).labels]).toEqual([
      ...Array(12).fill(0),
      -1,
    ]);
    expect(hdbscanSync(Array(6).fill(3), { allowSingleCluster: true })).toMatchObject({
      sizes: [6],
      strength: new Float64Array(6).fill(1),
    });
  });
});
