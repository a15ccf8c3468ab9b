import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { discoverSync, kmeansSync, parseModel, predict, serializeModel } from "../../src/index.js";
import { blobs } from "../support/data.js";
import { expectFailure } from "../support/errors.js";

const VERSION_1 = readFileSync(new URL("fixtures/version-1.json", import.meta.url), "utf8").trim();
const changed = (fields) => JSON.stringify({ ...JSON.parse(VERSION_1), ...fields });

test("a version 1 file labels raw data through its scaling, and is written back as it was", () => {
  const model = parseModel(VERSION_1);
  expect(model.columns).toEqual(["age", "income"]);
  const data = { data: Int32Array.of(25, 40000, 60, 60000, 41, 90000), shape: [3, 2] };
  expect(Array.from(predict(model, data))).toEqual([0, 1, 0]);
  expect(serializeModel(model)).toBe(VERSION_1);
  expect(parseModel(`\uFEFF${VERSION_1}`)).toEqual(model);
});

test.each(["euclidean", "cosine", "geographic"])("a %s result survives the round trip to the bit", (metric) => {
  const data = blobs(200, 2, 5);
  const result = kmeansSync(data, 5, { metric });
  const model = parseModel(serializeModel(result));
  expect(model).toEqual({ metric, centroids: result.centroids });
  expect(predict(model, data)).toEqual(result.labels);
});

test.each([
  [VERSION_1.slice(0, -9), /damaged, or is not JSON/],
  ["null", /model.format must be "partita-model"/],
  [JSON.parse(VERSION_1), /must be given as a string/],
  [changed({ version: 4, extra: true }), /version 4, newer than/],
  [changed({ version: "1" }), /model.version must be 1/],
  [changed({ scale: {} }), /unknown field, "scale"/],
  [changed({ metric: undefined }), /model.metric must be one of/],
  [changed({ centroids: [[0, 0]] }), /model.k must be the number of centroids, 1/],
  [changed({ centroids: [1, 2] }), /a list of rows/],
  [changed({ centroids: [[0, 0], [1]] }), /row 1, column 1 is missing/],
  [
    changed({
      centroids: [
        [0, null],
        [1, 1],
      ],
    }),
    /row 0, column 1 must be a number/,
  ],
  [VERSION_1.replace("0.25", "1e999"), /row 0, column 1 must be a finite number/],
  [changed({ columns: ["age"] }), /model.columns must have an entry for each of the 2 columns/],
  [changed({ scaling: { means: [0, 0], deviations: [1, 1], log: true } }), /unknown field, "log"/],
  [changed({ scaling: null }), /model.scaling.means/],
  [changed({ scaling: { means: [0, 0], deviations: [1, 0] } }), /deviations: column 1 must be a finite number above 0/],
])("a damaged file is refused: %#", (text, message) => expectFailure(() => parseModel(text), "INVALID_INPUT", message));

test("a model that could not be read back is not written", async () => {
  await expectFailure(() => serializeModel({ centroids: [[1]], metric: () => 0 }), "INVALID_INPUT", /is a function/);
  await expectFailure(() => serializeModel({ centroids: [[NaN]] }), "INVALID_INPUT", /row 0, column 0/);
});

test("a saved model that did not go through parseModel is refused with the remedy", async () => {
  const text = serializeModel(discoverSync([1, 2, 3, 11, 12, 13]));
  for (const model of [text, JSON.parse(text)]) {
    await expectFailure(() => predict(model, [4]), "INVALID_INPUT", /Read a saved model with parseModel/);
  }
});
