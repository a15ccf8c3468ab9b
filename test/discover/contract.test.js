// What holds for every result of `discover`, whatever groups it finds.
import { describe, expect, test } from "vitest";
import { discover, discoverSync, parseModel, predict, serializeModel } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { adjustedRandIndex } from "../../src/scores/index.js";
import { blobs, matrix, normal } from "../support/data.js";
import { expectFailure } from "../support/errors.js";
import { startWorkers } from "../support/threads.js";

const touching = blobs(500, 2, 6, { spread: 0.07 });
const SETS = {
  "touching groups": [touching, {}],
  "rounded values": [touching.map((row) => row.map((value) => Math.round(30 * value + 10))), {}],
  "Manhattan distance": [blobs(300, 4, 3), { metric: "manhattan" }],
  "a few groups in many columns": [blobs(300, 60, 3, { spread: 0.3 }), {}],
  "many groups in many columns": [blobs(1200, 150, 40, { spread: 0.3 }), {}],
  directions: [blobs(900, 40, 30, { spread: 0.15 }), { metric: "cosine" }],
  "given k": [touching, { k: 9 }],
  noise: [[...touching, [5, 5], [-4, 3]], { noise: true }],
};

function shuffled(count) {
  const random = new Random(7);
  const keys = Array.from({ length: count }, () => random.uniform());
  return [...keys.keys()].sort((left, right) => keys[left] - keys[right]);
}

function expectWellFormed({ k, labels, sizes }, count) {
  expect(labels).toHaveLength(count);
  expect([...new Set(labels)].filter((label) => label >= 0)).toEqual([...Array(k).keys()]);
  if (sizes) expect(sizes).toEqual(sizes.map((_, group) => labels.filter((label) => label === group).length));
}

const expectSameGroups = (left, right) =>
  expect(adjustedRandIndex(...[left, right].map((labels) => Array.from(labels, (label) => label + 1)))).toBe(1);

describe.each(Object.entries(SETS))("%s", (_, [data, options]) => {
  const found = discoverSync(data, options);

  test("the result is consistent", () => {
    expect(found.k).toBeGreaterThan(1);
    for (const grouping of [found, ...found.levels]) expectWellFormed(grouping, data.length);
    expect(found.strength.every((value) => value >= 0 && value <= 1)).toBe(true);
    expect(found.clusters.map(({ size }) => size)).toEqual(found.sizes);
    const counts = found.levels.map(({ k }) => k);
    expect(counts).toEqual([...new Set(counts)].filter((k) => k !== found.k).sort((left, right) => left - right));
  });

  test.skipIf(options.k || options.noise)("a level's k gives that level", () => {
    for (const { k, labels } of [found, ...found.levels])
      expect(discoverSync(data, { ...options, k }).labels).toEqual(labels);
  });

  test("the order of the rows does not matter", () => {
    const order = shuffled(data.length);
    const { labels } = discoverSync(
      order.map((row) => data[row]),
      options,
    );
    expectSameGroups(
      labels,
      order.map((row) => found.labels[row]),
    );
  });

  test.each([1e-9, 2.54, 1e12])("nor does a unit of %d", (unit) => {
    const { labels } = discoverSync(
      data.map((row) => row.map((value) => value * unit)),
      options,
    );
    expect(labels).toEqual(found.labels);
  });

  test("nor the number of threads", async () => {
    await startWorkers(3);
    expect(await discover(data, { ...options, threads: 3 })).toEqual(found);
  });

  test("predict gives the fitted rows their labels, from a saved model too", () => {
    expect(predict(found, data)).toEqual(found.labels);
    const saved = parseModel(serializeModel(found));
    expect(saved).toEqual({ k: found.k, classifier: found.classifier, clusters: found.clusters });
    expect(predict(saved, data)).toEqual(found.labels);
  });
});

test.each([1, 2, 7, 60, 150])("k %i gives so many groups", (k) => {
  for (const data of [touching.slice(0, 150), blobs(150, 40, 30, { spread: 0.2 })]) {
    const found = discoverSync(data, { k });
    expect(found.k).toBe(k);
    expect(found.structure === "none").toBe(k === 1);
  }
});

test("a k beyond the distinct rows gives those, and says so", () => {
  expect(discoverSync([1, 1, 5, 5, 9], { k: 4 })).toMatchObject({
    sizes: [2, 2, 1],
    warnings: [expect.stringMatching(/found 3 of the 4 groups.*distinct rows/)],
  });
  expect(discoverSync([1, 1, 5, 5, 9, 9, 20, 20], { k: 5 }).sizes).toEqual([2, 2, 2, 2]);
});

test("minSize joins smaller groups to their neighbours", () => {
  const random = new Random(3);
  const data = matrix(420, 2, (row, column) => (column ? 0 : row < 20 ? 45 : 30 * (row % 2)) + normal(random));
  expect(discoverSync(data).sizes).toEqual([20, 200, 200]);
  expect(discoverSync(data, { minSize: 21 }).sizes).toEqual([220, 200]);
});

