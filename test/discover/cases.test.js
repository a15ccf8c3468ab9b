// Small and awkward data whose groups anyone can see.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readTable } from "../../src/formats/index.js";
import { discoverSync } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { adjustedRandIndex } from "../../src/scores/index.js";
import { dataPath, hasData, matrix, normal } from "../support/data.js";

const draws = (count, draw) => Array.from({ length: count }, (_, seed) => draw(new Random(seed + 1)));
const timesFound = (k, sets, options) => sets.filter((data) => discoverSync(data, options).k === k).length;

test.each([
  [[4, 5, 6, 55, 63, 72, 90, 205, 214, 236], "0001111222"],
  [[11, 14, 38, 43, 88, 97], "001122"],
  [[5, 6, 7, 205, 206, 207, 5, 6, 7, 205, 206, 207], "000111000111"],
])("a few numbers with plain gaps: %j", (values, labels) => {
  expect(discoverSync(values).labels.join("")).toBe(labels);
});

test("groups within a group are the answer, or a level beside it", () => {
  const { labels, levels } = discoverSync([2, 3, 3, 4, 12, 13, 15, 60, 66]);
  expect([labels, ...levels.map((level) => level.labels)].map((each) => each.join(""))).toContain("000011122");
  expect(["000011122", "000000011"]).toContain(labels.join(""));
});

test("unequal groups that nearly touch", () => {
  const groups = [
    [25, 20, 8, 12, 23],
    [25, 80, 8, 10, 22],
    [55, 50, 9, 6, 80],
    [87, 82, 15, 9, 40],
    [88, 17, 15, 10, 35],
  ];
  const drawGroup = (random, [x, y, width, height, rows]) =>
    matrix(rows, 2, (_, column) => Math.round(column ? y + height * normal(random) : x + width * normal(random)));
  const sets = draws(30, (random) => groups.flatMap((group) => drawGroup(random, group)));
  expect(timesFound(5, sets)).toBeGreaterThanOrEqual(27);
});

test.each([1, 2])("rounded values in %i columns are not groups", (columns) => {
  const sets = draws(5, (random) => matrix(400, columns, (row) => Math.round(20 * (row % 2) + 0.5 * normal(random))));
  expect(timesFound(2, sets)).toBe(5);
});

test("a constant column makes no groups", () => {
  const sets = draws(5, (random) => matrix(500, 2, (_, column) => (column ? 7 : Math.round(3 * normal(random)))));
  expect(timesFound(1, sets)).toBe(5);
});

test("directions that are equal up to rounding are one", () => {
  const directions = matrix(3, 3, (row, column) => [3, 1, 0][(column + 3 - row) % 3]);
  const data = directions.flatMap((row) => [0.1, 0.3, 0.7, 1.1, 1.9, 2.3].map((by) => row.map((value) => value * by)));
  expect(discoverSync(data, { metric: "cosine" }).sizes).toEqual([6, 6, 6]);
});

test.each([[[4, 4, 4]], [[30, 3]]])("a few embeddings, in groups of %j", (sizes) => {
  const drawGroup = (random, size) => {
    const [centre] = matrix(1, 384, () => normal(random));
    return matrix(size, 384, (_, column) => centre[column] + normal(random));
  };
  for (const data of draws(5, (random) => sizes.flatMap((size) => drawGroup(random, size)))) {
    expect(discoverSync(data, { metric: "cosine" }).sizes).toEqual(sizes);
  }
});

