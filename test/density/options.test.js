import { describe, expect, test } from "vitest";
import { dbscan, dbscanSync, hdbscan, hdbscanSync } from "../../src/index.js";
import { blobs, matrix } from "../support/data.js";
import { expectFailure } from "../support/errors.js";
import { startWorkers } from "../support/threads.js";

const withEpsilon = (method) => (data, options) => method(data, { epsilon: 0.4, ...options });
const small = blobs(60, 2, 3, { spread: 0.01 });

describe.each([
  ["hdbscan", hdbscan, hdbscanSync],
  ["dbscan", withEpsilon(dbscan), withEpsilon(dbscanSync)],
])("%s", (name, method, methodSync) => {
  test.each([
    [{ minSamples: 0 }, /minSamples must be a whole number from 1; received 0/],
    [{ metric: () => 0 }, /metric must be one of/],
    [{ minSize: 1 }, new RegExp(`${name} has no option "minSize"`)],
  ])("refuses the options %o", (options, message) =>
    expectFailure(() => method(small, options), "INVALID_OPTION", message),
  );

  test("names the place of bad data", async () => {
    await expectFailure(() => method([]), "INVALID_INPUT", /at least one row/);
    await expectFailure(() => method([...small, [0, NaN]]), "INVALID_INPUT", /row 60/);
    await expectFailure(() => method([...small, [0, 0]], { metric: "cosine" }), "INVALID_INPUT", /row 60/);
    await expectFailure(() => method([1e-200, 2e-200]), "INVALID_INPUT", /Rescale/);
  });

  test("says why every row is noise", () => {
    for (const result of [methodSync([[1, 2]]), methodSync(small, { minSamples: 2 ** 40 })]) {
      expect(result).toMatchObject({ k: 0, sizes: [], stoppedBy: "converged" });
      expect(new Set(result.labels)).toEqual(new Set([-1]));
      expect(result.warnings).toEqual([expect.stringMatching(/^every row is noise: .*minSamples/)]);
    }
  });

  describe.each([blobs(20_000, 2, 5), blobs(1500, 30, 5)].map((data) => [data[0].length, data]))(
    "in %i dimensions",
    (_, data) => {
      test("reports rising progress that ends at 1", async () => {
        const reports = [];
        await method(data, { onProgress: (progress) => reports.push(progress) });
        const fractions = reports.map(({ fraction }) => fraction);
        expect(reports.length).toBeGreaterThan(5);
        expect(reports.map(({ step }) => step)).toEqual([...reports.keys()]);
        expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
        expect(fractions.at(-1)).toBe(1);
      });

      test("ends early with all noise, or is cancelled, and the next call is unharmed", async () => {
        await startWorkers(3);
        const midway = (option) => {
          const controller = new AbortController();
          const onProgress = ({ fraction }) => fraction > 0.2 && controller.abort(new Error("enough"));
          return method(data, { [option]: controller.signal, onProgress, threads: 3 });
        };
        const stopped = await midway("stopSignal");
        expect(stopped).toMatchObject({
          k: 0,
          stoppedBy: "stopSignal",
          warnings: [expect.stringMatching(/stopSignal/)],
        });
        expect(stopped.labels).toEqual(new Int32Array(data.length).fill(-1));
        expect(methodSync(data, { timeLimit: 0 })).toMatchObject({ k: 0, stoppedBy: "timeLimit" });
        await expect(midway("signal")).rejects.toThrow("enough");
        expect(await method(data, { threads: 3 })).toEqual(methodSync(data));
      });
    },
  );
});

test("dbscan needs an epsilon, and hdbscan clusters of two rows", async () => {
  await expectFailure(() => dbscan(small), "INVALID_OPTION", /epsilon must be a number from 0; received undefined/);
  await expectFailure(() => dbscan(small, { epsilon: NaN }), "INVALID_OPTION", /epsilon must be/);
  await expectFailure(
    () => hdbscan(small, { minClusterSize: 1 }),
    "INVALID_OPTION",
    /minClusterSize must be a whole number from 2/,
  );
});

test("copies of one row are a cluster for dbscan, and never split for hdbscan", () => {
  const copies = matrix(50, 3, () => 7);
  expect(dbscanSync(copies, { epsilon: 0 }).sizes).toEqual([50]);
  expect(hdbscanSync(copies)).toMatchObject({ k: 0, warnings: [expect.stringMatching(/never splits/)] });
  const { sizes, strength } = hdbscanSync([...copies, ...matrix(20, 3, () => 8)]);
  expect([sizes, new Set(strength)]).toEqual([[50, 20], new Set([1])]);
});
