import { describe, expect, test } from "vitest";
import { agglomerative, agglomerativeSync } from "../../src/index.js";
import { plot } from "../../src/plot/index.js";
import { partita } from "../support/cli.js";
import { blobs, matrix } from "../support/data.js";
import { allDistances, DISTANCES } from "../support/distances.js";
import { expectFailure } from "../support/errors.js";

const LINKAGES = ["single", "complete", "average", "ward"];

/** The distance between two clusters, by its definition. */
function linkageOf(points, linkage, metric) {
  const distances = allDistances(points, metric);
  const meanOf = (rows) =>
    points[0].map((_, axis) => rows.reduce((sum, row) => sum + points[row][axis], 0) / rows.length);
  return (one, other) => {
    if (linkage === "ward")
      return Math.sqrt(2 / (1 / one.length + 1 / other.length)) * DISTANCES.euclidean(meanOf(one), meanOf(other));
    const pairs = one.flatMap((first) => other.map((second) => distances[first][second]));
    return linkage === "average"
      ? pairs.reduce((sum, each) => sum + each) / pairs.length
      : Math[linkage === "single" ? "min" : "max"](...pairs);
  };
}

/** Replays the merges: each must join a nearest pair of the clusters that there are by then, at their distance. */
function expectGreedy(points, linkage, metric) {
  const between = linkageOf(points, linkage, metric);
  const live = new Map(points.map((_, row) => [row, [row]]));
  const { merges } = agglomerativeSync(points, { linkage, metric });
  for (const [made, [first, second, height, size]] of merges.entries()) {
    const clusters = [...live.values()];
    const least = Math.min(
      ...clusters.flatMap((one, place) => clusters.slice(0, place).map((other) => between(one, other))),
    );
    for (const distance of [least, between(live.get(first), live.get(second))]) expect(height).toBeCloseTo(distance, 7);
    live.set(points.length + made, [...live.get(first), ...live.get(second)]);
    expect([first < second, live.delete(first), live.delete(second), size]).toEqual([
      true,
      true,
      true,
      live.get(points.length + made).length,
    ]);
  }
  expect(live.size).toBe(1);
}

describe.each(LINKAGES)("%s linkage", (linkage) => {
  test("merges a nearest pair each time, at awkward sizes and with ties", () => {
    for (const [count, dimensions] of [
      [1, 1],
      [2, 3],
      [7, 1],
      [9, 2],
      [17, 5],
      [41, 25],
      [48, 2],
      [97, 1],
      [131, 3],
      [26, 4100],
    ]) {
      const points = blobs(count, dimensions, 3, { spread: 0.2 });
      expectGreedy(points, linkage, "euclidean");
      if (dimensions < 100)
        expectGreedy(
          points.map((row) => row.map((value) => Math.round(3 * value))),
          linkage,
          "euclidean",
        );
    }
    for (const metric of linkage === "ward" ? [] : ["manhattan", "cosine", "geographic"])
      expectGreedy(blobs(30, 2, 3), linkage, metric);
  });

  test.each([2, 30])("under a threshold gives the lower part of the whole tree, in %i dimensions", (dimensions) => {
    const points = blobs(700, dimensions, 2, { spread: 0.03 });
    const whole = agglomerativeSync(points, { linkage });
    for (const made of [1, 350, 690, 698]) {
      const threshold = (whole.merges[made - 1][2] + whole.merges[made][2]) / 2;
      const { merges, labels, k } = agglomerativeSync(points, { linkage, threshold });
      expect(merges).toEqual(
        whole.merges
          .slice(0, made)
          .map(([first, second, height, size]) => [first, second, expect.closeTo(height, 9), size]),
      );
      expect([k, labels]).toEqual([700 - made, agglomerativeSync(points, { linkage, k }).labels]);
    }
  });

  test.skipIf(linkage === "ward")("takes a matrix of distances as it takes their points", () => {
    const points = blobs(300, 3, 4);
    for (const cut of [{ k: 4 }, { threshold: 0.06 }]) {
      const expected = agglomerativeSync(points, { linkage, ...cut });
      const found = agglomerativeSync(allDistances(points), { linkage, ...cut, metric: "precomputed" });
      expect(found).toEqual({
        ...expected,
        merges: expected.merges.map((merge) => merge.map((value) => expect.closeTo(value, 9))),
      });
    }
  });
});

test("a merge at the threshold itself is made", () => {
  const { labels, merges } = agglomerativeSync([5, 0, 1, 5], { threshold: 1 });
  expect([[...labels], merges]).toEqual([
    [0, 1, 1, 0],
    [
      [0, 3, 0, 2],
      [1, 2, 1, 2],
    ],
  ]);
});

test("many rows need no matrix of pairs under a threshold or by single linkage, and are else refused with the remedy", async () => {
  const points = matrix(60_000, 2, (row, axis) => (axis ? row % 2 : 10 * (row >> 1)));
  expect(agglomerativeSync(points, { threshold: 2 }).k).toBe(30_000);
  expect(agglomerativeSync(points, { linkage: "single", k: 30_000 }).sizes.every((size) => size === 2)).toBe(true);
  await expectFailure(
    () => agglomerativeSync(points),
    "TOO_LARGE",
    /all pairs of 60000 rows.*13.4 GiB.*threshold.*ward/,
  );
  await expectFailure(
    () => agglomerativeSync(points, { threshold: 10 }),
    "TOO_LARGE",
    /60000 rows.*`threshold` that connects fewer/,
  );
});

