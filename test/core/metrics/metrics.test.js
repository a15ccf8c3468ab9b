import { describe, expect, test } from "vitest";
import { cluster, clusterSync, kmeans, kmeansSync, predict } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { expectClose, means } from "../../kmeans/oracle.js";
import { SHAPES } from "../../kmeans/shapes.js";
import { blobs } from "../../support/data.js";
import { expectFailure } from "../../support/errors.js";
import { startWorkers } from "../../support/threads.js";
import { COSTS, chebyshev, expectSound, medianOf } from "./oracle.js";

const someWeights = (points) => points.map((_, row) => (row % 7 === 6 ? 0 : 1 + (row % 4) / 4));
const membersOf = (list, labels, cluster) => list.filter((_, row) => labels[row] === cluster);

describe("manhattan", () => {
  test.each(Object.keys(SHAPES))("ends on the weighted medians of %s", (shape) => {
    const random = new Random(shape.length);
    for (const dimensions of [1, 2, 3, 9]) {
      const points = SHAPES[shape](30 + random.below(150), dimensions, random.bits());
      const init = ["k-means++", "random", "farthest"][random.below(3)];
      const options = { metric: "manhattan", weights: dimensions % 2 ? someWeights(points) : undefined, init };
      const result = kmeansSync(points, 1 + random.below(18), options);
      expectSound(result, points, options);
      expect(result.stoppedBy).toBe("converged");
      const weights = options.weights ?? points.map(() => 1);
      const medians = result.sizes.map((_, at) =>
        medianOf(membersOf(points, result.labels, at), membersOf(weights, result.labels, at)),
      );
      expect(result.centroids).toEqual(medians);
    }
  });

  test.each(Object.keys(SHAPES))("each step on the grid is that of plain k-medians, on %s", (shape) => {
    const random = new Random(shape.length);
    for (const dimensions of [8, 15, 33, 70]) {
      const rows = SHAPES[shape](60 + random.below(200), dimensions, random.bits());
      const points = dimensions === 15 ? rows.map((row) => Float32Array.from(row)) : rows;
      const k = 1 + random.below(9);
      const options = { metric: "manhattan", init: points.slice(0, k) };
      let before = kmeansSync(points, k, { ...options, maxIterations: 0 });
      for (let maxIterations = 1; maxIterations < 5; maxIterations++) {
        const after = kmeansSync(points, k, { ...options, maxIterations });
        const members = before.sizes.map((_, at) => membersOf(points, before.labels, at).map((row) => [...row]));
        expectSound(after, points, options);
        expect(after.centroids).toEqual(members.map((rows) => medianOf(rows, new Array(rows.length).fill(1))));
        before = after;
      }
    }
  });

  test.each([32767, 32768])("finds the medians of %i rows, at the most that the grid counts", (count) => {
    const data = Float32Array.from({ length: 8 * count }, (_, at) => (at >> 3) * (1 + (at & 7)));
    const [centre] = kmeansSync({ data, shape: [count, 8] }, 1, { metric: "manhattan" }).centroids;
    expect(centre).toEqual([1, 2, 3, 4, 5, 6, 7, 8].map((step) => (step * (count - 1)) / 2));
  });

  test("finds the median of a sorted cluster that takes several kernel calls", () => {
    const data = Float32Array.from({ length: 300000 }, (_, row) => row);
    expect(kmeansSync(data, 1, { metric: "manhattan", init: [[-5]] }).centroids).toEqual([[149999.5]]);
  });
});

