// Traits of angles and times of day, which have no high or low.

import { unwrap, wrap } from "../../math/circle.js";
import { quantile, sortedSample } from "../../math/statistics.js";
import { formatClock } from "../cells/dates.js";
import type { ScalarColumn } from "../frame.js";
import type { Column } from "../recognize/recognize.js";
import type { Trait } from "../types.js";
import type { Group } from "./traits.js";

/**
 * Kuiper's statistic is the same wherever a circle is cut, so each group keeps the effect that `rangeTraits` found.
 * Its median and quartiles are taken on the arc that it fills.
 */
export function onCircle(
  traits: (Trait | undefined)[],
  column: Column,
  period: number,
  groups: Group[],
): (Trait | undefined)[] {
  const { name, kind, sorted } = column;
  // Angles stay on the user's side of zero.
  const start = sorted[0] < 0 ? -period / 2 : 0;
  const show = (value: number): number | string => {
    const wrapped = Number((wrap(value - start, period) + start).toFixed(9));
    return kind === "time" ? formatClock(wrapped) : wrapped;
  };
  const quartiles = (values: Float64Array): (number | string)[] => {
    const line = unwrap(values, period);
    return [0.25, 0.5, 0.75].map((share) => show(quantile(line, share)));
  };
  const [, overall] = quartiles(sorted);
  return traits.map((trait, group) => {
    const values = sortedSample((column.data as ScalarColumn).values, groups[group].sample);
    if (!trait || values.length === 0) return undefined;
    const [low, typical, high] = quartiles(values);
    const label = `${name} about ${typeof typical === "number" ? `${Math.round(typical)}°` : typical.slice(0, 5)}`;
    return { ...trait, kind, label, direction: "middle", typical, overall, range: [low, high] } as Trait;
  });
}
