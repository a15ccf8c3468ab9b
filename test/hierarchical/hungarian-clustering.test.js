import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hungarianClustering, hungarianClusteringSync } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { adjustedRandIndex } from "../../src/scores/index.js";
import { blobs, dataPath, hasData, matrix, normal } from "../support/data.js";
import { cheapestCover, denseLevels, distancesOf, groupsOf, linkCosts } from "./oracle.js";

const levelsOf = (points, options) => hungarianClusteringSync(points, options).levels.map((level) => [...level]);
const scaled = (points, scale) => points.map((point) => point.map((value) => value * scale));

function uniform(count, dimensions, seed = 1) {
  const random = new Random(seed);
  return matrix(count, dimensions, () => random.uniform());
}

/** Points near the origin are everyone's nearest, so the first links found cannot cover them all. */
function withHubs(count, dimensions) {
  const random = new Random(5);
  const radii = uniform(count, 1);
  return matrix(count, dimensions, (row) => (0.1 + radii[row][0]) * normal(random));
}

/** Each round's merged clusters must be covered within themselves as cheaply as the oracle covers them all. */
function expectOptimalRounds(points, neighbors) {
  const distances = distancesOf(points);
  const rounds = [];
  hungarianClusteringSync(points, { neighbors, onProgress: (progress) => rounds.push(progress) });
  let groups = points.map((_, row) => [row]);
  for (const { labels, objective } of rounds) {
    const costs = linkCosts(distances, groups, neighbors);
    const best = cheapestCover(costs);
    const parents = groups.map(([row]) => labels[row]);
    const within = cheapestCover(
      costs.map((row, from) => row.map((cost, to) => (parents[from] === parents[to] ? cost : Infinity))),
    );
    const unmerged = groupsOf(parents).filter((children) => children.length === 1).length;
    expect([within.idle, unmerged]).toEqual([best.idle, best.idle]);
    expect([within.cost, objective]).toEqual([expect.closeTo(best.cost, 6), expect.closeTo(best.cost, 6)]);
    groups = groupsOf(labels);
  }
  expect(cheapestCover(linkCosts(distances, groups, neighbors)).idle).toBe(groups.length);
}

describe("equals the dense oracle at every level", () => {
  const cases = [2, 3, 5, 11, 12, 33, 130].flatMap((dimensions) =>
    [0, 1, 3, 7, 1000].map((neighbors) => ({ dimensions, neighbors })),
  );

  test.each(cases)("$dimensions dimensions, neighbors $neighbors", ({ dimensions, neighbors }) => {
    const seed = dimensions + 1000 * neighbors;
    for (const points of [uniform(90, dimensions, seed), blobs(141, dimensions, 5, { seed })]) {
      expect(levelsOf(points, { neighbors })).toEqual(denseLevels(points, neighbors));
    }
  });

  test("at every small size", () => {
    for (let count = 1; count <= 24; count++) {
      const points = uniform(count, 2, count);
      expect(levelsOf(points, { neighbors: count % 3 })).toEqual(denseLevels(points, count % 3));
    }
  });

  test.each([2, 7])("when the cover needs links far beyond the nearest, neighbors %i", (neighbors) => {
    const points = withHubs(250, 60);
    expect(levelsOf(points, { neighbors })).toEqual(denseLevels(points, neighbors));
  });

  test("when a few clusters are far sparser than the rest", () => {
    const random = new Random(3);
    const points = matrix(400, 2, () => Math.exp(2 * normal(random)));
    expect(levelsOf(points, { neighbors: 4 })).toEqual(denseLevels(points, 4));
  });

  test("for distances that differ by less than the quantized can show", () => {
    const jitter = uniform(120, 24);
    const points = blobs(120, 24, 30, { spread: 0 }).map((point, row) =>
      point.map((value, axis) => value + 1e-6 * jitter[row][axis]),
    );
    expect(levelsOf(points, { neighbors: 5 })).toEqual(denseLevels(points, 5));
  });
});

describe("makes an optimal choice in each round where ties allow several", () => {
  const rounded = (points, steps) => points.map((point) => point.map((value) => Math.floor(value * steps)));
  const cases = {
    "a line": uniform(150, 1),
    "a grid": matrix(169, 2, (row, axis) => (axis ? row % 13 : Math.floor(row / 13))),
    "a few copies of some points": rounded(uniform(160, 2), 14),
    "many copies of most points": rounded(uniform(200, 2), 5),
    bits: rounded(uniform(120, 14), 2),
    "equal distances": matrix(70, 70, (row, axis) => +(row === axis)),
  };

  test.each(Object.keys(cases))("%s", (name) => {
    for (const neighbors of [0, 2, 7]) expectOptimalRounds(cases[name], neighbors);
  });
});

