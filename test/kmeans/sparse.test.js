import { describe, expect, test } from "vitest";
import * as partita from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { silhouette } from "../../src/scores/index.js";
import { matrix, toSparse } from "../support/data.js";
import { expectFailure } from "../support/errors.js";
import { startWorkers } from "../support/threads.js";
import { expectClose, expectCoherent, lloyd } from "./oracle.js";

const { cluster, clusterSync, kmeans, kmeansSync, predict } = partita;

/** Rows of a few topics, each of which favours its own columns. */
function texts(count, columns, seed = 1, value = (random) => random.uniform()) {
  const random = new Random(seed);
  return matrix(count, columns, (row, column) =>
    column === row % columns || random.uniform() < (column % 5 === row % 5 ? 0.3 : 0.03) ? value(random) : 0,
  );
}

const SHAPES = {
  plain: (rows) => rows,
  signed: (rows) => rows.map((row, at) => row.map((value) => (at % 3 && value ? -value : value))),
  "empty rows": (rows) => rows.map((row, at) => (at % 7 === 6 && at > 40 ? row.map(() => 0) : row)),
  "a column of timestamps": (rows) => rows.map((row) => [...row, 2 ** 31]),
  tiny: (rows) => rows.map((row) => row.map((value) => value * 1e-120)),
  huge: (rows) => rows.map((row) => row.map((value) => value * 1e120)),
  "one far outlier": (rows) => rows.map((row, at) => (at ? row : row.map((value) => value * 1e60))),
};

test.each(Object.keys(SHAPES))("from given centres it is plain Lloyd: %s", (shape) => {
  let compared = 0;
  for (const k of [1, 3, 4, 15, 16, 17, 33]) {
    const points = SHAPES[shape](texts(150 + k, 37 + k, k));
    const weights = k % 2 ? undefined : points.map((_, row) => (row < k ? 1 : row % 4));
    const init = points.slice(0, k);
    const result = kmeansSync(toSparse(points), k, { init, weights, maxIterations: 20 });
    const expected = lloyd(points, init, 20, weights);
    expect(predict(result, toSparse(points))).toEqual(result.labels);
    if (!expected) continue;
    compared++;
    expect(Array.from(result.labels)).toEqual(expected.labels);
    expect(result.centroids).toEqual(expected.centres);
    expect(result.iterations).toBe(expected.iterations);
    expectClose(result.inertia, expected.inertia);
  }
  expect(compared).toBeGreaterThan(4);
});

test("cosine, tolerance and empty clusters go as they do for dense points", () => {
  const points = texts(200, 60);
  // A row that shared no column with any centre would be at the same angle from all, and rounding would decide.
  const init = points.slice(0, 6).map((row) => row.map((value) => value + 0.01));
  for (const options of [{ metric: "cosine", init }, { tolerance: 0.5, init }, { init: init.with(2, init[1]) }]) {
    const [sparse, dense] = [toSparse(points), points].map((data) => kmeansSync(data, 6, options));
    expect([sparse.labels, sparse.stoppedBy, sparse.iterations]).toEqual([
      dense.labels,
      dense.stoppedBy,
      dense.iterations,
    ]);
    expectClose(sparse.inertia, dense.inertia);
  }
});

test.each(["k-means++", "random", "farthest"])("a start by %s gives clusters in the order of their rows", (init) => {
  const points = texts(120, 30);
  for (const maxIterations of [0, 1, 300]) {
    const result = kmeansSync(toSparse(points), 9, { init, maxIterations, restarts: 3 });
    expectCoherent(result, points);
    expect([...new Set(result.labels)]).toEqual([...result.sizes.keys()]);
    expect(result.inertia).toBeLessThanOrEqual(kmeansSync(toSparse(points), 9, { init, maxIterations }).inertia);
  }
});

