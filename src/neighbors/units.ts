// Between a metric's own unit and the reduced distances of `assembly/neighbors/distances.ts`.

import { METRICS } from "../core/metrics/registry.js";
import type { MetricName } from "../core/types.js";

/** Rounding can take the squared chord between opposite unit vectors above this. */
const SQUARED_DIAMETER = 4;

/** A reduced distance in the metric's own unit, such as 1 − cosine or kilometres along a great circle. */
export function inMetricUnit(metric: MetricName, reduced: number): number {
  const { sphere, isSquared, distance, objective } = METRICS[metric];
  const value = sphere ? Math.min(reduced, SQUARED_DIAMETER) : reduced;
  return isSquared ? distance(Math.sqrt(value)) : objective(value);
}

/** The greatest reduced distance that is within `radius` in the metric's own unit, by bisection on its bits. */
export function reducedRadius(metric: MetricName, radius: number): number {
  const reduced = new Float64Array(1);
  const bits = new BigUint64Array(reduced.buffer);
  for (let bit = 1n << 62n; bit > 0n; bit >>= 1n) {
    bits[0] ^= bit;
    if (!(inMetricUnit(metric, reduced[0]) <= radius)) bits[0] ^= bit;
  }
  return reduced[0];
}