test("noise marks rows far from every group, fitted or new, and few others", () => {
  const data = [...blobs(600, 2, 3, { spread: 0.02 }), [5, 5], [-4, 3]];
  const found = discoverSync(data, { noise: true });
  expect([...found.labels.slice(-2), ...found.strength.slice(-2)]).toEqual([-1, -1, 0, 0]);
  expect(found.labels.filter((label) => label < 0).length).toBeLessThan(0.05 * data.length);
  expect([...predict(found, [[9, -9], data[found.clusters[1].typicalRows[0]]])]).toEqual([-1, 1]);
  expect(discoverSync(data).labels).not.toContain(-1);
});

test("strength falls from the heart of a group to its edge", () => {
  const random = new Random(5);
  const data = matrix(800, 2, () => normal(random));
  const { strength } = discoverSync(data);
  const within = (low, high) =>
    strength.filter((_, row) => Math.hypot(...data[row]) > low && Math.hypot(...data[row]) < high);
  expect(Math.min(...within(0, 0.5))).toBeGreaterThan(Math.max(...within(2.5, Infinity)));
});

test.each([[[[1, 2]]], [[3, 3, 3, 3, 3]], [[1, 2]]])("%j is one group", (data) => {
  const found = discoverSync(data, { noise: true });
  expect(found).toMatchObject({ k: 1, sizes: [data.length], structure: "none" });
  expect(predict(parseModel(serializeModel(found)), data)).toEqual(found.labels);
});

describe("more rows than are fitted", () => {
  const data = blobs(30000, 2, 4, { spread: 0.02 });
  const truth = Int32Array.from(data, (_, row) => row % 4);

  test("all are labelled, as predict labels them, with rising progress", () => {
    const fractions = [];
    const found = discoverSync(data, { onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(adjustedRandIndex(found.labels, truth)).toBeGreaterThan(0.99);
    expect(predict(found, data)).toEqual(found.labels);
    expect(fractions).toEqual([...new Set(fractions)].sort((left, right) => left - right));
    expect([fractions[0], fractions.at(-1), found.stoppedBy]).toEqual([0, 1, "converged"]);
  });

  test("stopSignal gives a rough answer for every row", () => {
    const found = discoverSync(data, { stopSignal: AbortSignal.abort() });
    expect(found.stoppedBy).toBe("stopSignal");
    expect(found.classifier.references.count).toBeLessThan(2000);
    expect(adjustedRandIndex(found.labels, truth)).toBeGreaterThan(0.95);
  });

  test.each([{ stopSignal: AbortSignal.abort() }, { timeLimit: 0 }])(
    "a run that is cut short gives no verdict",
    (options) => {
      const warnings = [expect.stringMatching(/^the search was cut short/)];
      expect(discoverSync(data, options)).toMatchObject({ structure: "weak", warnings });
      expect(discoverSync(blobs(500, 2, 1), options)).toMatchObject({ warnings });
    },
  );

  test("signal ends the call", async () => {
    const controller = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0.2 && controller.abort(new Error("enough"));
    await expect(discover(data, { signal: controller.signal, onProgress })).rejects.toThrow("enough");
  });
});

test("records are labelled by the names of their fields", () => {
  const records = blobs(300, 2, 2, { spread: 0.02 }).map(([a, b], id) => ({ id, age: 80 * a, income: 9e4 * b }));
  const found = discoverSync(records);
  const model = parseModel(serializeModel(found));
  expect(found.k).toBe(2);
  expect(
    predict(
      model,
      records.map(({ age, income }) => ({ income, age })),
    ),
  ).toEqual(found.labels);
  expect(predict(model, [])).toEqual(new Int32Array(0));
});

describe("bad input", () => {
  const found = discoverSync(SETS["a few groups in many columns"][0]);
  const saved = JSON.parse(serializeModel(found));
  const parseWith = (change) => () => parseModel(JSON.stringify({ ...saved, ...change }));

  test.each([
    [() => predict(found, [[1, 2]]), /60/],
    [() => predict(JSON.parse(JSON.stringify(found)), []), /copy a model with serializeModel/],
    [parseWith({ labels: saved.labels.slice(1) }), /model.labels must have 300 entries/],
    [parseWith({ labels: saved.labels.map((label) => label + 2 ** 32) }), /model.labels must hold each number/],
    [parseWith({ references: { ...saved.references, rows: 299 } }), /model.references is damaged/],
    [parseWith({ projection: undefined }), /model.references must have rows of 60/],
    [parseWith({ projection: { ...saved.projection, origin: [0] } }), /model.origin must have 60/],
    [parseWith({ reach: [] }), /unknown field, "reach"/],
  ])("%#", (action, message) => expectFailure(action, "INVALID_INPUT", message));

  test("limits need centroids", () =>
    expectFailure(() => predict(found, [], { maxSize: 3 }), "INVALID_OPTION", /maxSize needs a model with centroids/));

  test.each([
    [{ k: 4 }, /k must be a whole number/],
    [{ noise: "yes" }, /noise must be/],
  ])("%j", (options, message) => expectFailure(() => discoverSync([1, 2, 3], options), "INVALID_OPTION", message));
});
