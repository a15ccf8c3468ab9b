// Chooses a mixture from the top down, as Figueiredo and Jain do: it starts with too many components, and merges them
// between steps of expectation and maximisation.

import { range } from "../../../math/labels.js";
import { type Rows, selectRows } from "../../../math/rows.js";
import { spaced } from "../../../math/sampling.js";
import type { Expectation } from "../../../runtime/generated/kernels.js";
import type { Job, Steps } from "../../../runtime/job.js";
import { bestOf } from "../../ranking.js";
import type { Component, Covariance } from "./component.js";
import { createExpectation } from "./expectation.js";
import { converge, FINAL_STEPS, type Fit, mergeCheapest, STEPS, startFrom, withinSpan } from "./fit.js";

export interface Mixture extends Fit {
  /** The rows as the components know them. */
  rows: Rows;
  /** Each row's likeliest component. */
  labels: Int32Array;
  /** The score above that of a single component. */
  gain: number;
}

/**
 * The most components to start from, in 1, 2, 3… dimensions. A step costs more with each dimension, and such a search
 * takes about a second. It sees at most this number squared of the rows, and only the mixture that it chooses is fitted
 * to all.
 */
const MOST_COMPONENTS = [142, 142, 100, 70, 55, 48, 40];
/** The fits of one model, from the most components down to one. */
function* descend(job: Job, task: Expectation, start: Component[], covariance: Covariance): Steps<Fit[]> {
  const fits = [yield* converge(job, task, start, covariance, STEPS)];
  for (let [fit] = fits, best = fit.score; fit.components.length > 1; fits.push(fit)) {
    // Merges are few while the score rises, so as not to step over its peak.
    const wanted = Math.max(Math.floor(fit.components.length / (fit.score < best ? 3 : 8)), 1);
    fit = yield* converge(job, task, mergeCheapest(fit, wanted), covariance, job.interruption() ? 1 : STEPS);
    best = Math.max(best, fit.score);
  }
  return fits;
}

/** The best mixture for rows of at most `MAX_DIMENSIONS`. */
export function* chooseMixture(job: Job, data: Rows): Steps<Mixture> {
  const rows = yield* withinSpan(job, data);
  const { count, dimensions } = rows;
  // √n components have √n rows each, so it bounds alike how many groups and how small a group can be found.
  const limit = MOST_COMPONENTS[Math.min(dimensions, MOST_COMPONENTS.length) - 1];
  const searched = count > limit * limit && spaced(range(count), limit * limit);
  const sample = searched ? selectRows(rows, searched) : rows;
  const start = yield* startFrom(job, sample, Math.min(Math.ceil(Math.sqrt(count)), count >> 1, limit));
  const mark = job.mark();
  const task = createExpectation(job, rows, start.length);
  const search = searched ? createExpectation(job, sample, start.length) : task;
  const paths: Fit[][] = [];
  for (const covariance of ["spherical", "tied", "full"] as const) {
    if (covariance !== "tied" || dimensions > 1) paths.push(yield* descend(job, search, start, covariance));
  }
  let simplest = bestOf(paths.map((fits) => fits[fits.length - 1]));
  if (searched) simplest = yield* converge(job, task, simplest.components, simplest.covariance, STEPS);
  const { components, covariance } = bestOf(paths.flat());
  const fit = yield* converge(job, task, components, covariance, job.interruption() ? 2 : FINAL_STEPS);
  const labels = job.i32(task.labels, count).slice();
  job.rewind(mark);
  return { ...fit, rows, labels, gain: fit.score - simplest.score };
}
