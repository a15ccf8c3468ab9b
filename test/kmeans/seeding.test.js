import { expect, test } from "vitest";
import { readPoints } from "../../src/core/input/points.js";
import { kmeansSync } from "../../src/index.js";
import { loadProblem } from "../../src/kmeans/problem.js";
import { createRun, viewCentres } from "../../src/kmeans/run.js";
import { seed as chooseCentres } from "../../src/kmeans/seeding.js";
import { Random } from "../../src/math/random.js";
import { runSync } from "../../src/runtime/job.js";
import { blobs } from "../support/data.js";
import { squaredDistance } from "./oracle.js";
import { SHAPES } from "./shapes.js";

const seeds = (points, k, options) => kmeansSync(points, k, { ...options, maxIterations: 0 });

test.each([2, 9, 70])("k-means++ puts one centre in each far group, in %i dimensions", (dimensions) => {
  const points = blobs(1203, dimensions, 12, { spread: 1e-5 });
  for (let seed = 0; seed < 5; seed++) {
    expect(Array.from(seeds(points, 12, { seed }).labels)).toEqual(points.map((_, row) => row % 12));
  }
});

test("k-means++ is greedy: it takes a lone far point less often than a plain draw would", () => {
  // After a centre at 0, the lone point holds a third of the error, and is kept only when both trials draw it.
  const points = [...new Array(2000).fill(0), ...new Array(200).fill(1), -10];
  let lone = 0;
  for (let seed = 0; seed < 400; seed++) lone += seeds(points, 2, { seed }).centroids.flat().includes(-10);
  expect(lone).toBeGreaterThan(20);
  expect(lone).toBeLessThan(70);
});

test.each(Object.keys(SHAPES))("k-means++ draws from exact distances, on %s", (shape) => {
  for (const dimensions of [1, 3, 5, 37]) {
    const [count, k] = [700 + dimensions, 30];
    const points = SHAPES[shape](count, dimensions, dimensions);
    const weights = dimensions % 3 ? undefined : points.map((_, row) => row % 4);
    const { centres, distances } = runSync({}, function* (job) {
      const problem = yield* loadProblem(job, readPoints(points), { weights });
      const run = createRun(problem, k, 1);
      yield* chooseCentres(problem, run, k, "k-means++", new Random(1));
      return { centres: [...viewCentres(problem, run)], distances: [...job.f64(run.distances, count)] };
    });
    // Nothing is drawn after the last centre, so it is not measured.
    const measured = Array.from({ length: k - 1 }, (_, at) => centres.slice(at * dimensions, (at + 1) * dimensions));
    const wrong = points.filter((point, row) => {
      const least = weights?.[row] === 0 ? 0 : Math.min(...measured.map((centre) => squaredDistance(point, centre)));
      return Math.abs(distances[row] - least) > 1e-13 * least;
    });
    expect(wrong).toEqual([]);
  }
});

test("farthest takes the point farthest from the centres so far", () => {
  const points = blobs(301, 6, 5, { spread: 0.3 });
  const chosen = seeds(points, 1, { init: "farthest" }).centroids;
  while (chosen.length < 7) {
    const gaps = points.map((point) => Math.min(...chosen.map((centre) => squaredDistance(point, centre))));
    chosen.push(points[gaps.indexOf(Math.max(...gaps))]);
  }
  expect(seeds(points, 7, { init: "farthest" }).centroids.sort()).toEqual(chosen.sort());
});

test("a weighted draw reaches rows on both sides of a block's edge, and none of no weight", () => {
  const heavy = [0, 63, 64, 191, 299];
  const points = Array.from({ length: 300 }, (_, row) => row);
  const weights = points.map((row) => (heavy.includes(row) ? 0.1 : 0));
  const drawn = points.slice(0, 60).map((seed) => seeds(points, 1, { init: "random", weights, seed }).centroids[0][0]);
  expect(new Set(drawn)).toEqual(new Set(heavy));
});

test("random draws rows by their weights", () => {
  const counts = [0, 0, 0];
  for (let seed = 0; seed < 400; seed++)
    counts[seeds([0, 1, 2], 1, { init: "random", weights: [3, 0, 1], seed }).centroids[0][0]]++;
  expect(counts[1]).toBe(0);
  expect(Math.abs(counts[0] - 300)).toBeLessThan(30);
});
