// Scores that compare two labellings of the same rows.

import { sum } from "../math/statistics.js";
import { entropy } from "./formulas.js";
import { type Labels, readLabels } from "./labels.js";

/** The sizes of each labelling's parts, and of the non-empty overlaps between them. */
function crossTabulate(labels: Labels, truth: Labels): [first: number[], second: number[], overlaps: number[]] {
  const first = readLabels(labels, "labels");
  const second = readLabels(truth, "truth", first.codes.length);
  const width = second.sizes.length;
  const cells = Float64Array.from(first.codes).map((code, row) => code * width + second.codes[row]);
  return [first.sizes, second.sizes, readLabels(cells, "cells").sizes];
}

const pairsWithin = (sizes: number[]): number => sum(sizes.map((size) => (size * (size - 1)) / 2));

/** How well two labellings agree on which rows go together: 1 for the same partition, about 0 for chance. */
export function adjustedRandIndex(labels: Labels, truth: Labels): number {
  const [first, second, both] = crossTabulate(labels, truth).map(pairsWithin);
  if (first === both && second === both) return 1;
  const expected = (first / pairsWithin([labels.length])) * second;
  return (both - expected) / ((first + second) / 2 - expected);
}

/** The information that two labellings share, over the mean of their entropies: from 0 to 1. */
export function normalizedMutualInformation(labels: Labels, truth: Labels): number {
  const [first, second, joint] = crossTabulate(labels, truth).map(entropy);
  return first + second === 0 ? 1 : Math.max((2 * (first + second - joint)) / (first + second), 0);
}
