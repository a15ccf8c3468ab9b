import { describe, expect, test } from "vitest";
import { cluster, clusterSync } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { bic, calinskiHarabasz, silhouette } from "../../../src/scores/index.js";
import { expectSound } from "../../core/metrics/oracle.js";
import { blobs, hasData, matrix, normal, readNumbers } from "../../support/data.js";
import { expectFailure } from "../../support/errors.js";
import { startWorkers } from "../../support/threads.js";
import { expectClose } from "../oracle.js";

const CRITERIA = ["valleys", "bic", "calinski-harabasz", "silhouette", "elbow"];
const auto = (data, options) => clusterSync(data, "auto", { effort: "fast", ...options });

function drawn(rows, columns, cell) {
  const random = new Random(rows + columns);
  return matrix(rows, columns, (row, column) => cell(random, row, column));
}

/** Groups of unit spread on a square grid. */
const grid = (side, rowsEach, spacing) =>
  drawn(
    side * side * rowsEach,
    2,
    (random, row, column) => spacing * (Math.floor(row / side ** column) % side) + normal(random),
  );

/** By numerical integration, which is precise enough here. */
function normalQuantiles(count) {
  const quantiles = [];
  for (let value = -6, mass = 0; quantiles.length < count; value += 1e-4) {
    mass += (1e-4 * Math.exp((-value * value) / 2)) / Math.sqrt(2 * Math.PI);
    if (mass * count > quantiles.length + 0.5) quantiles.push(value);
  }
  return quantiles;
}

