// Limits for each cluster, and loads that are not the weights.
import { describe, expect, test } from "vitest";
import {
  clusterSync,
  hgMeansSync,
  kmeans,
  kmeansSync,
  parseModel,
  predict,
  serializeModel,
} from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { matrix, normal } from "../../support/data.js";
import { expectFailure } from "../../support/errors.js";

const square = (first, second) => first.reduce((sum, value, axis) => sum + (value - second[axis]) ** 2, 0);
const totalsOf = (labels, k, amounts) =>
  Array.from({ length: k }, (_, cluster) =>
    labels.reduce((sum, label, row) => sum + (label === cluster ? (amounts?.[row] ?? 1) : 0), 0),
  );

function keeps(labels, k, { minSize = 0, maxSize = Infinity, minWeight = 0, maxWeight = Infinity, loads, weights }) {
  const within = (totals, least, most) =>
    totals.every((total, at) => total >= (least[at] ?? least) && total <= (most[at] ?? most));
  return (
    within(totalsOf(labels, k), minSize, maxSize) && within(totalsOf(labels, k, loads ?? weights), minWeight, maxWeight)
  );
}

const allLabels = (rows, k) =>
  Array.from({ length: k ** rows }, (_, code) =>
    Array.from({ length: rows }, (_, row) => Math.floor(code / k ** row) % k),
  );

function objectiveOf(points, labels, k, weights = points.map(() => 1)) {
  const masses = totalsOf(labels, k, weights);
  const sums = [0, 1].map((axis) =>
    totalsOf(
      labels,
      k,
      points.map((point, row) => weights[row] * point[axis]),
    ),
  );
  return points.reduce(
    (sum, point, row) =>
      sum +
      weights[row] *
        square(
          point,
          sums.map((each) => each[labels[row]] / masses[labels[row]]),
        ),
    0,
  );
}

test("predict gives the cheapest labels that keep each cluster's sizes, or says that none do", async () => {
  const random = new Random(1);
  const all = allLabels(7, 3);
  for (let draw = 0; draw < 150; draw++) {
    const [points, centroids] = [7, 3].map((rows) => matrix(rows, 2, () => random.below(6)));
    const minSize = centroids.map(() => random.below(3));
    const limits = { minSize, maxSize: minSize.map((size) => [size, size + 1, size + 3, Infinity][random.below(4)]) };
    const costOf = (labels) => points.reduce((sum, point, row) => sum + square(point, centroids[labels[row]]), 0);
    const least = Math.min(...all.filter((labels) => keeps(labels, 3, limits)).map(costOf));
    if (least === Infinity)
      await expectFailure(() => predict({ centroids }, points, limits), "INFEASIBLE", /as listed/);
    else {
      const labels = [...predict({ centroids }, points, limits)];
      expect([keeps(labels, 3, limits), costOf(labels)]).toEqual([true, least]);
    }
  }
});

test.each([
  ["sizes", (random, list) => ({ maxSize: list(() => 1 + random.below(5)), minSize: 1 })],
  ["weights", (random, list, amounts) => ({ weights: amounts(), maxWeight: list(() => 5 + random.below(18)) })],
  ["loads", (random, list, amounts) => ({ loads: amounts(), minWeight: list(() => random.below(10)), maxWeight: 17 })],
  [
    "loads, weights and sizes",
    (random, list, amounts) => ({
      loads: amounts().map((load) => load - 1),
      weights: amounts(),
      maxWeight: list(() => 4 + random.below(16)),
      maxSize: 3,
    }),
  ],
])(
  "with limits on %s, cluster is feasible whenever any labels are, and nearly always finds the best",
  async (_, limitsOf) => {
    const random = new Random(2);
    const all = allLabels(7, 3).filter((labels) => new Set(labels).size === 3);
    const ratios = [];
    for (let draw = 0; draw < 40; draw++) {
      const points = matrix(7, 2, () => normal(random));
      const limits = limitsOf(
        random,
        (value) => [0, 1, 2].map(value),
        () => points.map(() => 1 + random.below(8)),
      );
      const least = Math.min(
        ...all
          .filter((labels) => keeps(labels, 3, limits))
          .map((labels) => objectiveOf(points, labels, 3, limits.weights)),
      );
      if (least === Infinity)
        await expectFailure(() => clusterSync(points, 3, limits), "INFEASIBLE", /proved|as listed/);
      else {
        const { labels, inertia } = clusterSync(points, 3, limits);
        expect(keeps([...labels], 3, limits)).toBe(true);
        expect(inertia).toBeCloseTo(objectiveOf(points, [...labels], 3, limits.weights), 9);
        ratios.push(inertia / least);
      }
    }
    expect(ratios.length).toBeGreaterThan(15);
    expect(ratios.filter((ratio) => ratio < 1 + 1e-9).length / ratios.length).toBeGreaterThan(0.9);
  },
);

