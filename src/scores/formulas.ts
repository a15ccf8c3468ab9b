// The scores that follow from sums of squares alone. The choice of k shares them.

import { logarithm } from "../math/logarithm.js";
import { sum } from "../math/statistics.js";

/** The entropy of a division into parts of these sizes, in nats. */
export function entropy(sizes: number[]): number {
  const total = sum(sizes);
  return sum(sizes.map((size) => size && (size / total) * logarithm(total / size)));
}

/** Schwarz's criterion for spherical clusters of one variance. */
export function schwarz(squaredError: number, sizes: number[], dimensions: number): number {
  const count = sum(sizes);
  const values = count * dimensions;
  const misfit = 2 * count * entropy(sizes) + values * (logarithm((2 * Math.PI * squaredError) / values) + 1);
  return misfit + sizes.length * (dimensions + 1) * logarithm(count);
}

/** The variance between k clusters over the variance within them. */
export const varianceRatio = (between: number, within: number, count: number, k: number): number =>
  (between / within) * ((count - k) / (k - 1));
