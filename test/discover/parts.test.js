// The numerical parts of `discover`, each against a plain computation of the same thing.
import { expect, test } from "vitest";
import { adjacencyOf, findCommunities, modularityOf } from "../../src/discover/candidates/louvain.js";
import { createExpectation, takeStep } from "../../src/discover/candidates/mixture/expectation.js";
import { scorerOf } from "../../src/discover/wide/score.js";
import { principalComponents } from "../../src/math/principal.js";
import { project } from "../../src/math/projection.js";
import { Random } from "../../src/math/random.js";
import { graphOf } from "../../src/neighbors/adjacency.js";
import { runSync } from "../../src/runtime/job.js";
import { blobs, matrix, normal } from "../support/data.js";

const run = (steps) => runSync({}, steps);
const rowsOf = (table, Values = Float64Array) => ({
  count: table.length,
  dimensions: table[0].length,
  values: Values.from(table.flat()),
});
const sum = (values) => values.reduce((total, value) => total + value, 0);
const dot = (left, right) => sum(left.map((value, index) => value * right[index]));
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

test.each([
  [1, 1, 1],
  [7, 5, 3],
  [130, 33, 17],
])("%i rows of %i columns are projected on %i axes", (count, dimensions, axisCount) => {
  const random = new Random(count);
  const [table, axes, [origin]] = [count, axisCount, 1].map((rows) => matrix(rows, dimensions, () => normal(random)));
  const expected = table.flatMap((row) => axes.map((axis) => 0.5 * (dot(row, axis) - dot(origin, axis))));
  const projection = { axes: rowsOf(axes), origin: Float64Array.from(origin), scale: 0.5 };
  for (const Values of [Float32Array, Float64Array]) {
    expect([...run((job) => project(job, rowsOf(table, Values), projection)).values]).toEqual(near(expected, 4));
  }
});

test.each([3, 40])("principal axes are found among %i columns", (dimensions) => {
  // Columns of ±1 with these periods are exactly uncorrelated.
  const sign = (row, period) => 1 - 2 * (Math.floor(row / period) % 2);
  const table = matrix(
    64,
    dimensions,
    (row, column) => 5 + ([3, 3, 0][column] ?? 0) * sign(row, 1) + (column === 2) * sign(row, 2),
  );
  const { axes, shares } = run((job) => principalComponents(job, rowsOf(table), 3));
  expect(shares).toEqual(near([18 / 19, 1 / 19, 0], 5));
  const leading = (axis) => [...axes.values.slice(axis * dimensions, axis * dimensions + 3)].map(Math.abs);
  expect([...leading(0), ...leading(1)]).toEqual(near([Math.SQRT1_2, Math.SQRT1_2, 0, 0, 0, 1], 3));
});

test.each([1, 2, 5])("a step of the t mixture in %i dimensions gives the weighted moments", (dimensions) => {
  const random = new Random(dimensions);
  const table = matrix(300, dimensions, () => Math.fround(random.uniform() - 0.5));
  const means = matrix(5, dimensions, () => 0.6 * (random.uniform() - 0.5));
  // Unit variances, so wide that no component is negligible for any row.
  const scatter = Float64Array.from(matrix(dimensions, dimensions, (row, column) => 60 * (row === column)).flat());
  const given = means.map((mean) => ({ size: 60, weight: 60, mean: Float64Array.from(mean), scatter }));
  const { components } = run((job) =>
    takeStep(job, createExpectation(job, rowsOf(table, Float32Array), 5), given, "spherical"),
  );
  const costs = table.map((row) =>
    means.map((mean) => 16 - dimensions + sum(row.map((x, axis) => (x - mean[axis]) ** 2))),
  );
  components.forEach(({ size, mean, scatter: found }, index) => {
    const shares = costs.map((own) => own[index] ** -8 / sum(own.map((cost) => cost ** -8)));
    const weights = shares.map((share, row) => (16 * share) / costs[row][index]);
    const columns = means[0].map((_, axis) => table.map((row) => row[axis]));
    const centre = columns.map((column) => dot(weights, column) / sum(weights));
    const products = table.map((row) => (row[0] - centre[0]) * (row.at(-1) - centre.at(-1)));
    expect([size, ...mean, found.at(-dimensions)]).toEqual(near([sum(shares), ...centre, dot(weights, products)], 3));
  });
});

test("no single move raises the modularity of Louvain's communities", () => {
  const graph = adjacencyOf(run((job) => graphOf(job, rowsOf(blobs(80, 3, 4, { spread: 0.2 })), "euclidean", 6)));
  const labels = run((job) => findCommunities(job, graph, 1));
  const total = sum([...graph.degrees]);
  function modularity(own) {
    const volumes = new Array(own.length).fill(0);
    let inside = 0;
    own.forEach((label, node) => {
      volumes[label] += graph.degrees[node];
      for (let at = graph.starts[node]; at < graph.starts[node + 1]; at++) {
        if (own[graph.targets[at]] === label) inside += graph.weights[at];
      }
    });
    return inside / total - dot(volumes, volumes) / total ** 2;
  }
  const moved = [...labels.keys()].flatMap((node) =>
    [...new Set(labels)].map((label) => modularity(labels.with(node, label))),
  );
  expect(modularity(labels)).toBeGreaterThan(0.5);
  expect(modularityOf(graph, labels)).toBeCloseTo(modularity(labels), 12);
  expect(Math.max(...moved)).toBeLessThan(modularity(labels) + 1e-3);
});

test("a partition's silhouette is the plain one on squared distances, with 0 for a row that is alone", () => {
  const table = blobs(53, 17, 3, { spread: 0.3 });
  const labels = Int32Array.from(table, (_, row) => (row === 52 ? 3 : row % 3));
  const square = (one, other) => sum(one.map((value, axis) => (value - other[axis]) ** 2));
  const plain = table.map((point, row) => {
    const means = [0, 1, 2, 3].map((group) => {
      const others = table.filter((_, other) => other !== row && labels[other] === group);
      return sum(others.map((other) => square(point, other))) / others.length;
    });
    const [own, nearest] = [means[labels[row]], Math.min(...means.filter((_, group) => group !== labels[row]))];
    return (nearest - own) / Math.max(own, nearest) || 0;
  });
  const rows = rowsOf(table);
  const { silhouette, silhouettes } = run(function* (job) {
    return yield* scorerOf(job, rows, adjacencyOf(yield* graphOf(job, rows, "euclidean", 6)))(labels);
  });
  expect(silhouette).toBeCloseTo(sum(plain) / 53, 5);
  expect(silhouettes[1]).toBeCloseTo(sum(plain.filter((_, row) => labels[row] === 1)) / 17, 5);
});
