import { logarithm } from "../math/logarithm.js";

/**
 * A logistic model with one hidden layer. Each row has a weight for each feature and then a constant. The first row
 * goes straight to the output. Each further row is a rectified unit, and ends with its weight in the output.
 */
export type Network = readonly (readonly number[])[];

/** The log-odds that a network gives. */
export function logOdds(network: Network, features: readonly number[]): number {
  let total = 0;
  for (let unit = 0; unit < network.length; unit++) {
    const weights = network[unit];
    let sum = weights[features.length];
    for (let feature = 0; feature < features.length; feature++) sum += weights[feature] * features[feature];
    total += unit === 0 ? sum : Math.max(sum, 0) * weights[features.length + 1];
  }
  return total;
}

/** Keeps small values as they are and large ones in range, as a network's features should be. */
export const signedLog = (value: number): number => Math.sign(value) * logarithm(1 + Math.abs(value));
