import { expect, test } from "vitest";
import { layout } from "../../src/plot/index.js";
import { blobs } from "../support/data.js";
import { expectFailure } from "../support/errors.js";
import { customers } from "../tables/support.js";

function shareBesideOwn({ x, y }, groups) {
  const rows = [...x.keys()];
  const distance = (row, other) => (row === other ? Infinity : Math.hypot(x[row] - x[other], y[row] - y[other]));
  const nearestTo = (row) => rows.reduce((best, other) => (distance(row, other) < distance(row, best) ? other : best));
  return rows.filter((row) => nearestTo(row) % groups === row % groups).length / rows.length;
}

test("a row lies beside one of its own group, whatever the order of the rows or the threads", async () => {
  const points = blobs(600, 40, 12, { spread: 0.15 });
  const found = await layout(points, { metric: "cosine" });
  expect(shareBesideOwn(found, 12)).toBeGreaterThan(0.99);
  expect((await layout(points.toReversed(), { metric: "cosine", threads: 1 })).x.reverse()).toEqual(found.x);
  expect([...found.x, ...found.y].every((value) => value > 0 && value < 1)).toBe(true);
});

test("records are laid out, and two columns keep their proportions", async () => {
  expect(shareBesideOwn(await layout(customers(200)), 2)).toBeGreaterThan(0.99);
  const { x, y } = await layout([
    [0, 0],
    [4, 0],
    [0, 2],
    [1, 1],
  ]);
  expect((x[1] - x[0]) / (y[2] - y[0])).toBeCloseTo(2, 2);
});

test("bad input is refused, and a call can be aborted", async () => {
  await expectFailure(() => layout([[1, 2], [3]]), "INVALID_INPUT", /row 1/);
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0.5 && controller.abort(new Error("enough"));
  await expect(layout(blobs(3000, 5, 3), { signal: controller.signal, onProgress })).rejects.toThrow("enough");
});
