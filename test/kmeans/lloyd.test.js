import { describe, expect, test } from "vitest";
import { readPoints } from "../../src/core/input/points.js";
import { kmeansSync } from "../../src/index.js";
import { descend } from "../../src/kmeans/lloyd.js";
import { loadProblem } from "../../src/kmeans/problem.js";
import { readClustering } from "../../src/kmeans/result.js";
import { createRun, setCentres } from "../../src/kmeans/run.js";
import { Random } from "../../src/math/random.js";
import { runSync } from "../../src/runtime/job.js";
import { blobs } from "../support/data.js";
import { bestSingleMove, expectClose, expectCoherent, lloyd } from "./oracle.js";
import { SHAPES } from "./shapes.js";

/** The first k distinct rows of positive weight. */
function firstCentres(points, k, weights) {
  const eligible = points.filter((_, row) => weights?.[row] !== 0);
  return [...new Map(eligible.map((point) => [point.join(), point])).values()].slice(0, k);
}

/** Compares with plain Lloyd. Where that empties a cluster, and so has no answer, with its last iteration that has. */
function expectLloyd(points, k, maxIterations, weights, data = points) {
  const init = firstCentres(points, k, weights);
  const result = kmeansSync(data, init.length, { init, maxIterations, weights });
  expectCoherent(result, points, weights);
  const expected = lloyd(points, init, maxIterations, weights);
  if (!expected) return expectLloyd(points, k, maxIterations - 1, weights, data);
  expect(Array.from(result.labels)).toEqual(expected.labels);
  expect(result.iterations).toBe(expected.iterations);
  expectClose(result.inertia, expected.inertia);
  const scale = Math.max(...expected.centres.flat().map(Math.abs));
  const gaps = expected.centres.flatMap((centre, row) => centre.map((value, at) => value - result.centroids[row][at]));
  expect(Math.max(...gaps.map(Math.abs))).toBeLessThanOrEqual(1e-12 * scale);
}

describe("from given centres, kmeans returns what plain Lloyd returns", () => {
  test.each(Object.keys(SHAPES))("%s, at awkward sizes", (shape) => {
    const random = new Random(shape.length);
    for (const dimensions of [1, 2, 3, 4, 5, 7, 8, 9, 17, 33, 47, 49, 70, 131]) {
      const count = 41 + random.below(dimensions > 20 ? 300 : 900);
      const points = SHAPES[shape](count, dimensions, random.bits());
      const weights =
        dimensions % 3 ? undefined : points.map((_, row) => (row % 11 === 10 ? 0 : 1 + random.below(9) / 4));
      expectLloyd(points, 1 + random.below(22), [1, 3, 40][random.below(3)], weights);
    }
  });

  test.each([
    [20011, 2, 61],
    [15003, 3, 37],
    [9001, 4, 19],
    [9002, 1, 33],
    [3001, 12, 131],
  ])("%i points of %i dimensions, k %i", (count, dimensions, k) => {
    expectLloyd(SHAPES.blobs(count, dimensions, k), k, 25);
  });

  test.each(Object.keys(SHAPES))("%s, with points enough for the gaps between centres to be measured", (shape) => {
    expectLloyd(SHAPES[shape](1503, 3, 1), 7, 25);
    expectLloyd(SHAPES[shape](2001, 9, 2), 21, 25);
  });

  test.each(Object.keys(SHAPES))("%s, in enough dimensions for a bound on each centre", (shape) => {
    for (const [count, dimensions, k] of [
      [203, 257, 25],
      [301, 104, 67],
      [150, 1001, 7],
    ]) {
      expectLloyd(SHAPES[shape](count, dimensions, k), k, 8);
    }
  });

  test.each([3, 10, 701])("from f32 input of %i dimensions", (dimensions) => {
    const points = SHAPES.blobs(501, dimensions, 5).map((point) => point.map(Math.fround));
    const tensor = { data: Float32Array.from(points.flat()), shape: [501, dimensions] };
    expectLloyd(points, 9, 30, undefined, tensor);
  });
});

test("outliers that pass through a cluster leave no trace in its mean", () => {
  const points = [0.1, 0.2, 0.7, -5.3, 1.1e30, 1.7e30, 1.3e15, 4e30].map((value) => [value]);
  const result = kmeansSync(points, 4, { init: [[0], [3.5e30], [-5], [-1e30]] });
  expectCoherent(result, points);
  for (const [centre, [value]] of result.centroids.entries()) {
    const members = points.filter((_, row) => result.labels[row] === centre);
    expectClose(value, members.reduce((sum, [member]) => sum + member, 0) / members.length, 1e-14);
  }
});

test.each([1, 2, 3])("with little memory, 2^%i centres share a bound and the result is the same", (shift) => {
  // Few dimensions matter, so that the run is long and the bounds prune.
  const points = blobs(901, 100, 30, { spread: 0.2 }).map((point) =>
    point.map((value, at) => (at < 4 ? value : value / 50)),
  );
  const start = points.slice(0, 75);
  const [plain, refined] = [false, true].map((refine) =>
    runSync({}, function* (job) {
      const problem = yield* loadProblem(job, readPoints(points), {});
      const run = createRun(problem, 75, 1, false, 0.02 / 2 ** shift);
      expect(run.groups.shift).toBe(shift);
      setCentres(problem, run, Float64Array.from(start.flat()));
      return yield* readClustering(problem, run, yield* descend(problem, run, { maxIterations: 300, refine }), true);
    }),
  );
  expect(Array.from(plain.labels)).toEqual(lloyd(points, start, 300).labels);
  expect(bestSingleMove(points, refined)).toBeLessThan(1e-9);
});
