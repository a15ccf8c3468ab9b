import { beforeAll, describe, expect, test } from "vitest";
import { singleLinkage } from "../../src/density/dendrogram.js";
import { selectClusters } from "../../src/density/selection.js";
import { dbscan, dbscanSync, hdbscan, hdbscanSync } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { runSync } from "../../src/runtime/job.js";
import { blobs, matrix } from "../support/data.js";
import { startWorkers } from "../support/threads.js";
import { numbered, plainDbscan, plainHdbscan } from "./oracle.js";

const random = new Random(9);
const noisy = (rows, columns, groups, spread) => [
  ...blobs(rows, columns, groups, { spread }),
  ...matrix(rows / 10, columns, () => random.uniform()),
];
const rounded = (data, steps) => data.map((row) => row.map((value) => Math.round(steps * value)));

/** A name, a metric, the rows, and values of epsilon that give clusters. */
const SETS = [
  ["a line", "euclidean", noisy(200, 1, 3, 0.02), [0.004, 0.02]],
  ["the plane", "euclidean", noisy(270, 2, 6, 0.03), [0.02, 0.05]],
  ["a grid with copies", "euclidean", rounded(noisy(270, 2, 5, 0.05), 25), [0, 1, Math.SQRT2, 2]],
  ["a grid by streets", "manhattan", rounded(noisy(270, 3, 5, 0.05), 20), [1, 2]],
  ["21 dimensions", "euclidean", noisy(270, 21, 7, 0.1), [0.5, 0.7]],
  ["a grid in 12 dimensions", "manhattan", rounded(noisy(270, 12, 4, 0.1), 3), [1, 3]],
  ["directions", "cosine", noisy(200, 16, 5, 0.08), [0.012, 0.03]],
  [
    "places across the date line",
    "geographic",
    noisy(200, 2, 5, 0.03).map(([x, y]) => [160 + 40 * x, 80 * y]),
    [150, 400],
  ],
];

beforeAll(() => startWorkers(3));

describe.each(SETS)("on %s", (_, metric, data, epsilons) => {
  test("dbscan is the plain algorithm", async () => {
    for (const epsilon of epsilons) {
      for (const minSamples of [1, 4, 9]) {
        const options = { epsilon, minSamples, metric };
        const { labels, k, sizes } = await dbscan(data, { ...options, threads: 3 });
        expect([...labels]).toEqual(plainDbscan(data, options).labels);
        expect(sizes).toEqual(Array.from({ length: k }, (_, label) => labels.filter((own) => own === label).length));
        if (minSamples === 4) expect(k).toBeGreaterThan(1);
      }
    }
  });

  test.each([{}, { minClusterSize: 2, minSamples: 1 }, { minClusterSize: 15, minSamples: 3 }, { minSamples: 20 }])(
    "hdbscan with %o is the plain algorithm",
    async (options) => {
      const expected = plainHdbscan(data, { ...options, metric });
      const { labels, strength, k } = await hdbscan(data, { ...options, metric, threads: 3 });
      expect(k).toBeGreaterThan(1);
      expect([...labels]).toEqual(expected.labels);
      expect(expected.strength.filter((value, row) => !(Math.abs(value - strength[row]) < 1e-8))).toEqual([]);
    },
  );
});

test.each([
  [20_000, 2, 300, 1],
  [2000, 16, 4, 2],
])("neither row order nor threads matter, for %i × %i with many ties", async (rows, columns, steps, epsilon) => {
  const data = rounded(noisy(rows, columns, 8, 0.1), steps);
  const [density, hierarchical] = [dbscanSync(data, { epsilon }), hdbscanSync(data)];
  expect(Math.min(density.k, hierarchical.k)).toBeGreaterThan(1);
  expect(await dbscan(data, { epsilon, threads: 3 })).toEqual(density);
  expect(await hdbscan(data, { threads: 3 })).toEqual(hierarchical);
  expect(numbered(dbscanSync(data.toReversed(), { epsilon }).labels.reverse())).toEqual([...density.labels]);
  const reversed = hdbscanSync(data.toReversed());
  expect(numbered(reversed.labels.reverse())).toEqual([...hierarchical.labels]);
  expect(reversed.strength.reverse()).toEqual(hierarchical.strength);
});

test("a border point joins its nearest core point, and of two the one with lower coordinates", () => {
  const labelOf = (border) =>
    dbscanSync([20, 29, 29, 29, border, 0, -9, -9, -9], { epsilon: 11, minSamples: 4 }).labels[4];
  expect([9, 10, 11].map(labelOf)).toEqual([1, 1, 0]);
});

test("an epsilon that reaches every row stores no neighbourhoods", () => {
  const data = { data: Float64Array.from({ length: 400_000 }, () => random.uniform()), shape: [200_000, 2] };
  for (const epsilon of [0.3, Infinity]) expect(dbscanSync(data, { epsilon }).sizes).toEqual([200_000]);
});

test("tied edges make one merge", () => {
  const tree = { sources: [0, 1, 2], targets: [1, 2, 3], weights: [1, 1, 2] };
  const { parents, sizes } = runSync({}, (job) => singleLinkage(job, tree));
  expect([[...parents], [...sizes]]).toEqual([
    [5, 5, 5, 6, 5, 6, 0],
    [1, 1, 1, 1, 0, 3, 4],
  ]);
});

test("selection prefers children only if they are more stable together, and never takes the root", () => {
  const tree = { parents: [0, 0, 0, 1, 1, 2, 2], stabilities: [99, 5, 5, 2, 3, 3, 3], births: [0, 1, 1, 2, 2, 2, 2] };
  expect([...runSync({}, (job) => selectClusters(job, tree, {}))]).toEqual([-1, 1, -1, 1, 1, 5, 6]);
});

test("epsilon reaches exactly as far as it says, in each metric's unit", () => {
  const count = (data, epsilon, metric) => dbscanSync(data, { epsilon, metric, minSamples: 1 }).k;
  for (const [metric, data, distance] of [
    [
      "euclidean",
      [
        [0, 0],
        [1, 1],
      ],
      Math.SQRT2,
    ],
    [
      "manhattan",
      [
        [0, 0],
        [3, 4],
      ],
      7,
    ],
    [
      "cosine",
      [
        [5, 0],
        [0, 3],
      ],
      1,
    ],
    [
      "cosine",
      [
        [1, 5],
        [-1, -5],
      ],
      2,
    ],
  ]) {
    expect([count(data, distance, metric), count(data, distance * (1 - 1e-15), metric)]).toEqual([1, 2]);
  }
  const poles = [
    [0, 90],
    [0, -90],
  ];
  expect([20_016, 20_015].map((epsilon) => count(poles, epsilon, "geographic"))).toEqual([1, 2]);
});