describe.each(["manhattan", "cosine", "geographic", chebyshev])("with %s", (metric) => {
  const points = blobs(240, 2, 9, { seed: 3 }).map(([x, y]) => [300 * x - 150, 120 * y - 60]);

  test.each([
    [{ maxIterations: 0 }, "maxIterations"],
    [{ maxIterations: 1, init: "random", weights: someWeights(points) }, "maxIterations"],
    [{ tolerance: 10, init: "random" }, "tolerance"],
    [{ timeLimit: 0 }, "timeLimit"],
    [{ stopSignal: AbortSignal.abort(), restarts: 3 }, "stopSignal"],
    [
      {
        init: [
          [1, 1],
          [1, 1],
          [1, 1],
          [-9, 1],
          [9, 80],
          [4, -9],
        ],
      },
      "converged",
    ],
  ])("the fields of a result agree: %#", (options, stoppedBy) => {
    const result = kmeansSync(points, 6, { metric, ...options });
    expectSound(result, points, { metric, ...options });
    expect(result).toMatchObject({ k: 6, stoppedBy });
  });

  const seeds = (data, k, options) => kmeansSync(data, k, { metric, maxIterations: 0, ...options });

  test("k-means++ puts one centre in each far group", () => {
    const groups = blobs(120, 2, 12, { spread: 1e-7 }).map((row) => row.map((value) => 80 * value));
    for (let seed = 0; seed < 5; seed++) {
      expect(Array.from(seeds(groups, 12, { seed }).labels)).toEqual(groups.map((_, row) => row % 12));
    }
  });

  test("farthest takes the point farthest from the centres so far", () => {
    const distance = COSTS[metric] ?? metric;
    const chosen = seeds(points, 1, { init: "farthest" }).centroids;
    while (chosen.length < 7) {
      const gaps = points.map((point) => Math.min(...chosen.map((centre) => distance(point, centre))));
      chosen.push(points[gaps.indexOf(Math.max(...gaps))]);
    }
    expectClose(seeds(points, 7, { init: "farthest" }).inertia, seeds(points, 7, { init: chosen }).inertia);
  });

  test("many centres that win no point are all given some at once", () => {
    expect(seeds(points, 9, { init: new Array(9).fill(points[0]) })).toMatchObject({ k: 9, warnings: [] });
  });

  test("restarts and cluster improve on one run", () => {
    const [one, three] = [1, 3].map((restarts) => kmeansSync(points, 13, { metric, restarts }).inertia);
    const best = clusterSync(points, 13, { metric, effort: "fast" });
    expectSound(best, points, { metric });
    expect(three).toBeLessThanOrEqual(one);
    expect(best.inertia).toBeLessThan(one);
  });

  test("progress ends at the result", () => {
    const steps = [];
    const result = kmeansSync(points, 6, { metric, onProgress: (step) => steps.push(step) });
    expect(steps.map(({ step }) => step)).toEqual([...steps.keys()]);
    expectClose(steps.at(-1).objective, result.inertia);
  });
});

test.each(["manhattan", "cosine"])("%s gives the same bits on any number of threads", async (metric) => {
  await startWorkers(3);
  const points = blobs(10000, 9, 12, { spread: 0.2 });
  expect(await cluster(points, 11, { metric, threads: 3, effort: "fast" })).toEqual(
    clusterSync(points, 11, { metric, effort: "fast" }),
  );
});

describe("cosine", () => {
  test.each(["k-means++", "random", "farthest"])("seeding by %s goes by direction", (init) => {
    for (let seed = 0; seed < 10; seed++) {
      const result = kmeansSync(
        [
          [1, 0],
          [100, 0],
          [0, 1],
          [0, 100],
        ],
        2,
        { metric: "cosine", init, seed },
      );
      expect(Array.from(result.labels)).toEqual([0, 0, 1, 1]);
    }
  });

  test.each([3, 70])("centres are normalised means of unit vectors in %i dimensions", (dimensions) => {
    const points = blobs(300, dimensions, 5).map((point, row) =>
      point.map((value) => (value - 0.5) * 10 ** ((row % 61) - 30)),
    );
    const weights = someWeights(points);
    const unit = (point) => point.map((value) => value / Math.hypot(...point));
    const result = kmeansSync(points, 7, { metric: "cosine", weights });
    expectSound(result, points, { metric: "cosine", weights });
    const expected = means(points.map(unit), result.labels, 7, weights).centres.flatMap(unit);
    expect(Math.max(...result.centroids.flat().map((value, at) => Math.abs(value - expected[at])))).toBeLessThan(1e-13);
  });

  test("opposite directions still get a unit centre", () => {
    expect(
      kmeansSync(
        [
          [1, 0],
          [-1, 0],
        ],
        1,
        { metric: "cosine" },
      ).inertia,
    ).toBe(2);
  });

  test("a row of zeros is an error", () =>
    expectFailure(
      () =>
        kmeans(
          [
            [1, 0],
            [0, 0],
          ],
          1,
          { metric: "cosine" },
        ),
      "INVALID_INPUT",
      /row 1 must have a direction/,
    ));
});

