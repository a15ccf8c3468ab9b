// Chooses a mixture from the top down, as Figueiredo and Jain do: it starts with too many components, and merges them
// between steps of expectation and maximisation.

import { asSource } from "../../../core/input/matrix.js";
import { plainKMeans } from "../../../kmeans/kmeans.js";
import { range } from "../../../math/labels.js";
import { logarithm } from "../../../math/logarithm.js";
import { principalComponents } from "../../../math/principal.js";
import { project } from "../../../math/projection.js";
import { type Rows, selectRows, squaredDistance, standardize } from "../../../math/rows.js";
import { spaced } from "../../../math/sampling.js";
import { whiteningOf } from "../../../math/symmetric.js";
import type { Expectation } from "../../../runtime/generated/kernels.js";
import type { Job, Steps } from "../../../runtime/job.js";
import { runSync } from "../../../runtime/job.js";
import { bestOf } from "../../ranking.js";
import { type Component, type Covariance, costOf, mergeComponents, pooledCovariance } from "./component.js";
import { createExpectation, takeStep } from "./expectation.js";

interface Fit {
  components: Component[];
  covariance: Covariance;
  /** A penalised log-likelihood. */
  score: number;
}

export interface Mixture extends Fit {
  /** The rows as the components know them. */
  rows: Rows;
  /** Each row's likeliest component. */
  labels: Int32Array;
  /** The score above that of a single component. */
  gain: number;
}

/** A smaller share of the variance cannot be told from the rounding of f32. */
const FLAT = 1e-6;
/**
 * The most components to start from, in 1, 2, 3… dimensions. A step costs more with each dimension, and such a search
 * takes about a second. It sees at most this number squared of the rows, and only the mixture that it chooses is fitted
 * to all.
 */
const MOST_COMPONENTS = [142, 142, 100, 70, 55];
/** Steps end once they gain less than this in log-likelihood for each row. */
const TOLERANCE = 1e-3;
/** Steps between two merges, and for a mixture that is returned. */
const STEPS = 5;
const FINAL_STEPS = 20;
/** Mixtures of a given size are fitted to this many rows, or more for many components, and start with some to spare. */
const DIVIDED_ROWS = 2000;
const ROWS_PER_COMPONENT = 30;
const SPARE_COMPONENTS = 12;
/** Only a component's nearest few are tried as its partner. */
const PARTNERS = 4;

/**
 * Halfway between BIC, which tiles a uniform patch, and ICL (Biernacki, Celeux and Govaert, 2000), which joins groups
 * that overlap.
 */
function* converge(job: Job, task: Expectation, start: Component[], covariance: Covariance, steps: number): Steps<Fit> {
  const { count, dimensions } = task;
  let components = start;
  let step = yield* takeStep(job, task, components, covariance);
  for (let taken = 1, before = -Infinity; taken < steps && step.logLikelihood - before > TOLERANCE * count; taken++) {
    before = step.logLikelihood;
    components = step.components;
    step = yield* takeStep(job, task, components, covariance);
  }
  const shape = (dimensions * (dimensions + 1)) / 2;
  // Under the prior, a component's own covariance is free only as far as its rows outweigh it.
  const ownShare = components.reduce((sum, { size }) => sum + size / (size + dimensions + 2), 0);
  const shapes = { spherical: 1, tied: shape, full: shape * Math.max(ownShare, 1) }[covariance];
  const penalty = ((components.length * (dimensions + 1) + shapes) / 2) * logarithm(count);
  return { components, covariance, score: step.logLikelihood - step.entropy / 2 - penalty };
}