describe("the default rule", () => {
  test.skipIf(!hasData).each(["a1", "a3", "hepta", "r15", "s1", "s3", "s4", "tetra", "unbalance"])(
    "finds the true k of %s",
    (name) => {
      const result = auto(readNumbers(`known-k/${name}.txt`));
      expect(result).toMatchObject({ k: new Set(readNumbers(`known-k/${name}.label`).flat()).size, warnings: [] });
    },
  );

  test.each([
    ["a round blob", 1, () => drawn(1000, 2, normal)],
    ["a blob with more columns than rows", 1, () => drawn(80, 300, normal)],
    ["a long blob", 1, () => drawn(600, 5, (random, _, column) => normal(random) * (column ? 1 : 12))],
    ["uniform noise", 1, () => drawn(1000, 2, (random) => random.uniform())],
    ["a blob of rounded values", 1, () => drawn(2000, 1, (random) => Math.round(8 * normal(random)))],
    ["a blob with every row ten times", 1, () => new Array(10).fill(drawn(100, 2, normal)).flat()],
    ["a grid of groups that touch", 36, () => grid(6, 100, 4.2)],
    ["a grid of small groups", 64, () => grid(8, 12, 14)],
    [
      "long parallel groups",
      3,
      () => drawn(900, 2, (random, row, column) => (column ? 10 * (row % 3) + normal(random) : 5 * normal(random))),
    ],
    [
      "unequal groups",
      3,
      () =>
        drawn(900, 3, (random, row) =>
          row < 30 ? 9 + normal(random) / 4 : row < 130 ? normal(random) - 9 : 2 * normal(random),
        ),
    ],
    [
      "groups of groups",
      6,
      () => drawn(360, 2, (random, row, column) => normal(random) + (column ? 9 * (row % 2) : 200 * (row % 3))),
    ],
    ["groups in many dimensions", 12, () => blobs(360, 200, 12, { spread: 0.2 })],
    ["many groups of three rows", 16, () => grid(4, 3, 20)],
    ["groups of a dozen rows that nearly touch", 9, () => grid(3, 12, 6)],
    ["small groups and two far outliers", 6, () => [...grid(2, 15, 12), [1e4, 0], [0, -1e4]]],
    ["a small blob and a far outlier", 1, () => [...drawn(40, 2, normal), [1e4, 0]]],
    ["a small blob with every row three times", 1, () => new Array(3).fill(drawn(40, 2, normal)).flat()],
    ...[24, 36].map((rows) => [
      `${rows} rows in one wide group and two tight ones`,
      3,
      () => drawn(rows, 3, (random, row) => 12 * (row % 3) + normal(random) / (row % 3 ? 10 : 1)),
    ]),
    ["six values", 2, () => [0, 1, 2, 10, 11, 12]],
    ["four rows, one far off", 2, () => [1, 2, 1200, 2].map((value) => [value, value])],
    ["two pairs and a lone value", 3, () => [0, 1, 10, 11, 1000]],
    ["evenly spaced values", 1, () => [1, 2, 3, 4, 5, 6, 7, 8]],
    ["two values", 1, () => [0, 1]],
    ["one value", 1, () => [7, 7, 7]],
    ["ten values in clumps of unequal width", 3, () => [4, 5, 6, 55, 63, 72, 90, 205, 214, 236]],
    ["three pairs", 3, () => [11, 14, 38, 43, 88, 97]],
    ["two near clumps and a far pair", 3, () => [2, 3, 3, 4, 12, 13, 15, 60, 66]],
    ...[2, 50].flatMap((copies) => [
      [`two clumps, each row ${copies} times`, 2, () => new Array(copies).fill([5, 6, 7, 205, 206, 207]).flat()],
      [`four values, each ${copies} times`, 4, () => new Array(copies).fill([1, 5, 12, 20]).flat()],
    ]),
    [
      "two groups, coarsely rounded",
      2,
      () => drawn(400, 1, (random, row) => Math.round(20 * (row % 2) + normal(random) / 2)),
    ],
    ...[1, 3].map((spread) => [
      `a rounded blob of spread ${spread} beside a constant column`,
      1,
      () => drawn(500, 2, (random, _, column) => (column ? 7 : Math.round(spread * normal(random)))),
    ]),
  ])("gives %s k = %i", (_, k, make) => {
    expect(auto(make()).k).toBe(k);
  });

  test.each([1, 1000, 1e-30])("does not always split, at a scale of %d", (scale) => {
    const copies = [0, 50, 90].flatMap((value) => new Array(5).fill(value * scale));
    expect(auto(copies)).toMatchObject({ k: 3, inertia: 0, warnings: [] });
    expect(auto(normalQuantiles(200).map((value) => value * scale)).k).toBe(1);
  });

  test.each([Float64Array, Float32Array])("takes directions that are equal up to rounding as one, in %o", (Type) => {
    const directions = matrix(3, 3, (row, column) => [3, 1, 0][(column + 3 - row) % 3]);
    const multiples = (row) => [0.1, 0.3, 0.7, 1.1, 1.9, 2.3].flatMap((factor) => row.map((value) => factor * value));
    for (const k of [1, 2, 3]) {
      const data = Type.from(directions.slice(0, k).flatMap(multiples));
      expect(auto({ data, shape: [6 * k, 3] }, { metric: "cosine" }).k).toBe(k);
    }
  });

  /** How many of some seeded draws are given this k. */
  const timesRight = (draws, k, make, options) =>
    Array.from({ length: draws }, (_, seed) => auto(make(new Random(seed)), options).k).filter((own) => own === k)
      .length;

  test.each([[[4, 4, 4]], [[30, 3]], [[12]]])("tells groups of %j rows apart in 384 columns", (sizes) => {
    const make = (random) =>
      sizes.flatMap((size) => {
        const [centre] = matrix(1, 384, () => normal(random));
        return matrix(size, 384, (_, column) => centre[column] + normal(random));
      });
    expect(timesRight(5, sizes.length, make, { metric: "cosine" })).toBe(5);
  });

  test("finds unequal groups that nearly touch on nine draws in ten", () => {
    const groups = [
      { centre: [25, 20], spread: [8, 12], size: 23 },
      { centre: [25, 80], spread: [8, 10], size: 22 },
      { centre: [55, 50], spread: [9, 6], size: 80 },
      { centre: [87, 82], spread: [15, 9], size: 40 },
      { centre: [88, 17], spread: [15, 10], size: 35 },
    ];
    const make = (random) =>
      groups.flatMap(({ centre, spread, size }) =>
        matrix(size, 2, (_, column) => Math.round(centre[column] + spread[column] * normal(random))),
      );
    expect(timesRight(30, 5, make)).toBeGreaterThanOrEqual(27);
  });

  test("leaves uniform rows that lie nearly on a line whole on 19 draws in 20", () => {
    const make = (random) =>
      matrix(300, 1, () => random.uniform()).map(([along]) => [along, 2 * along + normal(random) / 100]);
    expect(timesRight(40, 1, make)).toBeGreaterThanOrEqual(38);
  });

  test("reads weights in any unit, as counts or as importance", () => {
    const values = Array.from({ length: 200 }, (_, value) => value);
    const counts = values.map(
      (value) => 1e-6 * (Math.exp(-(((value - 50) / 20) ** 2)) + Math.exp(-(((value - 150) / 20) ** 2))),
    );
    expect(auto(values, { weights: counts }).k).toBe(2);
    const points = grid(2, 100, 12);
    expect(auto(points, { weights: drawn(400, 1, (random) => 1e5 * Math.exp(2 * normal(random))).flat() }).k).toBe(4);
    expect(auto(points, { weights: points.map((_, row) => +(row % 4 > 0)) }).k).toBe(3);
  });
});