describe("degenerate data", () => {
  test("one point is a cluster, and no round merges", () => {
    expect(hungarianClusteringSync([[3, 4]])).toEqual({
      k: 1,
      labels: Int32Array.of(0),
      sizes: [1],
      levels: [],
      stoppedBy: "converged",
    });
  });

  test.each([0, 7])("equal points merge in one round, with neighbors %i", (neighbors) => {
    const { k, sizes, levels } = hungarianClusteringSync(new Float64Array(200_000).fill(0.1), { neighbors });
    expect([k, sizes, levels.length]).toEqual([1, [200_000], 1]);
  });

  test("copies stay together, and count as neighbours", () => {
    const copies = (count) => Array.from({ length: 3 * count }, (_, row) => [90, 0, 50][row % 3]);
    expect(hungarianClusteringSync(copies(8)).sizes).toEqual([24]);
    expect(hungarianClusteringSync(copies(9)).sizes).toEqual([9, 9, 9]);
    const { labels } = hungarianClusteringSync(copies(50_000));
    expect(labels.every((label, row) => label === row % 3)).toBe(true);
  });

  test("0 and -0 are copies", () => {
    expect(hungarianClusteringSync([0, -0, 0, -0, 1, 1], { neighbors: 0 }).levels).toEqual([
      Int32Array.of(0, 0, 0, 0, 1, 1),
    ]);
  });

  test.each([2, 20])("a constant column and the units change nothing, in %i dimensions", (dimensions) => {
    const points = blobs(300, dimensions, 6);
    const levels = levelsOf(points);
    expect(levelsOf(points.map((point) => [1e9, ...point]))).toEqual(levels);
    for (const scale of [1e-130, 1e-30, 1e30, 1e130]) expect(levelsOf(scaled(points, scale))).toEqual(levels);
  });

  test.each([2, 20])("a far group changes nothing for the rest, in %i dimensions", (dimensions) => {
    const points = blobs(400, dimensions, 4);
    const far = scaled(uniform(2, dimensions), 1e29).map((point) => point.map((value) => value + 1e31));
    const levels = levelsOf([...points, ...far], { neighbors: 0 }).map((level) => level.slice(0, 400));
    expect(levels).toEqual(levelsOf(points, { neighbors: 0 }));
  });

  test.each([1e6, 1e12, 1e30])("an outlier at %d costs the rest no precision", (far) => {
    const points = uniform(300, 2);
    const [labels] = levelsOf([...points, [far, far]]);
    const rest = points.map((_, row) => row).filter((row) => labels[row] !== labels[300]);
    const [expected] = denseLevels(
      rest.map((row) => points[row]),
      7,
    );
    expect(rest.length).toBeLessThan(300);
    expect(
      adjustedRandIndex(
        rest.map((row) => labels[row]),
        expected,
      ),
    ).toBe(1);
  });
});

test("the fields agree, and each level joins clusters of the one before", async () => {
  const { k, labels, sizes, levels } = await hungarianClustering(blobs(3000, 2, 7, { spread: 0.01 }));
  expect(labels).toEqual(levels.at(-1));
  expect(labels).not.toBe(levels.at(-1));
  expect(sizes).toEqual(Array.from({ length: k }, (_, label) => labels.filter((other) => other === label).length));
  levels.reduce((finer, coarser) => {
    const parents = new Map(Array.from(finer, (label, row) => [label, coarser[row]]));
    expect(finer.map((label) => parents.get(label))).toEqual(coarser);
    const firstSeen = [...new Set(coarser)];
    expect(firstSeen).toEqual([...firstSeen.keys()]);
    expect(firstSeen.length).toBeLessThan(parents.size);
    return coarser;
  });
});

test.each([
  ["overlapping groups", blobs(2100, 11, 3, { spread: 0.2 })],
  ["groups smaller than a list", blobs(1100, 11, 45, { spread: 0.01 })],
  ["groups about as large as a list", blobs(1160, 5, 18, { spread: 0.02 })],
  ["dense groups among sparse points", [...blobs(900, 3, 6, { spread: 0.002 }), ...blobs(150, 3, 150, { seed: 2 })]],
  [
    "some rows in many copies",
    blobs(1050, 4, 5).flatMap((point, row) => Array(row % 50 ? 1 : 1 + row / 10).fill(point)),
  ],
])("lists of nearest points change nothing, for %s", (_, points) => {
  // A twelfth column brings in the quantized copy and the lists.
  const padded = points.map((point) => [...point, ...Array(12 - point.length).fill(0)]);
  for (const neighbors of [0, 7, 60]) expect(levelsOf(padded, { neighbors })).toEqual(levelsOf(points, { neighbors }));
});

test("the order of the rows does not matter", () => {
  const points = blobs(4000, 3, 9);
  const reversed = levelsOf(points.toReversed());
  const agreements = levelsOf(points).map((level, round) => adjustedRandIndex(level, reversed[round].toReversed()));
  expect(agreements).toEqual(reversed.map(() => 1));
});

test.skipIf(!hasData)("matches a SciPy rendering on the public shape sets", () => {
  const readRecords = (name) =>
    readFileSync(dataPath(`shapes/${name}`), "utf8")
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(","));
  for (const [file, , , ...figures] of readRecords("expected.csv")) {
    const records = readRecords(file);
    const points = records.map((record) => record.slice(0, -1).map(Number));
    const truth = records.map((record) => Number(record.at(-1)));
    for (const [neighbors, clusters, index] of [[7, ...figures.slice(0, 2)], figures.slice(2)]) {
      const { k, labels } = hungarianClusteringSync(points, { neighbors: Number(neighbors) });
      expect([file, k, adjustedRandIndex(labels, truth)]).toEqual([file, +clusters, expect.closeTo(+index, 3)]);
    }
  }
});
