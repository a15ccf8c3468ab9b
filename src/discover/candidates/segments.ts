// Divisions about centres, which need no valley: k-means, and latent classes that start from it.

import { asSource } from "../../core/input/matrix.js";
import { bestOfRuns } from "../../kmeans/kmeans.js";
import { loadProblem } from "../../kmeans/problem.js";
import { trivialClustering } from "../../kmeans/result.js";
import { renumber, sizesOf } from "../../math/labels.js";
import { logarithm } from "../../math/logarithm.js";
import { project } from "../../math/projection.js";
import type { Rows } from "../../math/rows.js";
import { sum } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";

/** The runs of k-means for each k share this many values. Two near optima are told apart by about ten runs. */
const RESTARTS = { values: 2 ** 20, least: 2, most: 16 };
/** From k-means, later rounds move few rows. */
const ROUNDS = 8;
/** A class's variance leans on the pooled one as on this many rows, and its share of a category on the overall one. */
const PRIOR_ROWS = { variance: 5, share: 2 };
/** So that tied values make no class of infinite density, each variance gains these shares of the wider ones. */
const VARIANCE_FLOOR = { overall: 0.02, pooled: 0.1 };

/** `rows` are standardised. There is a partition for each of the `counts`, unless time runs out. */
export function* divideByKMeans(job: Job, { count, values }: Rows, counts: number[]): Steps<Int32Array[]> {
  const mark = job.mark();
  const problem = yield* loadProblem(job, asSource(values, count), {});
  const restarts = Math.min(Math.max(Math.floor(RESTARTS.values / values.length), RESTARTS.least), RESTARTS.most);
  const partitions: Int32Array[] = [];
  for (const k of counts) {
    const { labels } = (yield* trivialClustering(problem, k)) ?? (yield* bestOfRuns(problem, k, { restarts }));
    partitions.push(labels);
    if (job.interruption()) break;
  }
  job.rewind(mark);
  return partitions;
}

/** The statistics in which a class's log-likelihood is linear. */
export interface Terms extends Rows {
  /** For each column, whether it has just two values. */
  isBinary: boolean[];
}

/** Each row becomes its values and then their squares, on a scale from 0 to 1 in each column. */
export function termsOf({ count, dimensions, values }: Rows): Terms {
  const terms = new Float32Array(2 * values.length);
  const isBinary = Array.from({ length: dimensions }, (_, axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = axis; at < values.length; at += dimensions) {
      low = Math.min(low, values[at]);
      high = Math.max(high, values[at]);
    }
    let isTwoValued = true;
    for (let row = 0; row < count; row++) {
      const value = (values[row * dimensions + axis] - low) / (high - low || 1);
      terms[2 * row * dimensions + axis] = value;
      terms[(2 * row + 1) * dimensions + axis] = value * value;
      isTwoValued &&= value === 0 || value === 1;
    }
    return isTwoValued;
  });
  return { count, dimensions: 2 * dimensions, values: terms, isBinary };
}

/** For each class, the weights of the terms in its log-likelihood, and the constant. */
function estimateClasses({ count, dimensions, values, isBinary }: Terms, labels: Int32Array): [Rows, number[]] {
  const sizes = sizesOf(labels);
  const totals = sizes.map(() => new Float64Array(dimensions));
  for (let row = 0, at = 0; row < count; row++) {
    const own = totals[labels[row]];
    for (let term = 0; term < dimensions; term++) own[term] += values[at++];
  }
  const weights = new Float64Array(sizes.length * dimensions);
  const constants = sizes.map(logarithm);
  for (let axis = 0, square = isBinary.length; square < dimensions; axis++, square++) {
    const [mean, meanSquare] = [axis, square].map((term) => sum(totals.map((own) => own[term])) / count);
    if (mean === 0) continue;
    const scatters = totals.map((own, group) => Math.max(own[square] - (own[axis] * own[axis]) / sizes[group], 0));
    const pooled = sum(scatters) / count + VARIANCE_FLOOR.overall * (meanSquare - mean * mean);
    sizes.forEach((size, group) => {
      const [start, total] = [group * dimensions, totals[group][axis]];
      if (isBinary[axis]) {
        const share = (total + PRIOR_ROWS.share * mean) / (size + PRIOR_ROWS.share);
        weights[start + axis] = logarithm(share / (1 - share));
        constants[group] += logarithm(1 - share);
        return;
      }
      const leaning = (scatters[group] + PRIOR_ROWS.variance * pooled) / (size + PRIOR_ROWS.variance);
      const [centre, variance] = [total / size, leaning + VARIANCE_FLOOR.pooled * pooled];
      weights[start + axis] = centre / variance;
      weights[start + square] = -0.5 / variance;
      constants[group] -= ((centre * centre) / variance + logarithm(variance)) / 2;
    });
  }
  return [{ count: sizes.length, dimensions, values: weights }, constants];
}

/**
 * Classification EM (Celeux and Govaert, 1992) for classes in which the columns are independent: normal, or Bernoulli
 * for a flag or a value of a category. Unlike k-means, it does not depend on how the columns are weighted.
 */
export function* refineByLatentClasses(job: Job, terms: Terms, start: Int32Array): Steps<Int32Array> {
  let labels = renumber(start);
  for (let round = 0; round < ROUNDS && !job.interruption(); round++) {
    const [axes, constants] = estimateClasses(terms, labels);
    const { values } = yield* project(job, terms, { axes });
    const before = labels;
    labels = before.slice();
    for (let row = 0, at = 0; row < terms.count; row++) {
      for (let group = 0, best = -Infinity; group < axes.count; group++) {
        const likelihood = values[at++] + constants[group];
        if (likelihood <= best) continue;
        best = likelihood;
        labels[row] = group;
      }
    }
    if (labels.every((label, row) => label === before[row])) break;
    labels = renumber(labels);
  }
  return labels;
}