test("a long call reports its progress, and can be aborted or stopped", async () => {
  const points = blobs(1500, 8, 5);
  const fractions = [];
  await agglomerative(points, { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect([fractions.length > 20, fractions.at(-1)]).toEqual([true, 1]);
  const halfway = (name) => {
    const controller = new AbortController();
    return agglomerative(points, {
      [name]: controller.signal,
      onProgress: ({ fraction }) => fraction > 0.3 && controller.abort(new Error("enough")),
    });
  };
  await expect(halfway("signal")).rejects.toThrow("enough");
  expect(await halfway("stopSignal")).toMatchObject({
    k: 1500,
    merges: [],
    stoppedBy: "stopSignal",
    warnings: [expect.stringMatching(/before any merge/)],
  });
});

test.each([
  [[1, 2], { k: 1, threshold: 1 }, "INVALID_OPTION", /either `k` or `threshold`/],
  [[1, 2], { k: 3 }, "INVALID_OPTION", /at most the number of rows, 2/],
  [[1, 2], { linkage: "ward", metric: "cosine" }, "INVALID_OPTION", /needs Euclidean/],
  [[[0, 1]], { metric: "precomputed" }, "INVALID_INPUT", /square matrix of distances; received 1×2/],
  [
    [
      [0, 1],
      [2, 0],
    ],
    { metric: "precomputed" },
    "INVALID_INPUT",
    /row 1, column 0 must be the same as row 0, column 1/,
  ],
  [
    [
      [0, -1],
      [-1, 0],
    ],
    { metric: "precomputed" },
    "INVALID_INPUT",
    /row 0, column 1 must be a distance/,
  ],
  [
    [
      [0, 1],
      [NaN, 0],
    ],
    { metric: "precomputed" },
    "INVALID_INPUT",
    /row 1, column 0 must be a distance.*NaN/,
  ],
  [
    [
      [1, 0.2],
      [0.2, 1],
    ],
    { metric: "precomputed" },
    "INVALID_INPUT",
    /row 0, column 0 must be 0/,
  ],
])("%j with %j is refused", (data, options, code, message) =>
  expectFailure(() => agglomerativeSync(data, options), code, message),
);

test("a plot has the top of the tree, and refuses one that is none", async () => {
  const points = blobs(100, 2, 3);
  const found = agglomerativeSync(points, { k: 3 });
  const svg = plot(points, found);
  expect([svg.includes("The last 29 merges"), svg.match(/<g stroke="#/g).length]).toEqual([true, 58]);
  expect(plot(points, agglomerativeSync(points, { threshold: 0.02 }))).toContain("The last 15 merges");
  await expectFailure(() => plot(points, { ...found, merges: [[0, 100, 1, 2]] }), "INVALID_INPUT", /merges: row 0/);
});

test("the command cuts at -k or at a threshold, and needs one of them", () => {
  const input = "x\n0.5\n1.5\n10.5\n12.5\n";
  expect(partita("cluster --method agglomerative -k 2 --format labels", { input }).stdout).toBe("0\n0\n1\n1\n");
  const { stdout } = partita("cluster --linkage single --threshold 1 --format json", { input });
  expect(JSON.parse(stdout)).toMatchObject({ labels: [0, 0, 1, 2], merges: [[0, 1, 1, 2]] });
  expect(partita("cluster --method agglomerative", { input }).stderr).toContain("either one -k or --threshold");
});

test.each(LINKAGES)("%s linkage makes a whole tree of a lattice, where rounding decides between ties", (linkage) => {
  for (const dimensions of [2, 3, 4]) {
    const points = matrix(1296, dimensions, (row, axis) => 0.1 * (Math.floor(row / 6 ** axis) % (axis ? 6 : 7)));
    const { merges } = agglomerativeSync(points, { linkage });
    expect([new Set(merges.flatMap((merge) => merge.slice(0, 2))).size, merges.at(-1)[3]]).toEqual([2590, 1296]);
  }
});

/** The heights of the merges on a line, where each joins two neighbouring runs of the sorted values. */
function heightsOnLine(values, linkage) {
  const runs = values.map((value) => ({ low: value, high: value, mean: value, size: 1 }));
  const between = {
    complete: (one, other) => other.high - one.low,
    average: (one, other) => other.mean - one.mean,
    ward: (one, other) => (other.mean - one.mean) * Math.sqrt(2 / (1 / one.size + 1 / other.size)),
  }[linkage];
  return values.slice(1).map(() => {
    let [place, least] = [0, Infinity];
    for (let next = 1; next < runs.length; next++) {
      const height = between(runs[next - 1], runs[next]);
      if (height < least) [place, least] = [next - 1, height];
    }
    const [one, other] = runs.slice(place, place + 2);
    const size = one.size + other.size;
    runs.splice(place, 2, {
      low: one.low,
      high: other.high,
      mean: (one.size * one.mean + other.size * other.mean) / size,
      size,
    });
    return least;
  });
}

test.each(["complete", "average", "ward"])(
  "%s linkage follows a chain through more points than have rows",
  (linkage) => {
    const values = Array.from({ length: 6501 }, (_, row) => Math.sqrt(row));
    const expected = heightsOnLine(values, linkage);
    const { merges } = agglomerativeSync(values, { linkage });
    expect(Math.max(...merges.map(([, , height], made) => Math.abs(height / expected[made] - 1)))).toBeLessThan(1e-8);
  },
);

test("Ward's linkage gives the same tree by centroids in few dimensions as by pairs in many", () => {
  const points = blobs(1203, 3, 7, { spread: 0.2 });
  const padded = points.map((row) => [...row, ...new Array(30).fill(0)]);
  const [few, many] = [points, padded].map((rows) => agglomerativeSync(rows, { linkage: "ward" }).merges);
  expect(few).toEqual(many.map(([first, second, height, size]) => [first, second, expect.closeTo(height, 9), size]));
});
