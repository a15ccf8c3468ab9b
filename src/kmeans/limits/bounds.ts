// A limit is one value for all clusters, or one for each. This reads either form, and gives its value for any cluster.

import { badOption } from "../../core/input/invalid.js";
import { sum } from "../../math/statistics.js";
import { describe } from "../../runtime/errors.js";
import { option, say } from "../../runtime/message.js";

export type Bound = number | number[];

export const boundAt = (bound: Bound, cluster: number): number => (typeof bound === "number" ? bound : bound[cluster]);

export const eachBound = (bound: Bound, k: number): number[] =>
  typeof bound === "number" ? new Array(k).fill(bound) : bound;

export const totalBound = (bound: Bound, k: number): number => (typeof bound === "number" ? k * bound : sum(bound));

/** Works out a bound from others, cluster by cluster. */
export function mapBounds(bounds: Bound[], combine: (...values: number[]) => number): Bound {
  const valueAt = (cluster: number): number => combine(...bounds.map((bound) => boundAt(bound, cluster)));
  return bounds.find(Array.isArray)?.map((_, cluster) => valueAt(cluster)) ?? valueAt(0);
}

/** Copies and checks the option of that name. Without a k, no list will do. */
export function readBound(name: string, limit: number | ArrayLike<number>, k: number | undefined): Bound {
  if (typeof limit === "number") return limit;
  if (limit.length !== k) {
    const wanted = k ? `have a value for each of the ${k} clusters` : 'be one number when k is "auto"';
    throw badOption(say`${option(name)} must ${wanted}; received a list of ${limit.length}`);
  }
  const isSize = name.endsWith("Size");
  return Array.from(limit, (value, cluster) => {
    const mayBeEndless = value === Infinity && name.startsWith("max");
    if (mayBeEndless || (value >= 0 && (isSize ? Number.isSafeInteger(value) : Number.isFinite(value)))) return value;
    throw badOption(
      say`${option(name)} of cluster ${cluster} must be a ${isSize ? "whole " : ""}number from 0; received ${describe(value)}`,
    );
  });
}

/** The first cluster whose lower bound is above its upper one, or −1. */
export const findCrossed = (lower: Bound, upper: Bound, k: number): number =>
  eachBound(lower, k).findIndex((value, cluster) => value > boundAt(upper, cluster));