describe.each(CRITERIA)("the criterion %s", (criterion) => {
  const points = grid(2, 30, 30);

  test("finds plain groups, and shows its scores", () => {
    const result = auto(points, { criterion });
    expectSound(result, points);
    expect(result).toMatchObject({ k: 4, criterion, warnings: [] });
    expect(result.candidates.slice(0, 8).map(({ k }) => k)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
    const { inertia, score } = result.candidates[3];
    expectClose(inertia, result.inertia);
    const scoreOf = { bic, silhouette, "calinski-harabasz": calinskiHarabasz }[criterion];
    if (scoreOf) expectClose(score, scoreOf(points, result.labels));
  });

  test("keeps to its range, and warns at the edge", () => {
    expect(auto(points, { criterion, maxK: 3 }).k).toBeLessThanOrEqual(3);
    expect(auto(points, { criterion, maxK: 1 })).toMatchObject({
      k: 1,
      warnings: [expect.stringMatching(/largest that maxK/)],
    });
    const { k, candidates } = auto(points, { criterion, minK: 6, maxK: 13 });
    expect(k).toBeGreaterThanOrEqual(6);
    expect(candidates.map((row) => row.k)).toEqual([6, 7, 8, 9, 10, 11, 12, 13]);
  });

  test("copes with very little data", () => {
    for (const data of [[5], [5, 5, 5], [1, 2], [1, 2, 9]])
      expectSound(
        auto(data, { criterion }),
        data.map((value) => [value]),
      );
    expect(auto([5, 5, 9], { criterion, minK: 3 })).toMatchObject({
      k: 2,
      warnings: [expect.stringMatching(/only 2 distinct/)],
    });
  });
});

test("the range widens while the score improves", () => {
  expect(auto(blobs(400, 20, 80, { spread: 0.01 }), { criterion: "calinski-harabasz" }).k).toBe(80);
});

test("a score that rises to the end of the search brings a warning", () => {
  const { k, warnings } = auto(drawn(400, 1, normal), { criterion: "calinski-harabasz" });
  expect(k).toBeGreaterThan(180);
  expect(warnings).toEqual([expect.stringMatching(/the search ended at 200/)]);
});

test.each([
  [{ metric: "manhattan" }, 4],
  [{ metric: "geographic" }, 4],
  [{ minSize: 35 }, 3],
  [{ maxSize: 25 }, 5],
])("it works with %o", (options, k) => {
  const points = grid(2, 30, 30);
  const result = auto(points, options);
  expectSound(result, points, options);
  expect(result.k).toBe(k);
  expect(result.warnings).toHaveLength(k === 4 ? 0 : 1);
});

test("cosine counts directions", () => {
  const points = blobs(400, 96, 7, { spread: 0.2 }).map((point, row) =>
    point.map((value) => (value - 0.5) * (1 + (row % 50))),
  );
  expect(auto(points, { metric: "cosine" }).k).toBe(7);
});

test("large data is sampled, with the same bits on any number of threads", async () => {
  await startWorkers(3);
  const data = { data: Float32Array.from(grid(2, 9000, 9).flat()), shape: [36000, 2] };
  const steps = [];
  const result = await cluster(data, "auto", { threads: 3, effort: "fast", onProgress: (step) => steps.push(step) });
  expect(result).toEqual(auto(data));
  expect(result.k).toBe(4);
  expectClose(result.candidates[3].inertia, result.inertia, 0.02);
  expect(steps.map(({ step }) => step)).toEqual([...steps.keys()]);
  const fractions = steps.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
});

test("a search that is stopped returns the best so far", () => {
  const points = grid(2, 30, 30);
  const controller = new AbortController();
  const onProgress = ({ centroids }) => centroids.length > 5 && controller.abort();
  const result = auto(points, { stopSignal: controller.signal, onProgress });
  expectSound(result, points);
  expect(result).toMatchObject({ k: 4, stoppedBy: "stopSignal" });
  expect(auto(points, { timeLimit: 0, minK: 2 })).toMatchObject({ k: 2, stoppedBy: "timeLimit" });
});

test.each([
  ["auto", { minK: 3, maxK: 2 }, "INVALID_OPTION", /minK must be at most maxK/],
  ["auto", { minK: 7 }, "INVALID_OPTION", /minK must be at most the number of rows, 6/],
  ["auto", { criterion: "gap" }, "INVALID_OPTION", /criterion must be one of/],
  ["auto", { metric: () => 0 }, "INVALID_OPTION", /k must be a number when metric is a function/],
  ["auto", { maxSize: 2, maxK: 2 }, "INFEASIBLE", /maxSize needs k to be at least 3, and maxK allows at most 2/],
  [2, { maxK: 4 }, "INVALID_OPTION", /maxK applies only when k is "auto"/],
])("k %s with %o is refused", (k, options, code, message) =>
  expectFailure(() => cluster([1, 2, 3, 4, 5, 6], k, options), code, message),
);
