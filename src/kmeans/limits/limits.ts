import { readMatrix } from "../../core/input/matrix.js";
import type { CommonOptions } from "../../core/types.js";
import { PartitaError } from "../../runtime/errors.js";
import type { Words } from "../../runtime/message.js";
import { joinWords, option, say } from "../../runtime/message.js";

/** The fewest and the most rows of a cluster, and its least and greatest weight. */
export interface Limits {
  minSize: number;
  maxSize: number;
  minWeight: number;
  maxWeight: number;
  /** The rows' weights, and for messages the limits as they were given. Both are set only if sizes alone do not do. */
  weights?: Float64Array;
  names?: Words;
  /** Labels that are known to keep these limits, so that no later run of the call can fail. */
  packed?: Int32Array;
}

export type LimitOptions = Pick<CommonOptions, "minSize" | "maxSize">;

export const LIMIT_NAMES = ["minSize", "maxSize", "minWeight", "maxWeight"] as const;

export const infeasible = (message: Words): PartitaError => new PartitaError("INFEASIBLE", message);

/** The error for limits on weight. With a `proof` no labels keep them; without one, none were found. */
export const unpackable = ({ names = "" }: Limits, k: number | string, proof?: string | false): PartitaError =>
  infeasible(
    proof
      ? say`it is proved that ${k} clusters cannot keep ${names}: ${proof}`
      : say`no packing was found for ${k} clusters with ${names}, though one may exist; loosen a limit or change k`,
  );

/** A total may pass a limit by this share, so that 0.1 and 0.2 fit in 0.3. */
const ROUNDING = 1e-12;

/** Whether labels for k clusters keep the limits on weight. */
export function keepsWeights({ minWeight, maxWeight, weights }: Limits, labels: Int32Array, k: number): boolean {
  const loads = new Float64Array(k);
  weights?.forEach((weight, row) => {
    loads[labels[row]] += weight;
  });
  return loads.every((load) => load >= minWeight && load <= maxWeight);
}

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

/** Checks that k clusters of at least `least` rows can keep the limits. It gives nothing if they rule nothing out. */
export function readLimits(options: CommonOptions, rows: number, k: number, least = 1): Limits | undefined {
  const { minSize = 0, maxSize = Infinity } = options;
  if (minSize > maxSize)
    throw infeasible(say`${option("minSize")} must be at most ${option("maxSize")}, ${maxSize}; received ${minSize}`);
  if (k * minSize > rows) {
    const advice = say`${option("minSize")} can be at most ${Math.floor(rows / k)}`;
    throw infeasible(
      say`${k} clusters of ${option("minSize")} ${minSize} need ${k * minSize} rows, and the data has ${rows}; ${advice}`,
    );
  }
  if (k * maxSize < rows) {
    const advice = say`${option("maxSize")} must be at least ${Math.ceil(rows / k)}`;
    throw infeasible(
      say`${k} clusters of ${option("maxSize")} ${maxSize} hold ${k * maxSize} rows, and the data has ${rows}; ${advice}`,
    );
  }
  const loads = readLoads(options, rows);
  if (loads) {
    const proof = countingProof(loads, k);
    if (proof) throw unpackable(loads, k, proof);
    if (loads.lightest === loads.heaviest) {
      return readLimits({ minSize: loads.minSize, maxSize: loads.maxSize }, rows, k);
    }
    if (loads.minWeight > 0 || loads.maxWeight < loads.total) return loads;
  }
  if (minSize <= least && maxSize >= rows) return undefined;
  return { minSize: Math.max(minSize, least), maxSize: Math.min(maxSize, rows), minWeight: 0, maxWeight: Infinity };
}