test.each(["euclidean", "cosine"])("%s labels agree with predict among many ties", (metric) => {
  for (let seed = 0; seed < 20; seed++) {
    const points = toSparse(texts(40, 12, seed, () => 1));
    const result = kmeansSync(points, 7, { metric, seed, maxIterations: seed % 3 });
    expect(predict(result, points)).toEqual(result.labels);
    expect([...new Set(result.labels)]).toEqual([0, 1, 2, 3, 4, 5, 6]);
  }
});

test("k-means++ finds small distant groups", () => {
  const points = matrix(300, 10, (row, column) => (column === 0 ? row / 300 : row === column ? 50 : 0));
  expect(kmeansSync(toSparse(points), 10, { maxIterations: 0 }).sizes).toEqual([291, ...new Array(9).fill(1)]);
});

test.each(["euclidean", "cosine"])("cluster betters kmeans, with the same bits on any threads: %s", async (metric) => {
  await startWorkers(3);
  const points = toSparse(texts(1200, 300));
  const steps = [];
  const options = { metric, effort: "fast" };
  const result = await cluster(points, 20, { ...options, threads: 3, onProgress: (step) => steps.push(step) });
  expect(result).toEqual(clusterSync(points, 20, options));
  expect(result.inertia).toBeLessThan(kmeansSync(points, 20, { metric }).inertia);
  expect(predict(result, points)).toEqual(result.labels);
  expectClose(steps.at(-1).objective, result.inertia);
  const fractions = steps.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((first, second) => first - second));
});

test("a draft, and a call that is stopped, are coherent", () => {
  const points = texts(300, 50);
  expectCoherent(clusterSync(toSparse(points), 8, { effort: "draft" }), points);
  for (const run of [kmeansSync, clusterSync]) {
    const result = run(toSparse(points), 8, { timeLimit: 0 });
    expect(result.stoppedBy).toBe("timeLimit");
    expectCoherent(result, points);
  }
});

test.each([kmeansSync, clusterSync])("too few distinct rows give fewer clusters: %#", (run) => {
  const points = matrix(9, 4, (row, column) => (row % 3 === column && column ? 0.1 : 0));
  const result = run(toSparse(points), 5);
  expect(result).toMatchObject({ k: 3, inertia: 0, sizes: [3, 3, 3], centroids: points.slice(0, 3) });
  expect(result.warnings[0]).toMatch(/only 3 distinct points/);
  expect(run({ shape: [3, 2], data: [], indices: [], indptr: [0, 0, 0, 0] }, 2).centroids).toEqual([[0, 0]]);
});

test("directions that cancel out keep their centre", () => {
  const result = kmeansSync({ shape: [2, 2], data: [3, -1], indices: [1, 1], indptr: [0, 1, 2] }, 1, {
    metric: "cosine",
  });
  expect([result.inertia, Math.abs(result.centroids[0][1])]).toEqual([2, 1]);
});

test("columns may be out of order or repeated, in any type of array, and the input is read at once", async () => {
  const points = {
    shape: [2, 3],
    data: Float32Array.of(5, 1, 2, 0, 4, -4),
    indices: BigInt64Array.of(2n, 0n, 2n, 1n, 0n, 0n),
    indptr: Uint8Array.of(0, 3, 6),
  };
  const pending = kmeans(points, 2);
  expect(Array.from(points.indices, Number)).toEqual([2, 0, 2, 1, 0, 0]);
  points.data.fill(9);
  expect((await pending).centroids.flat()).toEqual([1, 0, 7, 0, 0, 0]);
});

test("memory follows the entries and the centres", () => {
  // As dense rows these would take 160 GB.
  const rows = Array.from({ length: 100000 }, (_, row) => row);
  const indices = rows.map((row) => (row % 2) * 199999);
  const points = { shape: [100000, 200000], data: rows.map(() => 1), indices, indptr: [...rows, 100000] };
  expect(kmeansSync(points, 2).sizes).toEqual([50000, 50000]);
});

