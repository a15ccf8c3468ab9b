// Graph diffusion: each row moves towards the mean of its neighbours. What it alone has fades, and what it shares with its
// topic stays, so centres and sums of squares can then find groups that are not round. It helps on texts, and not on pixels.

import { directionsOf, type Rows, standardize } from "../../math/rows.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { Adjacency } from "../candidates/louvain.js";

/** Steps of the lazy random walk. On texts, any number from 2 to 8 does about as well. */
const STEPS = 3;
/** Rows between two looks at the clock. */
const SLICE = 1024;

/** The directions of centred rows, once their widest axes are damped as in `chooseSpace`: those hold style more than topic. */
function evenDirections(rows: Rows): Rows {
  const { count, dimensions, values } = rows;
  const variances = new Float64Array(dimensions);
  values.forEach((value, at) => {
    variances[at % dimensions] += (value * value) / count;
  });
  const damping = variances.map((variance) => 1 / Math.sqrt(Math.sqrt(1 + variance * dimensions)));
  return directionsOf({ ...rows, values: values.map((value, at) => value * damping[at % dimensions]) });
}

export function* diffuse(job: Job, given: Rows, adjacency: Adjacency): Steps<Rows> {
  const { starts, targets, weights, degrees } = adjacency;
  const { count, dimensions } = given;
  let { values } = evenDirections(standardize(given));
  for (let step = 0; step < STEPS; step++) {
    const before = values;
    values = before.map((value) => value / 2);
    for (let row = 0; row < count; row++) {
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        const [share, from, to] = [weights[at] / (2 * degrees[row]), targets[at] * dimensions, row * dimensions];
        for (let axis = 0; axis < dimensions; axis++) values[to + axis] += share * before[from + axis];
      }
      if (row % SLICE === 0 && job.isPauseDue()) yield;
    }
  }
  return directionsOf({ count, dimensions, values });
}
