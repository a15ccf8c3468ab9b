import { expect, test } from "vitest";
import { linkByWard } from "../../src/hierarchical/ward.js";
import { runSync } from "../../src/runtime/job.js";
import { blobs } from "../support/data.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

function sumOfSquares(points) {
  const mean = points[0].map((_, axis) => sum(points.map((point) => point[axis])) / points.length);
  return sum(points.flatMap((point) => point.map((value, axis) => (value - mean[axis]) ** 2)));
}

/** Always merges the pair that adds the least to the sum of squares. */
function plainHeights(groups) {
  if (groups.length < 2) return [];
  const costOf = (one, other) => sumOfSquares([...one, ...other]) - sumOfSquares(one) - sumOfSquares(other);
  const pairs = groups.flatMap((one, place) => groups.slice(0, place).map((other) => [costOf(one, other), one, other]));
  const [height, one, other] = pairs.reduce((best, pair) => (pair[0] < best[0] ? pair : best));
  return [height, ...plainHeights([...groups.filter((group) => group !== one && group !== other), [...one, ...other]])];
}

test.each([
  ["one group", blobs(5, 2, 1), 1],
  ["groups of unequal size", blobs(47, 3, 5, { spread: 0.2 }), 13],
  ["ties", [[0], [1], [2], [3], [0], [3]], 6],
])("Ward's merges of %s are the greedy ones", (_, points, count) => {
  const leaves = Int32Array.from(points, (_, row) => row % count);
  const rows = { count: points.length, dimensions: points[0].length, values: Float64Array.from(points.flat()) };
  const groups = Array.from({ length: count }, (_, group) => points.filter((_, row) => leaves[row] === group));
  const { merges } = runSync({}, (job) => linkByWard(job, rows, leaves));
  expect(merges.map(({ height }) => height)).toEqual(plainHeights(groups).map((height) => expect.closeTo(height, 9)));
});