describe("errors", () => {
  const good = { shape: [2, 3], data: [1, 2, 3], indices: [0, 2, 1], indptr: [0, 2, 3] };
  const model = { centroids: [[0, 1, 0]] };

  test.each([
    [{ indices: [0, 3, 1] }, /data.indices: entry 1, in row 0, must be a whole number from 0 to 2; received 3/],
    [{ indices: [0, 2, -1] }, /entry 2, in row 1, .* received -1/],
    [{ indices: [0, 0.5, 1] }, /entry 1, in row 0, .* received 0.5/],
    [{ indices: [0, Number.NaN, 1] }, /entry 1, in row 0, .* received NaN/],
    [{ indices: [0, "2", 1] }, /data.indices: .* must be a number/],
    [{ indices: [0, 2] }, /data.indices must be a flat list of 3 numbers, as indptr says; received 2/],
    [{ indices: undefined }, /data.indices must be/],
    [{ indptr: [0, 3] }, /data.indptr must be a flat list of 3 numbers, one more than the rows; received 2/],
    [{ indptr: [1, 2, 3] }, /data.indptr must .* start at 0 and never fall; at 0 it has 1/],
    [{ indptr: [0, 4, 3] }, /at 2 it has 3/],
    [{ indptr: [0, 1.5, 3] }, /at 1 it has 1.5/],
    [{ indptr: [0, 2, 1e12] }, /data.data must be a flat list of 1000000000000 numbers/],
    [{ data: [1, Number.NaN, 3] }, /data: row 0, column 2 must be a finite number; received NaN/],
    [{ data: [1, 2, 1e200] }, /data: row 1, column 1 must be in the range/],
    [{ shape: [2] }, /data.shape must give rows and at least one column/],
    [{ shape: undefined }, /data.shape must be whole numbers/],
    [{ format: "csc" }, /data.format must be "csr"; received "csc"/],
  ])("a malformed matrix names the place: %o", async (change, message) => {
    await expectFailure(() => kmeans({ ...good, ...change }, 1), "INVALID_INPUT", message);
    await expectFailure(() => predict(model, { ...good, ...change }), "INVALID_INPUT", message);
  });

  test.each([
    [() => cluster(good, "auto"), "INVALID_OPTION", /k must be a whole number .* for sparse points; received "auto"/],
    [() => kmeans(good, 1, { metric: "manhattan" }), "INVALID_OPTION", /"euclidean" or "cosine" for sparse points/],
    [() => cluster(good, 2, { maxSize: 1 }), "INVALID_OPTION", /maxSize does not go with sparse points/],
    [
      () => kmeans({ ...good, data: [1, 2, 0] }, 1, { metric: "cosine" }),
      "INVALID_INPUT",
      /row 1 must have a direction/,
    ],
    [() => kmeans({ ...good, shape: [2, 2 ** 40] }, 1), "TOO_LARGE", /memory/],
    [() => kmeans({ ...good, shape: [2, 4e8] }, 1), "TOO_LARGE", /memory/],
    [() => predict({ centroids: [[1, 2]] }, good), "INVALID_INPUT", /the model's 2 columns; received 3/],
    [
      () => predict({ ...model, scaling: { means: [0, 0, 0], deviations: [1, 1, 1] } }, good),
      "INVALID_INPUT",
      /scaling/,
    ],
  ])("what sparse points cannot do is refused: %#", (call, code, message) => expectFailure(call, code, message));

  test.each([
    () => partita.hgMeans(good, 1),
    () => partita.hungarianClustering(good),
    () => partita.hdbscan(good),
    () => partita.discover(good),
    () => partita.assign(good),
    () => new partita.MiniBatchKMeans(1).update(good),
    () => silhouette(good, [0, 1]),
    () => kmeans(good, 2, { init: good }),
  ])("other functions say which take them: %#", (call) =>
    expectFailure(call, "INVALID_INPUT", /must be dense here; only the points of kmeans, cluster and predict/),
  );

  test("no rows get no labels", () => {
    expect(predict(model, { shape: [0, 3], data: [], indices: [], indptr: [0] })).toHaveLength(0);
  });
});
