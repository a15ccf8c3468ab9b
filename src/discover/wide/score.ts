// One score for any partition of wide rows. The silhouette alone favours two halves or a dust of near copies, and
// modularity alone a number of groups that follows √n. Each is low at the other's favourite, so the score is a product.

import { countGroups, membersOf, range, sizesOf } from "../../math/labels.js";
import { project } from "../../math/projection.js";
import { dot, meanRows, type Rows, rowAt, selectRows, standardize } from "../../math/rows.js";
import { spaced } from "../../math/sampling.js";
import { mean } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import { type Adjacency, modularityOf } from "../candidates/louvain.js";

export interface Scored {
  labels: Int32Array;
  /** The mean of all rows, and that of each group. A group with no scored row has NaN. */
  silhouette: number;
  silhouettes: number[];
  score: number;
}

/** From this silhouette groups stand apart. It is where Kaufman and Rousseeuw's "reasonable structure" begins. */
export const APART = 0.5;
/** The mean silhouette of this many rows is within about 0.005 of that of all. */
const SCORED_ROWS = 2000;

/** Makes a function that scores a labelling in which every row has a group. */
export function scorerOf(job: Job, given: Rows, adjacency: Adjacency): (labels: Int32Array) => Steps<Scored> {
  const rows = standardize(given);
  const squares = Array.from(range(rows.count), (row) => dot(rowAt(rows, row), rowAt(rows, row)));
  const places = spaced(range(rows.count), SCORED_ROWS);
  const scored = selectRows(rows, places);

  /** Those of the scored rows. They are on squared distances, whose mean over a group follows from its mean and its mean square. */
  function* silhouettesOf(labels: Int32Array): Steps<number[]> {
    const members = membersOf(labels);
    const count = members.length;
    if (count < 2) return places.map(() => 0);
    const products = (yield* project(job, scored, { axes: meanRows(rows, members) })).values;
    const meanSquares = members.map((group) => mean(group.map((row) => squares[row])));
    return places.map((row, place) => {
      const size = members[labels[row]].length;
      let [own, other] = [0, Infinity];
      for (let group = 0; group < count; group++) {
        const distance = squares[row] - 2 * products[place * count + group] + meanSquares[group];
        if (group === labels[row]) own = (distance * size) / (size - 1);
        else if (distance < other) other = distance;
      }
      return size > 1 ? (other - own) / Math.max(own, other) || 0 : 0;
    });
  }

  return function* (labels) {
    const own = yield* silhouettesOf(labels);
    const sampled = Int32Array.from(places, (row) => labels[row]);
    const counts = sizesOf(sampled);
    const silhouettes = sizesOf(sampled, own).map((total, group) => total / counts[group]);
    const silhouette = mean(own);
    const modularity = Math.max(modularityOf(adjacency, labels), 0);
    // These powers were chosen on texts and images. The root of k only tilts a flat stretch towards fewer groups.
    const sixteenthRoot = Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(countGroups(labels)))));
    return {
      labels,
      silhouette,
      silhouettes,
      score: (Math.max(silhouette, 0) * modularity * modularity) / sixteenthRoot,
    };
  };
}
