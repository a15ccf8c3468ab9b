import { tickStep, ticks } from "d3-array";
import { formatExponent, formatFixed, widthOf } from "./text.js";

/** The stretch of values that an axis shows. It is never empty. */
export type Range = [low: number, high: number];

export interface Tick {
  /** Its place along the axis, from 0 to 1. */
  share: number;
  label: string;
}

/** The empty space at each end of an axis, as a share of the data's extent. */
const PADDING = 0.05;
/** An extent below this share of the values is rounding. */
const ROUNDING = 1e-13;
/** Both axes get the same scale, so that circles stay round, unless one would have to grow by more than this. */
const MOST_WIDENING = 2.5;

/** Halves keep the differences finite. */
export const shareOf = ([low, high]: Range, value: number): number => (value / 2 - low / 2) / (high / 2 - low / 2);

/** A range with some room around every `step`th value of each list, from the one at `first`. */
export function rangeOf(lists: ArrayLike<number>[], first = 0, step = 1): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let at = first; at < values.length; at += step) {
      if (values[at] < low) low = values[at];
      if (values[at] > high) high = values[at];
    }
  }
  const size = Math.max(Math.abs(low), Math.abs(high));
  const room =
    high - low > Math.max(ROUNDING * size, 1e-300) ? PADDING * high - PADDING * low : size > 1e-300 ? size / 10 : 1;
  return [Math.max(low - room, -Number.MAX_VALUE), Math.min(high + room, Number.MAX_VALUE)];
}

const widen = ([low, high]: Range, factor: number): Range => {
  const room = ((high - low) * (factor - 1)) / 2;
  return [low - room, high + room];
};

/** The ranges that show lists of x and y pairs in a frame that is `aspect` times as wide as it is high. */
export function rangesFor(lists: Float64Array[], aspect: number, hasY: boolean): [x: Range, y: Range] {
  const x = rangeOf(lists, 0, 2);
  if (!hasY) return [x, [-2.5, 2.5]];
  const y = rangeOf(lists, 1, 2);
  const excess = (x[1] - x[0]) / (y[1] - y[0]) / aspect;
  if (excess > MOST_WIDENING || excess < 1 / MOST_WIDENING) return [x, y];
  return excess > 1 ? [x, widen(y, excess)] : [widen(x, 1 / excess), y];
}

const exponentOf = (value: number): number => Number(value.toExponential().split("e")[1]);

/** Labels with just the digits that tell one tick from the next. */
function labelsFor(values: number[], step: number): string[] {
  const last = exponentOf(Number(step.toPrecision(1)));
  const first = exponentOf(Math.max(step, ...values.map(Math.abs)));
  if ((last >= 5 && first >= 7) || first < -4 || first > 15) {
    return values.map((value) => (value === 0 ? "0" : formatExponent(value, Math.max(0, exponentOf(value) - last))));
  }
  return values.map((value) => formatFixed(value, Math.max(0, -last)));
}

/** About `count` round values within a range, and at least two. `whole` keeps to whole numbers. */
export function ticksOf(range: Range, count: number, whole = false): Tick[] {
  let wanted = Math.max(count, 1);
  while (ticks(...range, wanted).length < 2 && wanted < 10) wanted++;
  const values = ticks(...range, wanted).filter((value) => !whole || Number.isInteger(value));
  const labels = labelsFor(values, Math.max(tickStep(...range, wanted), whole ? 1 : 0));
  return values.map((value, index) => ({ share: shareOf(range, value), label: labels[index] }));
}

export const widestLabel = (marks: Tick[]): number => Math.max(0, ...marks.map(({ label }) => widthOf(label)));

/** As many ticks as can stand side by side in the room of `letters` letters. */
export function ticksAcross(range: Range, letters: number, whole = false): Tick[] {
  for (let count = Math.min(14, letters / (whole ? 5 : 9)); ; count--) {
    const marks = ticksOf(range, count, whole);
    if (marks.length < 2 || (marks[1].share - marks[0].share) * letters >= widestLabel(marks) + 2) return marks;
    if (count <= 1) return marks.slice(0, 1);
  }
}

/** Ticks at 1, 2 and 5 times the powers of ten, or only at those powers if need be, for a range of logarithms. */
export function logarithmicTicks(range: Range, letters: number): Tick[] {
  const factors = letters / (range[1] - range[0]) >= 12 ? [1, 2, 5] : [1];
  return Array.from({ length: Math.ceil(range[1]) + 1 }, (_, power) => factors.map((factor) => factor * 10 ** power))
    .flat()
    .map((value) => ({ share: shareOf(range, Math.log10(value)), label: formatFixed(value, 0) }))
    .filter(({ share }) => share >= 0 && share <= 1);
}
