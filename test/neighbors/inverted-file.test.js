import { expect, test } from "vitest";
import { fileReferences, searchLists } from "../../src/neighbors/inverted-file.js";
import { nearestRows } from "../../src/neighbors/nearest-rows.js";
import { runSync } from "../../src/runtime/job.js";
import { blobs } from "../support/data.js";
import { DISTANCES } from "../support/distances.js";

const asRows = (points) => ({
  count: points.length,
  dimensions: points[0].length,
  values: Float64Array.from(points.flat()),
});

/** The `k` nearest of some places, the lowest first on a tie. */
const nearestOf = (point, others, places, k) =>
  places
    .map((place) => [DISTANCES.euclidean(point, others[place]), place])
    .sort((first, second) => first[0] - second[0] || first[1] - second[1])
    .slice(0, k)
    .map(([, place]) => place);

test.each([
  ["a few rows", 3, 301, 23, (value) => value],
  ["many rows", 131, 301, 23, (value) => value],
  ["ties", 131, 301, 23, (value) => Math.round(2 * value)],
  ["lists longer than a block", 41, 5003, 4, (value) => value],
])("a row's neighbours are the nearest in its nearest lists: %s", (_, count, referenceCount, listCount, round) => {
  const [rows, references] = [count, referenceCount].map((size, seed) =>
    blobs(size, 17, 5, { seed, spread: 0.4 }).map((row) => row.map(round)),
  );
  // The last is nearest to no reference, and so has no list.
  const centroids = [...references.slice(0, listCount), new Array(17).fill(50)];
  const listed = [...centroids.keys()].slice(0, listCount);
  const homes = references.map((reference) => nearestOf(reference, centroids, listed, 1)[0]);
  const expected = rows.flatMap((row) => {
    const probed = nearestOf(row, centroids, listed, 3);
    return nearestOf(
      row,
      references,
      [...homes.keys()].filter((place) => probed.includes(homes[place])),
      2,
    );
  });
  const { indices, distances } = runSync({}, function* (job) {
    const file = yield* fileReferences(job, asRows(references), asRows(centroids));
    expect(file.lists).toHaveLength(listCount);
    const probed = yield* nearestRows(job, asRows(rows), file.centroids, "euclidean", 3);
    return yield* searchLists(job, asRows(rows), file, probed, 2);
  });
  expect([...indices]).toEqual(expected);
  expect([...distances]).toEqual(
    expected.map((place, at) => expect.closeTo(DISTANCES.euclidean(rows[at >> 1], references[place]), 12)),
  );
});
