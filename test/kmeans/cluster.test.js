import { expect, test } from "vitest";
import { clusterSync, kmeansSync } from "../../src/index.js";
import { matrix } from "../support/data.js";
import { expectCoherent } from "./oracle.js";
import { SHAPES } from "./shapes.js";

test.each(Object.keys(SHAPES))("on %s it is never worse than kmeans with that seed", (shape) => {
  for (const [seed, [count, dimensions, k, effort]] of [
    [97, 2, 7, "balanced"],
    [700, 6, 15, "fast"],
    [90, 301, 21, "fast"],
  ].entries()) {
    const points = SHAPES[shape](count, dimensions, seed);
    const result = clusterSync(points, k, { seed, effort });
    expectCoherent(result, points);
    expect(result.inertia).toBeLessThanOrEqual(kmeansSync(points, k, { seed }).inertia);
  }
});

test("it finds every group of a grid, where one k-means run does not", () => {
  const noise = SHAPES.uniform(20000, 2, 1);
  const points = matrix(20000, 2, (row, column) => (Math.floor(row / 10 ** column) % 10) + 0.6 * noise[row][column]);
  expect(new Set(kmeansSync(points, 100).sizes).size).toBeGreaterThan(1);
  expect(new Set(clusterSync(points, 100).sizes)).toEqual(new Set([200]));
});

test("more effort gives a lower objective", () => {
  const points = SHAPES.uniform(400, 8, 1);
  const [fast, balanced, best] = ["fast", "balanced", "best"].map(
    (effort) => clusterSync(points, 40, { effort }).inertia,
  );
  expect(balanced).toBeLessThan(fast);
  expect(best).toBeLessThan(balanced);
});

test('a misspelt k is told of "auto"', () => {
  expect(() => clusterSync([1, 2, 9], "Auto")).toThrow('or "auto"; received "Auto"');
});
