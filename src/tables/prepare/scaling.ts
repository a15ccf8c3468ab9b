// How one number column is scaled, and whether several share a unit. test/tables/calibrate.py sets the constants.

import { logarithm } from "../../math/logarithm.js";
import {
  deviation,
  distinctValues,
  FEW_VALUES,
  gridStep,
  isNearlyConstant,
  logScale,
  mean,
  quantile,
  valleyShare,
  winsorize,
} from "../../math/statistics.js";
import type { Directions } from "../directions.js";

/** A value becomes (log scale of it − `centre`) / `spread`, and grows only as a logarithm beyond ±`limit`. */
export interface Scaling {
  /** Where the log scale bends, or 0 for a linear scale. */
  knee: number;
  centre: number;
  spread: number;
  /** 0 for none. */
  limit: number;
}

export const UNSCALED: Scaling = { knee: 0, centre: 0, spread: 1, limit: 0 };

/** The gain in log likelihood for each row that makes skew heavy: that of a log-normal with σ near 0.4. */
const HEAVY_SKEW = 0.1;
/** If a log scale lowers the valleys' share of the range by more, the skew was only groups of unequal size. */
const VALLEY_LOSS = 0.1;
/** The most that a column with valleys counts for, against one without. */
const LARGEST_WEIGHT = 3;
/** Standard deviations beyond which an outlier is drawn in. It stays an outlier, but no longer sets the scale of all. */
const OUTLIER_LIMIT = 6;
/** From this many columns, like ranges are no coincidence. */
export const MANY_COLUMNS = 16;
/** More columns whose names differ only in a number are the places of an embedding or an image, and mean little alone. */
export const MOST_NAMEABLE = 31;

/** A number that is safe to divide by, even once halved. */
export const asDivisor = (value: number): number =>
  Math.min(Math.max(value || 1, 2 * Number.MIN_VALUE), Number.MAX_VALUE);

export function applyScaling(value: number, { knee, centre, spread, limit }: Scaling): number {
  const scaled = ((knee ? logScale(value, knee) : value) / 2 - centre / 2) / (spread / 2);
  const excess = Math.min(Math.abs(scaled), Number.MAX_VALUE) - limit;
  return limit && excess > 0 ? Math.sign(scaled) * (limit + logarithm(1 + excess)) : scaled;
}

/** The knee of the log scale for a column, or 0 if it is better left linear. */
export function chooseKnee(sorted: Float64Array, treatment?: Directions["treatment"]): number {
  const values = winsorize(sorted);
  const step = gridStep(sorted);
  const sizes = values.map(Math.abs).filter((size) => size > 0);
  const low = quantile(sizes.sort(), values[0] > 0 ? 0.1 : 0.25) || 1;
  const mayBend = treatment === "log" || (treatment !== "linear" && values[0] >= 0 && values.length >= 20);
  // A low knee would stretch zeros, and the first steps of a count, into groups of their own.
  const knees = (values[0] > 0 ? [low, low / 4, low / 32] : [low]).map((knee) =>
    asDivisor(Math.max(knee, 3 * step - Math.max(values[0], 0))),
  );
  let [best, largestGain] = treatment === "log" ? [knees[0], -Infinity] : [0, HEAVY_SKEW];
  for (const knee of mayBend ? knees : []) {
    const logs = values.map((value) => logScale(value, knee));
    // Box and Cox's comparison of a normal fit on each scale.
    const gain = logarithm(deviation(values) / knee / deviation(logs)) - mean(logs.map(Math.abs));
    const keepsValleys = valleyShare(logs, step / (knee + values[0])) >= valleyShare(values, step) - VALLEY_LOSS;
    if (gain > largestGain && (keepsValleys || treatment === "log")) [best, largestGain] = [knee, gain];
  }
  return best;
}

/** The widest step of a column's grid on its scale, which for a log scale is the lowest. */
export const widestStep = (sorted: Float64Array, knee: number): number =>
  gridStep(sorted) / (knee ? knee + Math.max(sorted[0], 0) : 1);

/** The scaling of a column, and the weight in it: above 1 where the values fall into separate ranges. */
export function fitScaling(sorted: Float64Array, knee: number): [Scaling, number] {
  const recoded = knee ? sorted.map((value) => logScale(value, knee)) : sorted;
  const values = winsorize(recoded);
  const step = widestStep(sorted, knee);
  const halfRange = quantile(values, 1) / 2 - values[0] / 2;
  const isCoarse = isNearlyConstant(sorted) || (step > 0 && distinctValues(sorted).length <= FEW_VALUES);
  const rest = isCoarse ? 1 : 1 - valleyShare(values, step);
  const weight = Math.min(1 / (rest * rest), LARGEST_WEIGHT);
  // The floors keep a nearly constant column's rare values, and the steps of a grid, from lying far apart.
  const spread = asDivisor(Math.max(Math.max(deviation(values), halfRange / 2.5) / weight, step));
  return [{ knee, centre: quantile(values, 0.5) || 0, spread, limit: OUTLIER_LIMIT * weight }, weight];
}

/**
 * How many times the widest column is wider than the one at the lower quartile, constants aside. Many columns are
 * compared by their whole ranges, since a pixel that is seldom lit still has the range of the others.
 */
export function widthRatio(samples: Float64Array[]): number {
  const isMany = samples.length >= MANY_COLUMNS;
  const widths = Float64Array.from(samples, (sorted) =>
    isMany ? quantile(sorted, 1) / 2 - sorted[0] / 2 : deviation(winsorize(sorted)),
  )
    .filter((width) => width > 0)
    .sort();
  // Principal components share a unit though their widths fall away, and are known by their means of zero.
  const isCentred = isMany && samples.every((sorted) => Math.abs(mean(sorted)) <= 0.02 * deviation(sorted));
  return isCentred ? 1 : quantile(widths, 1) / widths[(widths.length - 1) >> 2] || 1;
}
