// A column's values as its owner writes them.

import { wrap } from "../../math/circle.js";
import { roundWithin, tidyNumber } from "../../math/round.js";
import { quantile } from "../../math/statistics.js";
import { DAY, formatClock, formatDate } from "../cells/dates.js";
import { type Column, PERIODS } from "../recognize/recognize.js";

type Unit = Pick<Column, "kind" | "sorted" | "reading">;

/** A value as a result gives it: a number, or text for a date or a time. Angles stay on the user's side of zero. */
export function publicValue({ kind, sorted }: Unit, value: number): number | string {
  if (kind === "date") return formatDate(Math.round(value));
  const period = PERIODS[kind];
  if (!period) return value;
  const start = sorted[0] < 0 ? -period / 2 : 0;
  const wrapped = Number((wrap(value - start, period) + start).toFixed(9));
  return kind === "time" ? formatClock(wrapped) : wrapped;
}

/** A public value in a sentence, with the unit that the cells have. */
export function withUnit({ kind, reading }: Unit, value: number | string): string {
  const unit = reading?.unit || (kind === "angle" ? "°" : "");
  if (typeof value === "string" || !unit) return `${value}`;
  if (unit === "%") return `${tidyNumber(100 * value)}%`;
  return /^[$£¥₹]$/.test(unit)
    ? `${value < 0 ? "-" : ""}${unit}${Math.abs(value)}`
    : `${value}${unit[0] === "°" ? "" : " "}${unit}`;
}

/** A round value near the middle of a sample, in a sentence. Values that wrap round must have been laid on a line. */
export function aboutMiddle(unit: Unit, sorted: Float64Array): string {
  const [low, middle, high] = [0.35, 0.5, 0.65].map((share) => quantile(sorted, share));
  if (unit.kind === "date")
    return formatDate(middle)
      .slice(0, high - low > 20 * DAY ? 7 : high - low > DAY / 2 ? 10 : 16)
      .replace("T", " ");
  if (unit.kind === "time") return `${publicValue(unit, middle)}`.slice(0, 5);
  return withUnit(unit, publicValue(unit, roundWithin(middle, low, high)));
}