test("rings, one inside the other", () => {
  const random = new Random(1);
  const data = Array.from({ length: 900 }, (_, row) => {
    const [angle, radius] = [2 * Math.PI * random.uniform(), 1 + (row % 2) + 0.05 * normal(random)];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const { labels, structure } = discoverSync(data);
  expect([...labels]).toEqual(data.map((_, row) => row % 2));
  expect(structure).toBe("clear");
  expect(discoverSync(data.map(([x, y]) => ({ x, y }))).labels).toEqual(labels);
});

test.each([1, 2, 10, 100])("a normal or a uniform cloud in %i columns is one group", (columns) => {
  for (const draw of [normal, (random) => random.uniform()]) {
    const found = discoverSync(draws(1, (random) => matrix(600, columns, () => draw(random)))[0]);
    expect(found).toMatchObject({ k: 1, structure: "none", warnings: [expect.stringMatching(/one group/)] });
  }
});

test("thirty even numbers are nearly always one group, and never clear", () => {
  const found = draws(60, (random) => discoverSync(matrix(30, 1, () => random.uniform())).structure);
  expect(found.filter((structure) => structure === "none").length).toBeGreaterThanOrEqual(55);
  expect(found).not.toContain("clear");
});

test("a long even run of numbers is one group", () => {
  expect(
    timesFound(
      1,
      draws(2, (random) => matrix(20000, 1, () => random.uniform())),
    ),
  ).toBe(2);
});

test.each([60, 200, 2000, 20000])("%i numbers in two groups, eight deviations apart, are two", (count) => {
  const sets = draws(count > 200 ? 2 : 10, (random) => matrix(count, 1, (row) => 8 * (row % 2) + normal(random)));
  expect(timesFound(2, sets)).toBe(sets.length);
});

test.each([1000, 20000])("and so are %i whose groups overlap, three and a half deviations apart", (count) => {
  const sets = draws(2, (random) => matrix(count, 1, (row) => 3.5 * (row % 2) + normal(random)));
  expect(timesFound(2, sets)).toBe(2);
});

describe("with noise", () => {
  test("a clump and a stray are one group and an outlier", () => {
    const clump = [
      [20.01, 29.92],
      [19.97, 30.13],
      [20.06, 30.03],
      [20.07, 30.09],
      [19.97, 30.01],
      [19.98, 29.98],
      [19.98, 29.97],
      [19.82, 30.15],
    ];
    expect(discoverSync([...clump, [90, 75]], { noise: true })).toMatchObject({ k: 1, labels: { 0: 0, 8: -1 } });
  });

  test("strays in a short list are outliers", () => {
    const values = [104, 131, 133, 136, 138, 172, 201, 250, 251, 254, 257, 296];
    const { labels } = discoverSync(values, { noise: true });
    expect(values.filter((_, row) => labels[row] < 0)).toEqual([104, 172, 201, 296]);
  });

  test("a background of half the rows is no group, and most of it is marked", () => {
    const centres = [
      [0, 0],
      [10, 0],
      [5, 8.66],
    ];
    const cell = (random) => (row, column) =>
      row < 600 ? centres[row % 3][column] + 0.6 * normal(random) : 20 * random.uniform() - 5;
    for (const data of draws(6, (random) => matrix(1200, 2, cell(random)))) {
      const { k, labels } = discoverSync(data, { noise: true });
      const [within, outside] = [labels.slice(0, 600), labels.slice(600)].map(
        (part) => part.filter((label) => label < 0).length,
      );
      expect([k, discoverSync(data).k]).toEqual([3, 3]);
      expect(within).toBeLessThan(60);
      expect(outside).toBeGreaterThan(400);
    }
  });
});

describe.skipIf(!hasData)("public tables", () => {
  function recordsOf(name) {
    const text = readFileSync(dataPath(`tables/${name}.csv`), "utf8");
    const [names, ...lines] = text
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    return lines.map((cells) => Object.fromEntries(names.map((each, column) => [each, cells[column]])));
  }

  test("the geyser has two kinds of eruption", () => expect(discoverSync(recordsOf("geyser")).k).toBe(2));

  test("a survey is not cut into its patterns of answers", () => {
    const { k } = discoverSync(readTable(readFileSync(dataPath("tables/steak-survey.csv"))));
    expect(k).toBeLessThan(20);
  });

  test("the penguins' species are found without that column", () => {
    const records = recordsOf("penguins");
    const species = records.map((record) => record.species.charCodeAt(0));
    const { labels } = discoverSync(records.map(({ species: _, ...rest }) => rest));
    expect(adjustedRandIndex(labels, species)).toBeGreaterThanOrEqual(0.85);
  });
});

test.skipIf(!hasData).each([
  ["sipu-flame", 2],
  ["sipu-pathbased", 3],
  ["other-hdbscan", 6],
  ["wut-trajectories", 4],
])("bridges, background and filaments: %s has %i groups", (name, k) => {
  const lines = String(gunzipSync(readFileSync(dataPath(`battery/${name}.data.gz`))))
    .trim()
    .split("\n");
  expect(discoverSync(lines.map((line) => line.trim().split(/\s+/).map(Number))).k).toBe(k);
});
