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
  ramp,
  skewness,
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

/**
 * A column is left linear up to the first skewness, and made symmetric from the second: those of log-normals with σ near
 * 0.25 and 0.45. In between it is bent part of the way, so that no draw of the rows tips it from one scale to the other.
 */
const SKEWNESS = { mild: 0.7, heavy: 1.2 };
/** Halvings of the range of knees, which give one to about 1%. */
const BISECTIONS = 11;
/**
 * The shares of a column's range in valleys from which it counts for more, and at which it counts most. Valleys up to the
 * first come and go with the draw of the rows.
 */
const VALLEYS = { chance: 0.15, wide: 0.5 };
/** If a log scale lowers the valleys' share of the range by more, the skew was only groups of unequal size. */
const VALLEY_LOSS = 0.2;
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

/** The knee of a log scale that is as bent as it may be. A lower one would stretch zeros, and the first steps of a count, into groups. */
function lowestKnee(sorted: Float64Array): number {
  const sizes = sorted.map(Math.abs).filter((size) => size > 0);
  const zeros = sorted[0] < 0 ? 1 : 1 - sizes.length / sorted.length;
  // From far below the first decile where no value is 0, it rises to the first quartile where a twentieth are.
  const share = ramp(zeros, 0, 0.05);
  const low = (quantile(sizes.sort(), 0.1 + 0.15 * share) || 1) * Math.max(share, 1 / 32);
  return asDivisor(Math.max(low, 3 * gridStep(sorted) - Math.max(sorted[0], 0)));
}

/** The knee of the log scale for a column, or 0 if it is better left linear. */
export function chooseKnee(sorted: Float64Array, treatment?: Directions["treatment"]): number {
  if (treatment === "log") return lowestKnee(sorted);
  const values = winsorize(sorted);
  if (treatment === "linear" || values[0] < 0 || values.length < 20) return 0;
  const raw = skewness(values);
  if (!(raw > SKEWNESS.mild)) return 0;
  const wanted = SKEWNESS.mild * (1 - ramp(raw, SKEWNESS.mild, SKEWNESS.heavy));
  const logsAt = (knee: number): Float64Array => values.map((value) => logScale(value, knee));
  // The skewness rises with the knee, and at a hundred times the range it is all but that of a linear scale.
  let [knee, above] = [lowestKnee(sorted), asDivisor(100 * quantile(values, 1))];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = Math.sqrt(knee) * Math.sqrt(above);
    if (skewness(logsAt(middle)) > wanted) above = middle;
    else knee = middle;
  }
  const lost = valleyShare(values, gridStep(sorted)) - valleyShare(logsAt(knee), widestStep(sorted, knee));
  return lost > VALLEY_LOSS ? 0 : knee;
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
  const valleys = isCoarse ? 0 : valleyShare(values, step);
  const weight = 1 + (LARGEST_WEIGHT - 1) * ramp(valleys, VALLEYS.chance, VALLEYS.wide);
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
