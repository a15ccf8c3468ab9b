// Unit vectors around random centres.
import { expect, test } from "vitest";
import { chooseSpace } from "../../src/discover/dimensions.js";
import { discoverSync, predict } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { runSync } from "../../src/runtime/job.js";
import { matrix, normal } from "../support/data.js";

const unit = (vector) => {
  const length = Math.hypot(...vector);
  return vector.map((value) => value / length);
};
const repeat = (count, value) => new Array(count).fill(value);

/** `noise` is its length beside the centre's, and its spectrum falls with the power `decay`. */
function topics(dimensions, sizes, { noise = 0.5, decay = 0, seed = 1 } = {}) {
  const random = new Random(seed);
  const spectrum = unit(repeat(dimensions, 0).map((_, axis) => (axis + 1) ** -decay));
  return sizes.flatMap((size) => {
    const centre = unit(spectrum.map(() => normal(random)));
    return matrix(size, dimensions, (_, axis) => centre[axis] + noise * spectrum[axis] * normal(random)).map(unit);
  });
}
const labelsOf = (sizes) => Int32Array.from(sizes.flatMap((size, group) => repeat(size, group)));

test.each([
  ["400 groups of 5", 128, repeat(400, 5)],
  ["12 groups of 5", 64, repeat(12, 5)],
  ["one large group among small ones", 128, [200, ...repeat(20, 5)]],
  ["two large groups", 384, [300, 300]],
])("%s are found, with no k and given k", (_, dimensions, sizes) => {
  const data = topics(dimensions, sizes);
  for (const options of [{}, { k: sizes.length }]) {
    expect(discoverSync(data, options)).toMatchObject({ labels: labelsOf(sizes), structure: "clear" });
  }
});

test("groups that overlap are found, and are not called clear", () => {
  const sizes = repeat(40, 10);
  expect(discoverSync(topics(384, sizes, { noise: 2 }))).toMatchObject({ sizes, structure: "weak" });
});

test("unrelated rows are no group, and are noise", () => {
  const data = topics(128, [...repeat(5, 60), ...repeat(60, 1)]);
  const found = discoverSync(data, { noise: true });
  expect([...found.labels]).toEqual([...labelsOf(repeat(5, 60)), ...repeat(60, -1)]);
  expect(predict(found, data)).toEqual(found.labels);
  expect(discoverSync(data).k).toBe(5);
});

test("copies of some rows do not become the groups", () => {
  const data = topics(256, repeat(5, 40), { noise: 1.5 });
  const copied = repeat(10, 0).flatMap((_, index) => repeat(20, 20 * index));
  const { labels } = discoverSync([...data, ...copied.map((row) => data[row])], { k: 5 });
  expect([...labels]).toEqual([...labelsOf(repeat(5, 40)), ...copied.map((row) => Math.floor(row / 40))]);
});

test.each([30, 100, 600])(
  "%i directions go to the graph as several topics, and not as one cloud of any spectrum",
  (count) => {
    const isWide = (data) => {
      const rows = { count, dimensions: 256, values: Float64Array.from(data.flat()) };
      return runSync({}, (job) => chooseSpace(job, rows, "cosine")).isWide;
    };
    for (const decay of [0, 0.3, 0.5]) {
      expect(isWide(topics(256, [count], { noise: 1, decay }))).toBe(false);
      expect(isWide(topics(256, repeat(10, count / 10), { noise: 1, decay }))).toBe(true);
    }
  },
);

test("skewed amounts are no topics", () => {
  const random = new Random(1);
  const amounts = matrix(300, 100, () => Math.exp(normal(random)));
  expect(discoverSync(amounts, { metric: "cosine" }).k).toBe(1);
});

test.each([2, 7, 60, 150])("given k %i, there are that many groups", (k) => {
  expect(discoverSync(topics(64, repeat(30, 5)), { k }).k).toBe(k);
});
