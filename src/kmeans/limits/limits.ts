import type { CommonOptions, Model } from "../../core/types.js";
import { PartitaError } from "../../runtime/errors.js";
import type { Words } from "../../runtime/message.js";
import { option, say } from "../../runtime/message.js";
import { type Bound, boundAt, findCrossed, mapBounds, readBound, totalBound } from "./bounds.js";

/** The fewest and the most rows of a cluster, and its least and greatest weight. */
export interface Limits {
  minSize: Bound;
  maxSize: Bound;
  minWeight: Bound;
  maxWeight: Bound;
  /** The limits on size that the result records. */
  stated?: Model["limits"];
  /** What the limits on weight count for each row, and for messages the limits as they were given. Both are set only if sizes alone do not do. */
  weights?: Float64Array;
  names?: Words;
  /** With `weights`: the class `WeightLimiter`. It comes with the limits, so that `predict` and `discover` need none of its code. */
  Limiter?: unknown;
  /** Labels that are known to keep these limits, so that no later run of the call can fail. */
  packed?: Int32Array;
}

export type LimitOptions = Pick<CommonOptions, "minSize" | "maxSize">;

export const LIMIT_NAMES = ["minSize", "maxSize", "minWeight", "maxWeight", "loads"] as const;

/** Whether the clusters have limits of their own, and so keep their order. */
export const areOrdered = (limits: Limits | undefined): limits is Limits =>
  !!limits && [limits.minSize, limits.maxSize, limits.minWeight, limits.maxWeight].some(Array.isArray);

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
  return loads.every((load, cluster) => load >= boundAt(minWeight, cluster) && load <= boundAt(maxWeight, cluster));
}

/** The first cluster whose size passes a limit, or −1. */
export const findOutsized = (
  { minSize = 0, maxSize = Infinity }: NonNullable<Model["limits"]>,
  sizes: number[],
): number => sizes.findIndex((size, cluster) => size < boundAt(minSize, cluster) || size > boundAt(maxSize, cluster));

function checkSizes(minSize: Bound, maxSize: Bound, rows: number, k: number): void {
  const crossed = findCrossed(minSize, maxSize, k);
  if (crossed >= 0) {
    const place = Array.isArray(minSize) || Array.isArray(maxSize) ? ` of cluster ${crossed}` : "";
    throw infeasible(
      say`${option("minSize")}${place} must be at most ${option("maxSize")}, ${boundAt(maxSize, crossed)}; received ${boundAt(minSize, crossed)}`,
    );
  }
  const refuse = (name: string, bound: Bound, verb: string, advice: string): PartitaError => {
    const [value, remedy] = Array.isArray(bound) ? ["as listed", ""] : [bound, say`; ${option(name)} ${advice}`];
    return infeasible(
      say`${k} clusters of ${option(name)} ${value} ${verb} ${totalBound(bound, k)} rows, and the data has ${rows}${remedy}`,
    );
  };
  if (totalBound(minSize, k) > rows) throw refuse("minSize", minSize, "need", `can be at most ${Math.floor(rows / k)}`);
  if (totalBound(maxSize, k) < rows)
    throw refuse("maxSize", maxSize, "hold", `must be at least ${Math.ceil(rows / k)}`);
}

/** Checks that k clusters of at least `least` rows can keep the limits on size. It gives nothing if they rule nothing out. */
export function readSizeLimits(options: LimitOptions, rows: number, k: number, least = 1): Limits | undefined {
  const given = readBound("minSize", options.minSize ?? 0, k);
  const minSize = mapBounds([given], (size) => Math.max(size, least));
  const maxSize = readBound("maxSize", options.maxSize ?? Infinity, k);
  const closed = least ? [maxSize].flat().indexOf(0) : -1;
  if (closed >= 0)
    throw infeasible(
      say`${option("maxSize")} of cluster ${closed} must be at least 1, since no cluster is empty; received 0`,
    );
  checkSizes(minSize, maxSize, rows, k);
  const [hasMin, hasMax] = [
    [minSize].flat().some((size) => size > least),
    [maxSize].flat().some((size) => size < rows),
  ];
  if (!hasMin && !hasMax) return undefined;
  // JSON has no Infinity.
  const finite = mapBounds([maxSize], (size) => Math.min(size, Number.MAX_SAFE_INTEGER));
  return {
    minSize,
    maxSize: mapBounds([maxSize], (size) => Math.min(size, rows)),
    minWeight: 0,
    maxWeight: Infinity,
    stated: { ...(hasMin && { minSize: given }), ...(hasMax && { maxSize: finite }) },
  };
}
