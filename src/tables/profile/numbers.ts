// The exact figures of a number, a date, a time or an angle in each group, and the traits that show them.

import { unwrap, wrap } from "../../math/circle.js";
import { type Quartiles, quartilesOf, weightedQuartilesOf } from "../../math/quantiles.js";
import { tidyNumber } from "../../math/round.js";
import { quantile, sortedSample } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { ScalarColumn } from "../frame.js";
import { type Column, PERIODS } from "../recognize/recognize.js";
import type { Contrast } from "./contrasts.js";
import { type Group, sumOverGroups } from "./groups.js";
import type { ColumnStatistics, Trait } from "./types.js";
import { publicValue } from "./units.js";

/** Figures of some rows. With no weight there are none. */
interface Figures {
  count: number;
  weight: number;
  mean: number;
  quartiles: Quartiles;
}

export interface NumberFigures {
  groups: Figures[];
  /** Those of all rows. They take a pass of their own, so they wait until a trait needs them. */
  overall(): Figures;
}

/** Medians show no difference if they are nearer than this share of the span of the middle 80% of all values. */
const TIE = 0.02;

/** Values that wrap round are laid on the arc that a sample of the rows fills. */
function measure(
  column: Column,
  rows: Int32Array,
  sample: number[],
  weights: Float64Array | undefined,
  scratch: Float64Array,
): Figures {
  const { values } = column.data as ScalarColumn;
  const period = PERIODS[column.kind];
  const arc = period && unwrap(sortedSample(values, sample), period);
  const start = arc && period ? (arc[0] + arc[arc.length - 1] - period) / 2 || 0 : 0;
  const own = weights && new Float64Array(rows.length);
  let [count, kept, weight, part] = [0, 0, 0, 0];
  for (let place = 0; place < rows.length; place++) {
    let value = values[rows[place]];
    if (Number.isNaN(value)) continue;
    const share = weights ? weights[rows[place]] : 1;
    count++;
    if (share === 0) continue;
    if (period) value = start + wrap(value - start, period);
    if (own) own[kept] = share;
    scratch[kept++] = value;
    weight += share;
    // A power of two changes no digit, and keeps the sum of huge values finite.
    part += (share * value) / 2 ** 32;
  }
  const known = scratch.subarray(0, kept);
  const quartiles: Quartiles =
    kept === 0 ? [NaN, NaN, NaN] : own ? weightedQuartilesOf(known, own.subarray(0, kept)) : quartilesOf(known);
  return { count, weight, mean: (part / weight) * 2 ** 32, quartiles };
}

/** `scratch` has room for the column. */
export function* measureNumbers(
  job: Job,
  column: Column,
  groups: Group[],
  { order, weights }: { order: Int32Array; weights: Float64Array | undefined },
  scratch: Float64Array,
): Steps<NumberFigures> {
  const figures: Figures[] = [];
  for (const { rows, sample } of groups) {
    figures.push(measure(column, rows, sample, weights, scratch));
    if (job.isPauseDue()) yield;
  }
  let overall: Figures | undefined;
  const sample = (): number[] => (PERIODS[column.kind] ? groups.flatMap((group) => group.sample) : []);
  return { groups: figures, overall: () => (overall ??= measure(column, order, sample(), weights, scratch)) };
}

export function numberStatistics(column: Column, { groups }: NumberFigures): ColumnStatistics[] {
  const parts = groups.map(({ weight, mean }) => weight && weight * (mean / 2 ** 32));
  const total = sumOverGroups(parts);
  return groups.map(({ count, weight, mean, quartiles }, group) => ({
    column: column.name,
    count,
    ...(weight > 0 && { mean: publicValue(column, tidyNumber(mean)), median: publicValue(column, quartiles[1]) }),
    ...(column.kind === "number" && !column.battery && total > 0 && { share: tidyNumber(parts[group] / total) }),
  }));
}

/** Nothing where neither medians nor means bear a direction out. */
export function rangeTrait(
  column: Column,
  label: string,
  contrast: Contrast,
  figures: NumberFigures,
  group: number,
): Trait | undefined {
  const { name, kind, sorted } = column;
  const [own, all] = [figures.groups[group], figures.overall()];
  const direction = PERIODS[kind] ? "middle" : contrast.direction;
  const sign = direction === "high" ? 1 : -1;
  const least = TIE * (quantile(sorted, 0.9) - quantile(sorted, 0.1));
  const isTied = direction !== "middle" && !(sign * (own.quartiles[1] - all.quartiles[1]) > least);
  const usesMeans = isTied && sign * (own.mean - all.mean) > Math.max(sign * (own.quartiles[1] - all.quartiles[1]), 0);
  const [typical, overall] = [own, all].map(({ mean, quartiles }) => (usesMeans ? tidyNumber(mean) : quartiles[1]));
  if (direction !== "middle" && !(sign * (typical - overall) > 0)) return undefined;
  const [range, overallRange] = [own, all].map(({ quartiles: [lower, , upper] }) =>
    [lower, upper].map((value) => publicValue(column, value)),
  );
  return {
    column: name,
    kind,
    label,
    effect: contrast.effect,
    count: own.count,
    direction,
    statistic: usesMeans ? "mean" : "median",
    typical: publicValue(column, typical),
    overall: publicValue(column, overall),
    range,
    overallRange,
  } as Trait;
}