/** Merges up to `wanted` pairs, the cheapest first, and no component twice. */
function mergeCheapest({ components, covariance }: Fit, wanted: number): Component[] {
  const dimensions = components[0].mean.length;
  const pooled = pooledCovariance(components, covariance);
  const whitening = whiteningOf(pooled, dimensions);
  const centres = components.map(({ mean }) =>
    mean.map((_, axis) => mean.reduce((sum, value, other) => sum + value * whitening[axis * dimensions + other], 0)),
  );
  const costs = components.map((component) => (covariance === "full" ? costOf(component, pooled) : 0));
  const pairs = components.flatMap((one, first) =>
    centres
      .map((centre, second) => ({ first, second, cost: squaredDistance(centre, centres[first]) }))
      .filter(({ second }) => second !== first)
      .sort((left, right) => left.cost - right.cost)
      .slice(0, PARTNERS)
      .map(({ second, cost }) => {
        const other = components[second];
        if (covariance !== "full")
          return { first, second, cost: (cost * one.size * other.size) / (one.size + other.size) };
        return { first, second, cost: costOf(mergeComponents(one, other), pooled) - costs[first] - costs[second] };
      }),
  );
  const kept: (Component | undefined)[] = [...components];
  const merged: Component[] = [];
  for (const { first, second } of pairs.sort((left, right) => left.cost - right.cost)) {
    if (merged.length === wanted || !kept[first] || !kept[second]) continue;
    merged.push(mergeComponents(components[first], components[second]));
    kept[first] = kept[second] = undefined;
  }
  return [...kept.filter((component) => component !== undefined), ...merged];
}

/** Round components at the centres that k-means finds. */
function startFrom({ count, dimensions, values }: Rows, k: number): Component[] {
  const { centroids, sizes, inertia } = runSync({}, (job) =>
    plainKMeans(job, asSource(values, count), k, { maxIterations: 8 }),
  );
  const unit = new Float64Array(dimensions * dimensions).map((_, at) => +(at % (dimensions + 1) === 0));
  return sizes.map((size, index) => ({
    size,
    weight: size,
    mean: Float64Array.from(centroids[index]),
    scatter: unit.map((value) => (value * size * inertia) / (count * dimensions)),
  }));
}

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

/** The rows, standardised, without the directions in which they do not vary. Those would reward every split. */
export function* withinSpan(job: Job, data: Rows): Steps<Rows> {
  const { shares, axes, ...frame } = yield* principalComponents(job, data, data.dimensions);
  const rank = Math.max(shares.filter((share) => share > FLAT).length, 1);
  if (rank === data.dimensions) return standardize(data);
  return yield* project(job, data, { ...frame, axes: selectRows(axes, range(rank)) });
}

/** The best mixture for rows of at most `MAX_DIMENSIONS`. */
export function* chooseMixture(job: Job, data: Rows): Steps<Mixture> {
  const rows = yield* withinSpan(job, data);
  const { count, dimensions } = rows;
  // √n components have √n rows each, so it bounds alike how many groups and how small a group can be found.
  const limit = MOST_COMPONENTS[Math.min(dimensions, MOST_COMPONENTS.length) - 1];
  const searched = count > limit * limit && spaced(range(count), limit * limit);
  const sample = searched ? selectRows(rows, searched) : rows;
  const start = startFrom(sample, Math.min(Math.ceil(Math.sqrt(count)), count >> 1, limit));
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

/** For each of the rising `counts`, the partitions by so many components with a shared covariance and with their own. */
export function* divideByMixtures(job: Job, data: Rows, counts: number[]): Steps<Int32Array[]> {
  const rows = yield* withinSpan(job, data);
  const most = counts[counts.length - 1];
  const sample = selectRows(rows, spaced(range(rows.count), Math.max(DIVIDED_ROWS, ROWS_PER_COMPONENT * most)));
  const usual = Math.min(Math.ceil(Math.sqrt(rows.count)), most + SPARE_COMPONENTS);
  const start = startFrom(sample, Math.max(usual, most));
  const mark = job.mark();
  const [task, search] = [rows, sample].map((each) => createExpectation(job, each, start.length));
  const partitions: Int32Array[] = [];
  for (const covariance of ["tied", "full"] as const) {
    let fit = yield* converge(job, search, start, covariance, STEPS);
    for (const k of counts.toReversed()) {
      while (fit.components.length > k && !job.interruption()) {
        const wanted = Math.ceil((fit.components.length - k) / 4);
        fit = yield* converge(job, search, mergeCheapest(fit, wanted), covariance, STEPS);
      }
      if (job.interruption()) break;
      fit = yield* converge(job, search, fit.components, covariance, FINAL_STEPS);
      yield* takeStep(job, task, fit.components, covariance);
      partitions.push(job.i32(task.labels, rows.count).slice());
    }
  }
  job.rewind(mark);
  return partitions;
}
