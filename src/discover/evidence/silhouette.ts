// Silhouettes on squared distances, whose mean over a group follows from its mean and its mean square. So they cost no
// more than a step of k-means.

import { membersOf, range } from "../../math/labels.js";
import { project } from "../../math/projection.js";
import { dot, meanRows, type Rows, rowAt, selectRows, standardize } from "../../math/rows.js";
import { mean } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";

/** Makes a function that gives the silhouettes of the rows at `places`, for a labelling in which every row has a group. */
export function measurerOfSilhouettes(
  job: Job,
  given: Rows,
  places: number[],
): (labels: Int32Array) => Steps<number[]> {
  const rows = standardize(given);
  const squares = Array.from(range(rows.count), (row) => dot(rowAt(rows, row), rowAt(rows, row)));
  const scored = selectRows(rows, places);
  return function* (labels) {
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
  };
}
