import type { CommonOptions } from "../../core/types.js";
import { PartitaError } from "../../runtime/errors.js";
import type { Words } from "../../runtime/message.js";
import { option, say } from "../../runtime/message.js";

/** The fewest and the most rows of a cluster, and its least and greatest weight. */
export interface Limits {
  minSize: number;
  maxSize: number;
  minWeight: number;
  maxWeight: number;
  /** The rows' weights, and for messages the limits as they were given. Both are set only if sizes alone do not do. */
  weights?: Float64Array;
  names?: Words;
  /** With `weights`: the class `WeightLimiter`. It comes with the limits, so that `predict` and `discover` need none of its code. */
  Limiter?: unknown;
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

/** Whether labels for k clusters keep the limits on weight. */
export function keepsWeights({ minWeight, maxWeight, weights }: Limits, labels: Int32Array, k: number): boolean {
  const loads = new Float64Array(k);
  weights?.forEach((weight, row) => {
    loads[labels[row]] += weight;
  });
  return loads.every((load) => load >= minWeight && load <= maxWeight);
}

/** Checks that k clusters of at least `least` rows can keep the limits on size. It gives nothing if they rule nothing out. */
export function readSizeLimits(options: LimitOptions, rows: number, k: number, least = 1): Limits | undefined {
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
  if (minSize <= least && maxSize >= rows) return undefined;
  return { minSize: Math.max(minSize, least), maxSize: Math.min(maxSize, rows), minWeight: 0, maxWeight: Infinity };
}
