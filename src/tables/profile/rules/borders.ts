// Moves the borders of a range to round numbers, as far as that costs the rule little.

import { multiplesNear, roundSteps } from "../../../math/round.js";
import { DAY, formatClock, parseTime } from "../../cells/dates.js";
import type { Column } from "../../recognize/recognize.js";

/** A round border may cost this share of the score. */
const ROUNDING_LOSS = 0.01;
/** In hours. */
const CLOCK_STEPS = [1, 1 / 2, 1 / 4, 1 / 12, 1 / 60];

/** The borders near a value, by falling roundness. A greatest date ends the year, month or day before a round one. */
function* candidatesNear({ kind, sorted }: Column, value: number, isMax: boolean): Generator<number[]> {
  if (kind === "time") {
    for (const step of CLOCK_STEPS) yield multiplesNear(value, step).map((hours) => parseTime(formatClock(hours)));
  } else if (kind === "date") {
    const before = isMax ? (sorted.every((date) => date % DAY === 0) ? DAY : 1) : 0;
    const [year, month] = [new Date(value).getUTCFullYear(), new Date(value).getUTCMonth()];
    yield [0, 1].map((next) => Date.UTC(year + next, 0) - before);
    yield [0, 1].map((next) => Date.UTC(year, month + next) - before);
    yield [0, 1].map((next) => (Math.floor(value / DAY) + next) * DAY - before);
  } else {
    const isWhole = sorted.every(Number.isInteger);
    for (const step of roundSteps(value)) if (step >= 1 || !isWhole) yield multiplesNear(value, step);
  }
}

/** `value` is the last one within the range, and `beyond` the first outside it. The roundest border is none, which is infinite. */
export function roundBorder(
  column: Column,
  value: number,
  beyond: number,
  scoreAt: (border: number) => number,
): number {
  const least = (1 - ROUNDING_LOSS) * scoreAt(value);
  const none = beyond > value ? Infinity : -Infinity;
  if (scoreAt(none) >= least) return none;
  for (const borders of candidatesNear(column, value / 2 + beyond / 2, beyond > value)) {
    const scores = borders.map(scoreAt);
    if (Math.max(...scores) >= least) return borders[scores.indexOf(Math.max(...scores))];
  }
  return value;
}