describe("towns of unlike sizes", () => {
  const random = new Random(3);
  const sizes = [40, 400, 120, 10, 230];
  const towns = sizes.flatMap((size, town) => new Array(size).fill(town));
  const points = towns.map((town) => [30 * town + normal(random), normal(random)]);
  const order = [3, 0, 4, 1, 2];
  const maxSize = order.map((town) => sizes[town] + 2);

  test.each([
    ["kmeans", () => kmeansSync(points, 5, { maxSize })],
    ["cluster", () => clusterSync(points, 5, { maxSize: Int32Array.from(maxSize) })],
    ["a draft", () => clusterSync(points, 5, { maxSize, effort: "draft" })],
    ["Manhattan distance", () => clusterSync(points, 5, { maxSize, metric: "manhattan" })],
    [
      "loads",
      () =>
        clusterSync(points, 5, {
          loads: towns.map((_, row) => 1 + (row % 2)),
          maxWeight: maxSize.map((size) => 1.5 * size),
        }),
    ],
  ])("each go to the cluster that has room for them, with %s", (_, run) => {
    expect([...run().labels]).toEqual(towns.map((town) => order.indexOf(town)));
  });

  test("a call that is stopped at once still keeps the limits", () => {
    expect(
      keeps([...kmeansSync(points, 5, { maxSize, minSize: [5, 5, 200, 5, 100], timeLimit: 0 }).labels], 5, {
        maxSize,
        minSize: [5, 5, 200, 5, 100],
      }),
    ).toBe(true);
  });

  test("the lists are copied at the call, and threads change nothing", async () => {
    const options = { maxWeight: [300, 300, 300, 200, 200], loads: towns.map((_, row) => 1 + (row % 2)) };
    const expected = kmeansSync(points, 5, options);
    const running = kmeans(points, 5, { ...options, threads: 2 });
    for (const list of Object.values(options)) list.fill(0);
    expect(await running).toEqual(expected);
  });
});

test("a light stop stays near its own territory with loads, where with weights it is sent far", () => {
  const stops = [0, 1, 2, 3, 100, 101];
  const amounts = [0.001, 5, 5, 5, 5, 5];
  const limits = { minSize: 3, maxSize: 3, maxWeight: 16 };
  const { labels: weighted } = clusterSync(stops, 2, { ...limits, weights: amounts });
  expect(weighted[0]).toBe(weighted[5]);
  expect([...clusterSync(stops, 2, { ...limits, loads: amounts }).labels]).toEqual([0, 0, 0, 1, 1, 1]);
});

test("loads set the least k that may be chosen", () => {
  const { k, labels } = clusterSync([0, 1, 2, 3, 50, 51], "auto", { loads: [3, 3, 3, 2, 1, 1], maxWeight: 6, maxK: 3 });
  expect([k, labels.join("")]).toEqual([3, "001122"]);
});

const line = [0, 1, 2, 3, 4, 100];

test.each([
  [
    { maxSize: [3, 3, 3] },
    2,
    "INVALID_OPTION",
    /maxSize must have a value for each of the 2 clusters; received a list of 3/,
  ],
  [{ maxSize: [3, 3] }, "auto", "INVALID_OPTION", /maxSize must be one number when k is "auto"/],
  [{ minSize: [1, 2.5] }, 2, "INVALID_OPTION", /minSize of cluster 1 must be a whole number from 0; received 2.5/],
  [{ maxWeight: [9, "9"] }, 2, "INVALID_OPTION", /maxWeight of cluster 1 must be a number from 0; received "9"/],
  [
    { minSize: [1, 4], maxSize: [5, 3] },
    2,
    "INFEASIBLE",
    /minSize of cluster 1 must be at most maxSize, 3; received 4/,
  ],
  [{ maxSize: [6, 0] }, 2, "INFEASIBLE", /maxSize of cluster 1 must be at least 1/],
  [{ maxSize: [2, 3] }, 2, "INFEASIBLE", /hold 5 rows, and the data has 6/],
  [{ loads: [2, 2, 2, 2, 2, 3], maxWeight: [1, 20] }, 2, "INFEASIBLE", /no rows suit cluster 0/],
  [{ loads: line }, 2, "INVALID_OPTION", /loads is what minWeight and maxWeight count/],
  [{ loads: [1, 2], maxWeight: 9 }, 2, "INVALID_INPUT", /loads must hold one number for each of the 6 rows/],
  [{ loads: [1, 1, -1, 1, 1, 1], maxWeight: 9 }, 2, "INVALID_INPUT", /loads: row 2 must be/],
])("%j with k %s is refused", (options, k, code, message) =>
  expectFailure(() => clusterSync(line, k, options), code, message),
);

test("hgMeans refuses loads", () =>
  expectFailure(() => hgMeansSync(line, 2, { loads: line }), "INVALID_OPTION", /cannot honour loads/));

describe("a model that was fitted with limits", () => {
  const model = parseModel(serializeModel(clusterSync(line, 2, { minSize: 2, maxSize: [Infinity, 3] })));
  const [near, far] = model.centroids.map(([centre]) => centre);
  const warningsOn = (rows, options) => predict(model, rows, { details: true, ...options }).warnings;

  test.each([
    [[near, near, far, far, far, far], /cluster 1 gets 4 of these rows, and the model was fitted with maxSize 3/],
    [[near, far, far, far], /cluster 0 gets 1 of these rows, and the model was fitted with minSize 2/],
  ])("warns of %j", (rows, message) => {
    expect(warningsOn(rows)).toEqual([expect.stringMatching(message)]);
    expect(warningsOn(rows, model.limits)).toEqual([]);
  });

  test("does not warn of labels that keep them, or of rows too few to fill the clusters", () => {
    expect([[near, near, near, near, far, far], [near]].flatMap((rows) => warningsOn(rows))).toEqual([]);
  });

  test.each([{ maxSize: [3] }, { maxSize: -1 }, { most: 3 }, null])("is refused with the limits %j", (limits) =>
    expectFailure(
      () => parseModel(JSON.stringify({ ...JSON.parse(serializeModel(model)), limits })),
      "INVALID_INPUT",
      /model.limits/,
    ),
  );
});
