// Limits on the weight of a cluster.

import { readMatrix } from "../core/input/matrix.js";
import type { CommonOptions } from "../core/types.js";
import { joinWords, option, say } from "../runtime/message.js";
import { WeightLimiter } from "./direct/weight-limits.js";
import { LIMIT_NAMES, type Limits, readSizeLimits, unpackable } from "./limits/limits.js";

/** A total may pass a limit by this share, so that 0.1 and 0.2 fit in 0.3. */
const ROUNDING = 1e-12;

/** The weights of a call that limits them, with the sizes that those limits imply. */
export interface Loads extends Limits {
  weights: Float64Array;
  total: number;
  lightest: number;
  heaviest: number;
}

/** Gives nothing without a limit on weight, nor for bad weights, which are reported as the points are copied. */
export function readLoads(options: CommonOptions, rows: number): Loads | undefined {
  const minWeight = (options.minWeight ?? 0) * (1 - ROUNDING);
  const maxWeight = (options.maxWeight ?? Infinity) * (1 + ROUNDING);
  if (minWeight === 0 && maxWeight === Infinity) return;
  const weights = new Float64Array(rows).fill(1);
  const source = options.weights && readMatrix(options.weights, "weights");
  if (source && (source.rows !== rows || source.columns !== 1)) return;
  source?.copyTo(weights);
  let [total, lightest, heaviest] = [0, Infinity, 0];
  for (const weight of weights) {
    total += weight;
    lightest = Math.min(lightest, weight);
    heaviest = Math.max(heaviest, weight);
  }
  if (!(lightest >= 0 && total > 0 && total < Infinity)) return;
  const names = LIMIT_NAMES.filter((name) => name in options).map(
    (name) => say`${option(name)} ${options[name] as number}`,
  );
  return {
    minSize: Math.max(options.minSize ?? 1, Math.ceil(minWeight / heaviest), 1),
    maxSize: Math.min(options.maxSize ?? rows, Math.floor(maxWeight / lightest), rows),
    minWeight,
    maxWeight: Math.min(maxWeight, 2 * total),
    names: joinWords(names, ", "),
    weights,
    total,
    lightest,
    heaviest,
    Limiter: WeightLimiter,
  };
}

/** Why k clusters cannot keep limits on weight, if counting shows it. */
export function countingProof(loads: Loads, k: number): string | false {
  const { minSize, maxSize, minWeight, maxWeight, weights, total, heaviest } = loads;
  if (heaviest > maxWeight) return `row ${weights.indexOf(heaviest)} alone weighs ${heaviest}`;
  if (k * maxWeight < total || k * minWeight > total) return `the rows weigh ${total}, which is ${total / k} a cluster`;
  const rows = weights.length;
  return (k * maxSize < rows || k * minSize > rows) && `each must have ${minSize} to ${maxSize} of the ${rows} rows`;
}

/** Checks that k clusters can keep the limits on size and on weight. It gives nothing if they rule nothing out. */
export function readLimits(options: CommonOptions, rows: number, k: number): Limits | undefined {
  const sizes = readSizeLimits(options, rows, k);
  const loads = readLoads(options, rows);
  if (loads) {
    const proof = countingProof(loads, k);
    if (proof) throw unpackable(loads, k, proof);
    if (loads.lightest === loads.heaviest) {
      return readSizeLimits({ minSize: loads.minSize, maxSize: loads.maxSize }, rows, k);
    }
    if (loads.minWeight > 0 || loads.maxWeight < loads.total) return loads;
  }
  return sizes;
}
