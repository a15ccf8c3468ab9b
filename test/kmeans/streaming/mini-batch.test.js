import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { kmeansSync, MiniBatchKMeans } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { blobs, hasData, matrix, readNumbers } from "../../support/data.js";
import { expectFailure } from "../../support/errors.js";
import { expectClose } from "../oracle.js";

function streamed(data, k, batchRows, { passes = 1, afterBatch, ...options } = {}) {
  const stream = new MiniBatchKMeans(k, options);
  for (let pass = 0; pass < passes; pass++) {
    for (let row = 0; row < data.length; row += batchRows) {
      stream.update(data.slice(row, row + batchRows));
      afterBatch?.(stream);
    }
  }
  return stream.model();
}

/** A model's inertia over that of `kmeans`. */
function excess(data, { centroids, metric }) {
  const k = centroids.length;
  return (
    kmeansSync(data, k, { init: centroids, maxIterations: 0, metric }).inertia / kmeansSync(data, k, { metric }).inertia
  );
}

test.skipIf(!hasData)("three passes over shuffled birch1 end within 5% of kmeans", () => {
  const random = new Random(1);
  const keyed = readNumbers("speed/birch1.txt").map((row) => [random.uniform(), row]);
  const data = keyed.sort((a, b) => a[0] - b[0]).map(([, row]) => row);
  expect(excess(data, streamed(data, 100, 1000, { passes: 3 }))).toBeLessThan(1.05);
});

test.each(["euclidean", "cosine", "geographic"])("one %s pass comes near kmeans", (metric) => {
  const data = blobs(8000, metric === "geographic" ? 2 : 6, 9, { spread: 0.02 });
  expect(excess(data, streamed(data, 9, 500, { metric }))).toBeLessThan(1.05);
});

test("groups that arrive one after another are all found", () => {
  const mixed = blobs(24000, 4, 12, { spread: 0.02 });
  const data = Array.from({ length: 12 }, (_, group) => mixed.filter((_, row) => row % 12 === group)).flat();
  expect(excess(data, streamed(data, 12, 500))).toBeLessThan(1.05);
});

test("a sorted stream ends near the centres of all its rows", () => {
  const data = Array.from({ length: 100000 }, (_, row) => row);
  const centres = streamed(data, 3, 1000).centroids.flat();
  for (const [at, centre] of centres.sort((a, b) => a - b).entries()) {
    expect(Math.abs(centre - [16667, 50000, 83333][at])).toBeLessThan(1000);
  }
});

test("no batch stays in memory", () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const held = () => {
    collect();
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  // One row of each 1.6 MB batch has weight, so all of them wait in the same block.
  const batch = { data: new Float64Array(200000), shape: [2000, 100] };
  const weights = new Float64Array(2000).fill(1, 0, 1);
  const stream = new MiniBatchKMeans(1).update(batch, weights);
  const before = held();
  for (let round = 0; round < 50; round++) stream.update(batch, weights);
  expect(held() - before).toBeLessThan(10e6);
  expect(stream.model().centroids).toHaveLength(1);
});

test.each([
  [[1, 2], 1e139, /weights must total less than/],
  [[1e139, 2], 1e100, /squared distances must stay in the range/],
])(
  "a batch that no later step could hold is refused, and the model is unharmed: %#",
  async (values, weight, message) => {
    const data = blobs(3000, 1, 2).flat();
    const stream = new MiniBatchKMeans(2).update(data.slice(0, 1500));
    const bad = Array.from({ length: 2000 }, (_, row) => values[row % 2]);
    await expectFailure(() => stream.update(bad, new Array(2000).fill(weight)), "INVALID_INPUT", message);
    expect(stream.update(data.slice(1500)).model()).toEqual(streamed(data, 2, 1500));
  },
);

test("neither the batch size nor a look at the model changes the result", () => {
  const data = blobs(2500, 3, 6);
  const whole = streamed(data, 6, 2500);
  expect(streamed(data, 6, 1)).toEqual(whole);
  expect(streamed(data, 6, 700, { afterBatch: (stream) => stream.model().centroids[0].fill(9) })).toEqual(whole);
});

test("a single centre is the weighted mean of everything", () => {
  const stream = new MiniBatchKMeans(1).update(new Float32Array(3000).fill(1)).update([5, 1e6], [1000, 0]);
  expectClose(stream.model().centroids[0][0], 2);
});

test.each(["cosine", "geographic"])("a single %s centre is that of everything at once", (metric) => {
  const data = [...blobs(1500, 2, 4), ...blobs(1500, 2, 1)].map((row) => row.map((value) => 120 * value - 60));
  const [centre] = kmeansSync(data, 1, { metric }).centroids;
  for (const [at, value] of streamed(data, 1, 500, { metric }).centroids[0].entries()) expectClose(value, centre[at]);
});

test("directions that cancel out leave a centre that later rows can move", () => {
  const data = [...matrix(1024, 2, (row, column) => column * (-1) ** row), [5, 0]];
  const [[x, y]] = streamed(data, 1, 1024, { metric: "cosine" }).centroids;
  expectClose(x, 1);
  expect(y).toBeCloseTo(0, 12);
});

test("a batch may have no weight at all", async () => {
  const stream = new MiniBatchKMeans(1).update([9], [0]);
  await expectFailure(() => stream.model(), "INVALID_INPUT", /one row of positive weight/);
  expect(stream.update([1, 3]).update([7, 8], [0, 0]).model().centroids).toEqual([[2]]);
  await expectFailure(() => stream.update([NaN], [0]), "INVALID_INPUT", /batch: row 0/);
});

test("it has fewer centres until k distinct rows have come", () => {
  const stream = new MiniBatchKMeans(3).update([]).update(new Array(2000).fill(4));
  expect(stream.model().centroids).toEqual([[4]]);
  expect(stream.update([7, 9]).model().centroids).toEqual([[4], [7], [9]]);
});

test("a batch is read at the call, and a bad one changes nothing", async () => {
  const batch = Float64Array.of(1, 3);
  const stream = new MiniBatchKMeans(1).update(batch);
  batch.fill(100);
  await expectFailure(() => stream.update([8, NaN]), "INVALID_INPUT", /batch: row 1, column 0/);
  await expectFailure(() => stream.update([[8, 9]]), "INVALID_INPUT", /columns of earlier batches; received 2/);
  expect(stream.model().centroids).toEqual([[2]]);
});

test("misuse is an error", async () => {
  await expectFailure(() => new MiniBatchKMeans(0), "INVALID_OPTION", /k must be/);
  await expectFailure(() => new MiniBatchKMeans(2, { metric: "manhattan" }), "INVALID_OPTION", /metric must be/);
  await expectFailure(() => new MiniBatchKMeans(2, { maxSize: 3 }), "INVALID_OPTION", /no option "maxSize"/);
  await expectFailure(() => new MiniBatchKMeans(2).model(), "INVALID_INPUT", /call update first/);
});
