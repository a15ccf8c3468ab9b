import { expect, test } from "vitest";
import { hungarianClustering, hungarianClusteringSync } from "../../src/index.js";
import { blobs, matrix } from "../support/data.js";
import { expectFailure } from "../support/errors.js";
import { startWorkers } from "../support/threads.js";
import { denseLevels } from "./oracle.js";

const points = blobs(2000, 2, 5, { spread: 0.02 });
const asArrays = ({ levels }) => levels.map((level) => [...level]);

test("any number of threads gives the same result, ties included", async () => {
  await startWorkers(3);
  const grid = matrix(4900, 2, (row, axis) => (axis ? row % 70 : Math.floor(row / 70)));
  let mostThreads = 0;
  const onProgress = ({ threads }) => {
    mostThreads = Math.max(mostThreads, threads);
  };
  for (const data of [grid, blobs(800, 40, 4)]) {
    const expected = hungarianClusteringSync(data);
    for (const threads of [1, 2, 3]) expect(await hungarianClustering(data, { threads, onProgress })).toEqual(expected);
  }
  expect(mostThreads).toBeGreaterThan(1);
});

test("the data is read at the call, in any form, and never changed", async () => {
  const data = Float32Array.from(points.flat());
  const nested = points.map((point) => Object.freeze(point.map(Math.fround)));
  const pending = hungarianClustering({ data, shape: [2000, 2] });
  data.fill(0);
  expect(await pending).toEqual(hungarianClusteringSync(nested, { seed: 5 }));
});

test("cosine clusters directions", () => {
  const vectors = blobs(120, 6, 3).map((point, row) => point.map((value) => value * (1 + row)));
  const directions = vectors.map((vector) => vector.map((value) => value / Math.hypot(...vector)));
  expect(asArrays(hungarianClusteringSync(vectors, { metric: "cosine" }))).toEqual(denseLevels(directions, 7));
});

test("geographic keeps a cluster across the 180th meridian together", () => {
  const places = blobs(120, 2, 1).map(([x, y], row, [[firstX]]) => {
    const east = x - firstX;
    return [row % 2 ? east : east - 180 * Math.sign(east || 1), y];
  });
  expect(hungarianClusteringSync(places, { metric: "geographic" }).sizes).toEqual([60, 60]);
  expect(hungarianClusteringSync(places).k).toBe(3);
});

test("onProgress sees each level, and cannot harm the result", () => {
  const seen = [];
  const onProgress = (progress) => {
    seen.push(structuredClone(progress));
    progress.labels.fill(-1);
  };
  const { levels } = hungarianClusteringSync(points, { onProgress });
  expect(seen).toMatchObject(levels.map((labels, step) => ({ step, labels, k: new Set(labels).size })));
  const fractions = [0, ...seen.map(({ fraction }) => fraction), 1];
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
});

test.each([hungarianClustering, hungarianClusteringSync])("stopSignal gives the last finished round", async (run) => {
  const stop = new AbortController();
  const onProgress = ({ step }) => step === 2 && stop.abort();
  const result = await run(points, { stopSignal: stop.signal, onProgress });
  const levels = hungarianClusteringSync(points).levels.slice(0, 3);
  expect(result).toMatchObject({ levels, labels: levels[2], stoppedBy: "stopSignal" });
});

test("a timeLimit before the first round leaves each distinct point alone", async () => {
  expect(await hungarianClustering([5, 1, 5, 2], { timeLimit: 0 })).toEqual({
    k: 3,
    labels: Int32Array.of(0, 1, 0, 2),
    sizes: [2, 1, 1],
    levels: [],
    stoppedBy: "timeLimit",
  });
});

test("stopSignal and signal act in the middle of a search, and the next call works", async () => {
  await startWorkers(2);
  const slow = blobs(12_000, 48, 1);
  const expected = hungarianClusteringSync(points);
  const stopped = await hungarianClustering(slow, { stopSignal: AbortSignal.timeout(100), threads: 2 });
  expect(stopped).toMatchObject({ k: 12_000, stoppedBy: "stopSignal" });
  const signal = AbortSignal.timeout(100);
  await expect(hungarianClustering(slow, { signal, threads: 2 })).rejects.toMatchObject({ name: "TimeoutError" });
  expect(await hungarianClustering(points, { threads: 2 })).toEqual(expected);
});

test.each([
  [{ neighbors: -1 }, /neighbors must be a whole number from 0; received -1/],
  [{ neighbors: 2.5 }, /neighbors must be/],
  [{ metric: "manhattan" }, /metric must be one of/],
  [{ weights: [1, 1] }, /has no option "weights"/],
  [{ minSize: 1 }, /has no option "minSize"/],
  [{ maxSize: 1 }, /has no option "maxSize"/],
  [3, /options must be an object/],
])("rejects the options %o", async (options, message) => {
  await expectFailure(() => hungarianClusteringSync([1, 2], options), "INVALID_OPTION", message);
  await expect(hungarianClustering([1, 2], options)).rejects.toThrow(message);
});

test.each([
  [[], /at least one row/],
  [[1, NaN], /row 1/],
  [[-1e200, 0, 1e200], /range/],
  [[1e-200, 0, 3e-200], /range/],
])("rejects the data %o", async (data, message) => {
  await expectFailure(() => hungarianClustering(data), "INVALID_INPUT", message);
});
