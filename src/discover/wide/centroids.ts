// The centroids of an inverted file over the references: those of k-means within each group.

import { membersOf, range } from "../../math/labels.js";
import { meanRows, type Rows, selectRows } from "../../math/rows.js";
import { spaced } from "../../math/sampling.js";
import { nearestRows } from "../../neighbors/nearest-rows.js";
import type { Job, Steps } from "../../runtime/job.js";

/** With lists of about this size, a row takes as long to choose its lists among 20,000 references as to search them. */
const LIST_ROWS = 64;
/** A smaller list is some strays, which must not make rows like them seem well known. */
const LEAST_ROWS = LIST_ROWS / 4;
/** Steps of Lloyd's method. A list need only be compact, so they stop well short of convergence. */
const STEPS = 3;

export function* findCentroids(job: Job, references: Rows, labels: Int32Array): Steps<Rows> {
  const lists: number[][] = [];
  for (const group of membersOf(labels)) {
    const rows = selectRows(references, group);
    let parts = spaced(range(group.length), Math.round(group.length / LIST_ROWS)).map((row) => [row]);
    for (let step = 0; step < STEPS && parts.length > 1; step++) {
      const { indices } = yield* nearestRows(job, rows, meanRows(rows, parts), "euclidean", 1);
      parts = membersOf(indices).filter(({ length }) => length >= (step < STEPS - 1 ? 1 : LEAST_ROWS));
    }
    lists.push(...(parts.length > 1 ? parts.map((part) => part.map((row) => group[row])) : [group]));
  }
  return meanRows(references, lists);
}
