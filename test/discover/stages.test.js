// The stages that weigh candidates and decide, each on its own.
import { describe, expect, test } from "vitest";
import { classLikelihood, momentsOf, refineByLatentClasses } from "../../src/discover/candidates/latent-classes.js";
import { consensusOf } from "../../src/discover/choose.js";
import { agreementOf, agreementsAmong, excerptOf, recoveryOf } from "../../src/discover/evidence/agreement.js";
import { measureShape } from "../../src/discover/evidence/shape.js";
import { decide } from "../../src/discover/select.js";
import { withoutStrays } from "../../src/discover/strays.js";
import { exponential } from "../../src/math/logarithm.js";
import { Random } from "../../src/math/random.js";
import { standardize } from "../../src/math/rows.js";
import { graphOf } from "../../src/neighbors/adjacency.js";
import { runSync } from "../../src/runtime/job.js";
import { adjustedRandIndex } from "../../src/scores/index.js";
import { matrix, normal } from "../support/data.js";

const run = (steps) => runSync({}, steps);
const rowsOf = (table) => ({
  count: table.length,
  dimensions: table[0].length,
  values: Float64Array.from(table.flat()),
});
const excerpt = (labels) => excerptOf(Int32Array.from(labels), [...labels.keys()]);

test.each([-7000, -20.5, -3, -1, -0.01, 0])("the exponential of %d is good to a thousandth", (power) => {
  expect(Math.abs(exponential(power) - Math.exp(power))).toBeLessThan(1e-3);
});

test("agreement is the adjusted Rand index, and recovery the mean of each known group's best Jaccard index", () => {
  const [known, found] = [
    [0, 0, 0, 0, 1, 1],
    [0, 0, 0, 1, 1, 1],
  ];
  expect(agreementOf(excerpt(known), excerpt(found))).toBeCloseTo(adjustedRandIndex(known, found), 12);
  expect(recoveryOf(excerpt(known), excerpt(found))).toBeCloseTo((3 / 4 + 2 / 3) / 2, 12);
});

test("the consensus prefers one of several like candidates to a lone one with higher odds", () => {
  const partitions = ["010101010101", "000000111111", "000000111111", "000001111111"];
  const agreements = agreementsAmong(partitions.map((text) => ({ labels: Int32Array.from(text) })));
  const consensus = consensusOf([0, 1, 2, 3], [1, 0.6, 0.6, 0.6], agreements);
  expect(consensus(1).score).toBeGreaterThan(consensus(0).score + 0.2);
});

test("a border is deep in a gap, and has no depth within one cloud", () => {
  const random = new Random(1);
  const shapeOf = (apart) => {
    const table = matrix(2000, 2, (row, column) => normal(random) + (column ? 0 : apart * ((row % 2) - 0.5)));
    return measureShape(
      standardize(rowsOf(table)),
      Int32Array.from(table, ([x]) => +(x > 0)),
    );
  };
  expect(shapeOf(0).depth).toBe(0);
  expect(shapeOf(10).depth).toBeGreaterThan(0.98);
});

describe("latent classes", () => {
  const flagsOf = (exact) => momentsOf({ exact, spread: exact });

  test("flags that all follow two classes gain their entropy, less that of the labels and the penalty", () => {
    const moments = flagsOf(rowsOf(matrix(100, 3, (row) => 5 * (row % 2))));
    const labels = Int32Array.from({ length: 100 }, (_, row) => row % 2);
    expect(classLikelihood(moments, labels)).toBeCloseTo(2 * Math.LN2 - (3 * Math.log(100)) / 200, 6);
  });

  test("a start that is a third wrong is mended", () => {
    const random = new Random(2);
    const moments = flagsOf(rowsOf(matrix(300, 20, (row) => +(random.uniform() < (row % 2 ? 0.9 : 0.1)))));
    const start = Int32Array.from({ length: 300 }, (_, row) => (row + +(row >= 200)) % 2);
    expect([...run((job) => refineByLatentClasses(job, moments, start))]).toEqual(
      [...start.keys()].map((row) => row % 2),
    );
  });
});

test.each([
  [[1, 2, 3, 4, 5, 6, 7, 8, 900], 8],
  [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 900, 950, 1000], 13],
])("a remote row is a stray, and a remote group is not: %j", (values, kept) => {
  const rows = rowsOf(values.map((value) => [value]));
  const graph = run((job) => graphOf(job, rows, "euclidean", 5));
  expect([...withoutStrays({ rows, graph }, 2)]).toEqual([...values.keys()].slice(0, kept));
});

describe("the decision", () => {
  const rankingOf = (changes) => ({
    hasGroups: true,
    isSettled: true,
    groupings: [
      { k: 4, isClear: true },
      { k: 2, isClear: true },
    ],
    *within(least, most) {
      yield;
      return { k: most === Infinity ? least : most, isClear: false };
    },
    ...changes,
  });

  test.each([
    [{}, 1, Infinity, { k: 4, isClear: true }],
    [{ hasGroups: false }, 1, Infinity, undefined],
    [{ hasGroups: false }, 2, Infinity, { k: 4, isClear: true }],
    [{ isSettled: false }, 1, Infinity, { k: 4, isClear: false }],
    [{ isSettled: false }, 2, 2, { k: 2, isClear: true }],
    [{}, 1, 1, undefined],
    [{}, 1, 3, { k: 3, isClear: false }],
    [{}, 6, Infinity, { k: 6, isClear: false }],
  ])("%j, from %d to %d groups", (changes, least, most, expected) => {
    expect(run(() => decide(rankingOf(changes), least, most))).toEqual(expected);
  });
});
