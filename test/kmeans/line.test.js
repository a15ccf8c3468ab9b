import { expect, test } from "vitest";
import { clusterSync, kmeansSync, predict } from "../../src/index.js";
import { Random } from "../../src/math/random.js";

/** The least objective of any k runs of the sorted values, by the plain recurrence. */
function leastObjective(values, weights, k) {
  const sorted = values.map((value, row) => [value, weights[row]]).sort(([first], [second]) => first - second);
  const errorOf = (run) => {
    const mean =
      run.reduce((sum, [value, weight]) => sum + weight * value, 0) / run.reduce((sum, [, weight]) => sum + weight, 0);
    return run.reduce((sum, [value, weight]) => sum + weight * (value - mean) ** 2, 0) || 0;
  };
  let least = Array.from({ length: sorted.length + 1 }, (_, end) => errorOf(sorted.slice(0, end)));
  for (let clusters = 2; clusters <= k; clusters++) {
    least = least.map((own, end, before) =>
      Math.min(own, ...before.slice(0, end).map((error, start) => error + errorOf(sorted.slice(start, end)))),
    );
  }
  return least.at(-1);
}

test("one column gets the optimum, with ties and weights too", () => {
  const random = new Random(2);
  for (let trial = 0; trial < 400; trial++) {
    const count = 1 + random.below(45);
    const values = Array.from(
      { length: count },
      () => 1e6 * (trial % 2) + (trial % 3 ? Math.exp(5 * random.uniform()) : random.below(12)),
    );
    const weights = values.map((_, row) => (trial % 4 > 1 ? (row ? random.below(5) / 2 : 1) : 1));
    const k = 1 + random.below(Math.min(count, 9));
    const found = clusterSync(values, k, trial % 4 > 1 ? { weights } : {});
    expect(found.inertia).toBeCloseTo(leastObjective(values, weights, k), 5);
    expect(predict(found, values)).toEqual(found.labels);
    expect(found.breaks).toHaveLength(found.k - 1);
  }
});

test("the breaks rise, while labels go by their first row", () => {
  const { labels, breaks } = clusterSync([20, 1, 3, 10, 22, 12], 3);
  expect([[...labels], breaks]).toEqual([
    [0, 1, 1, 2, 0, 2],
    [6.5, 16],
  ]);
  expect(clusterSync([20, 1, 3, 10, 22, 12], "auto", { minK: 3, maxK: 3 }).breaks).toEqual(breaks);
});

test("there are none under limits, another metric or more columns", () => {
  const values = [1, 2, 8, 9];
  for (const found of [
    clusterSync(values, 2, { maxSize: 2 }),
    clusterSync(values, 2, { metric: "manhattan" }),
    clusterSync(
      values.map((x) => [x, 0]),
      2,
    ),
  ])
    expect(found).not.toHaveProperty("breaks");
});

test("a far outlier does not drown the differences between the rest", () => {
  const values = [1e15, ...Array.from({ length: 60 }, (_, row) => (row % 3) + row / 1000)];
  const { sizes, inertia } = clusterSync(values, 4);
  expect(sizes).toEqual([1, 20, 20, 20]);
  expect(inertia).toBeLessThanOrEqual(kmeansSync(values, 4).inertia);
});

/** The least objective by the plain recurrence on running sums, which is quick enough for some thousands of values. */
function leastObjectiveOfMany(values, weights, k) {
  const sums = [[0, 0, 0]];
  for (const row of [...values.keys()].sort((first, second) => values[first] - values[second]))
    sums.push(sums.at(-1).map((sum, power) => sum + weights[row] * values[row] ** power));
  const errorOf = (from, to) => to[2] - from[2] - (to[1] - from[1]) ** 2 / (to[0] - from[0]) || 0;
  let least = sums.map((own) => errorOf(sums[0], own));
  for (let clusters = 2; clusters <= k; clusters++) {
    least = least.map((best, end, before) => {
      for (let start = 0; start < end; start++) best = Math.min(best, before[start] + errorOf(sums[start], sums[end]));
      return best;
    });
  }
  return least.at(-1);
}

test.each([
  ["uniform values", (random) => random.uniform()],
  ["a long tail", (random) => 1 / (0.001 + random.uniform())],
  ["equal groups, with many equally good answers", (random) => random.below(9) + random.uniform() / 50],
  ["a few far values", (random) => random.uniform() * (random.below(500) ? 1 : 300)],
])("blocks of values leave the optimum among the borders that are tried: %s", (_, draw) => {
  const random = new Random(3);
  for (const k of [2, 3, 5, 6]) {
    const values = Array.from({ length: 2500 }, () => draw(random));
    const weights = values.map(() => (k % 2 ? 0.1 + random.uniform() ** 4 * 50 : 1));
    expect(clusterSync(values, k, { weights }).inertia / leastObjectiveOfMany(values, weights, k)).toBeCloseTo(1, 8);
  }
});