describe("geographic", () => {
  test("a cluster that straddles the 180th meridian stays together", () => {
    const places = [
      [179, -17],
      [-179, -17],
      [178, -18],
      [-178, -18],
      [150, -30],
      [152, -31],
    ];
    const result = clusterSync(places, 2, { metric: "geographic" });
    expect(Array.from(result.labels)).toEqual([0, 0, 0, 0, 1, 1]);
    expect(Math.abs(result.centroids[0][0])).toBeCloseTo(180, 9);
    expect(
      Array.from(
        predict(result, [
          [-170, -20],
          [190, -20],
          [155, -30],
        ]),
      ),
    ).toEqual([0, 0, 1]);
  });

  test("points around a pole have it as their centre", () => {
    const { centroids } = kmeansSync(
      [
        [0, 89],
        [120, 89],
        [-120, 89],
      ],
      1,
      { metric: "geographic" },
    );
    expect(centroids[0][1]).toBeCloseTo(90, 9);
  });

  test("swapped columns are an error", () =>
    expectFailure(() => kmeans([[35, 139]], 1, { metric: "geographic" }), "INVALID_INPUT", /longitude comes first/));
});

describe("the caller's function", () => {
  const points = blobs(1200, 3, 4);

  test("as the squared distance, it retraces the built-in run", () => {
    const init = points.slice(0, 7);
    const metric = (a, b) => a.reduce((total, value, at) => total + (value - b[at]) ** 2, 0);
    const { labels, iterations } = kmeansSync(points, 7, { init });
    expect(kmeansSync(points, 7, { init, metric })).toMatchObject({ labels, iterations });
  });

  test.each([NaN, -1, Infinity, undefined, "1", Promise.resolve(1)])("returning %s is an error", (value) =>
    expectFailure(
      () => kmeans(points, 2, { metric: () => value }),
      "INVALID_OPTION",
      /metric must return a number.*row 0/,
    ),
  );

  test("what it throws reaches the caller, and the next call works", async () => {
    const fault = new Error("mine");
    const metric = () => {
      throw fault;
    };
    await expect(cluster(points, 2, { metric })).rejects.toBe(fault);
    expect(kmeansSync(points, 4).k).toBe(4);
  });

  test("it may call the library, and grow its memory", () => {
    let calls = 0;
    const metric = (a, b) => {
      if (++calls % 9000 === 0) kmeansSync(new Float32Array(10 * calls), 1);
      return chebyshev(a, b);
    };
    expect(kmeansSync(points, 4, { metric }).labels).toEqual(kmeansSync(points, 4, { metric: chebyshev }).labels);
  });

  test("one that tells no points apart ends with one cluster", () => {
    expect(clusterSync(points, 5, { metric: () => 1 })).toMatchObject({
      k: 1,
      inertia: 1200,
      warnings: [expect.any(String)],
    });
  });

  test("the event loop turns while it runs", async () => {
    const controller = new AbortController();
    let calls = 0;
    const metric = (a, b) => {
      if (calls++ === 0) setTimeout(() => controller.abort("stop"));
      return chebyshev(a, b);
    };
    await expect(kmeans(points, 4, { metric, restarts: 1e9, signal: controller.signal })).rejects.toBe("stop");
  });
});

test.each(["geographic", "cosine"])("%s labels agree with predict at the ties of a lattice", (metric) => {
  const tied = [
    [20, 20],
    [30, 0],
    [20, 10],
    [30, 0],
    [20, 10],
    [20, 0],
  ];
  const random = new Random(1);
  const lattice = () => Array.from({ length: 7 }, () => [10 + 10 * random.below(3), 10 * random.below(3)]);
  for (const points of [tied, ...Array.from({ length: 300 }, lattice)]) {
    for (const maxIterations of [0, 300]) {
      const result = kmeansSync(points, 2, { metric, maxIterations });
      expect(predict(result, points)).toEqual(result.labels);
    }
  }
});
