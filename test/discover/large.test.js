// Embeddings with many more rows than the sample.
import { beforeAll, describe, expect, test } from "vitest";
import { discover, parseModel, predict, serializeModel } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { adjustedRandIndex } from "../../src/scores/index.js";
import { normal } from "../support/data.js";
import { expectFailure } from "../support/errors.js";

const DIMENSIONS = 48;
const COMMON = 20;
const rowsOf = ({ data }, first, count) => ({
  data: data.subarray(first * DIMENSIONS, (first + count) * DIMENSIONS),
  shape: [count, DIMENSIONS],
});

/** Each row lies about the centre of its label. */
function around(labels) {
  const random = new Random(5);
  const centres = Array.from({ length: COMMON + 2 }, () => Array.from({ length: DIMENSIONS }, () => normal(random)));
  const data = new Float32Array(labels.length * DIMENSIONS).map(
    (_, at) => centres[labels[Math.floor(at / DIMENSIONS)]][at % DIMENSIONS] + 0.6 * normal(random),
  );
  return { data, shape: [labels.length, DIMENSIONS] };
}

describe("two groups of 70 among 400,000 rows", () => {
  const truth = Int32Array.from({ length: 400_000 }, (_, row) => (row < 140 ? COMMON + (row % 2) : row % COMMON));
  const points = around(truth);
  let found;
  beforeAll(async () => {
    found = await discover(points, { metric: "cosine" });
  }, 120_000);

  test("are found, though the sample has three or four rows of each", () => {
    expect([found.k, ...found.sizes.slice(0, 2)]).toEqual([COMMON + 2, 70, 70]);
    expect(adjustedRandIndex(found.labels, truth)).toBe(1);
    for (const { labels } of found.levels) expect(labels.filter((label) => label === labels[0])).toHaveLength(70);
  });

  test("get their labels back from the saved model, together and one by one", () => {
    const model = parseModel(serializeModel(found));
    expect(predict(model, rowsOf(points, 0, 3000))).toEqual(found.labels.subarray(0, 3000));
    for (let row = 120; row < 160; row++) expect(predict(model, rowsOf(points, row, 1))[0]).toBe(found.labels[row]);
  });

  test("have a model whose lists are checked", async () => {
    const saved = JSON.parse(serializeModel(found));
    const { rows, columns } = saved.listCentroids;
    const listCentroids = { ...saved.listCentroids, rows: 2 * rows, columns: columns / 2 };
    await expectFailure(
      () => parseModel(JSON.stringify({ ...saved, listCentroids })),
      "INVALID_INPUT",
      /model.listCentroids must have rows of 48/,
    );
  });

  test("keep within maxK", async () => {
    expect((await discover(points, { metric: "cosine", maxK: COMMON + 1 })).k).toBe(COMMON + 1);
  }, 120_000);
});

test("a row of zeros far into the data is named", async () => {
  const points = around(new Int32Array(50_000));
  points.data.fill(0, 47_000 * DIMENSIONS, 47_001 * DIMENSIONS);
  await expectFailure(() => discover(points, { metric: "cosine" }), "INVALID_INPUT", /row 47000 must have a direction/);
});

test("a model of few columns is refused lists, which could not search it", async () => {
  const saved = JSON.parse(serializeModel(await discover([1, 2, 3, 50, 51, 52])));
  const text = JSON.stringify({ ...saved, listCentroids: saved.references });
  await expectFailure(() => parseModel(text), "INVALID_INPUT", /model.listCentroids needs references of more than 12/);
});
