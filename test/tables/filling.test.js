import { expect, test } from "vitest";
import { discoverSync } from "../../src/index.js";
import { adjustedRandIndex } from "../../src/scores/index.js";
import { prepared, rowsOf, table } from "./support.js";

/** Groups by the row's remainder, six deviations apart in every column, with a share of the cells missing. */
const withMissing = (groups, columns, share) =>
  table(450, (row, noise, uniform) =>
    Object.fromEntries(
      Array.from({ length: columns }, (_, column) => [
        `m${String.fromCharCode(97 + column)}`,
        uniform() < share ? null : 6 * ((row + column) % groups) + noise(),
      ]),
    ),
  );

const SHAPES = [
  [4, 0.02],
  [4, 0.2],
  [6, 0.3],
  [10, 0.3],
  [20, 0.15],
];

test.each(SHAPES)("one cloud in %i columns stays one with a share of %f missing", (columns, share) => {
  expect(discoverSync(withMissing(1, columns, share)).k).toBe(1);
});

test.each(SHAPES)("three groups in %i columns stay three with a share of %f missing", (columns, share) => {
  const { k, labels } = discoverSync(withMissing(3, columns, share));
  expect(k).toBe(3);
  expect(
    adjustedRandIndex(
      labels,
      labels.map((_, row) => row % 3),
    ),
  ).toBeGreaterThan(0.95);
});

test("drawn values do not pile up, and do not depend on the order of the rows", () => {
  const records = withMissing(3, 10, 0.3);
  const rows = rowsOf(prepared(records).points);
  const drawn = rows.filter((_, row) => records[row].ma === null).map(([value]) => value);
  expect(new Set(drawn).size).toBe(drawn.length);
  expect(rowsOf(prepared(records.toReversed()).points).reverse()).toEqual(rows);
});

test("rows that stand apart on the one column that they have are a group", () => {
  const records = table(300, (row, _, uniform) =>
    row % 3 ? { a: uniform(), b: uniform(), c: uniform() } : { a: 50 + uniform(), b: null, c: null },
  );
  expect(discoverSync(records).sizes).toEqual([100, 200]);
});

test("two forms with no column in common draw a warning, and are never clear", () => {
  const records = table(400, (row, noise) => {
    const [x, y] = [8 * (row % 3) + noise(), 8 * (row % 3) + noise()];
    return row % 2 ? { a: x, b: y } : { c: x, d: y };
  });
  const { structure, warnings } = discoverSync(records);
  expect(structure).toBe("weak");
  expect(warnings).toContainEqual(
    expect.stringMatching(/^no row has both "[ab]" and "[cd]"|^no row has both "[cd]" and "[ab]"/),
  );
});
