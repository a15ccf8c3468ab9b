import { beforeAll, expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { minimumSpanningTree } from "../../src/neighbors/spanning-tree.js";
import { runAsync } from "../../src/runtime/job.js";
import { blobs, matrix } from "../support/data.js";
import { startWorkers } from "../support/threads.js";
import { enter, plainReachability, plainTreeWeights } from "./oracle.js";

const treeOf = (data, metric, minSamples, threads = 1) =>
  runAsync({ threads }, function* (job) {
    return yield* minimumSpanningTree(job, yield* enter(job, data, metric), metric, minSamples);
  });

const random = new Random(5);
const lattice = (rows, columns, values) => matrix(rows, columns, () => random.below(values));
const isClose = (a, b) => Math.abs(a - b) <= 1e-9 * b;

beforeAll(() => startWorkers(3));

test.each([
  ["a line", "euclidean", blobs(300, 1, 4)],
  ["groups in the plane", "euclidean", blobs(421, 2, 9, { spread: 0.01 })],
  ["groups in 7 dimensions", "manhattan", blobs(333, 7, 5)],
  ["many groups in 40 dimensions", "euclidean", blobs(403, 40, 19)],
  ["one cloud in 33 dimensions", "manhattan", blobs(301, 33, 1)],
  ["ties and copies in the plane", "euclidean", lattice(400, 2, 17)],
  ["ties and copies in 9 dimensions", "manhattan", lattice(400, 9, 2)],
  ["directions", "cosine", blobs(300, 12, 6)],
  ["places", "geographic", blobs(300, 2, 7).map(([x, y]) => [300 * x - 150, 120 * y - 60])],
  ["two rows", "euclidean", blobs(2, 8, 1)],
  ["copies of one row", "euclidean", matrix(30, 6, () => 1)],
])("the tree spans %s at the least weight", async (_, metric, data) => {
  for (const minSamples of [1, 2, 5, 25].filter((count) => count <= data.length)) {
    const reachability = plainReachability(data, metric, minSamples);
    const { sources, targets, weights } = await treeOf(data, metric, minSamples, 3);
    const expected = plainTreeWeights(reachability);
    expect(weights.length).toBe(expected.length);
    expect(expected.filter((weight, edge) => !isClose(weights[edge], weight))).toEqual([]);
    expect(expected.filter((weight, edge) => !isClose(reachability[sources[edge]][targets[edge]], weight))).toEqual([]);
    const components = sources.reduce(
      (labels, source, edge) => labels.map((label) => (label === labels[source] ? labels[targets[edge]] : label)),
      [...data.keys()],
    );
    expect(new Set(components).size).toBe(1);
  }
});

test.each([
  [20_000, 2, 300],
  [2000, 20, 2],
])("threads choose the same among tied edges, for %i × %i", async (rows, columns, values) => {
  const data = lattice(rows, columns, values);
  expect(await treeOf(data, "euclidean", 4, 3)).toEqual(await treeOf(data, "euclidean", 4));
});
