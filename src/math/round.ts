// Round numbers, for borders and figures that people are to read.

/** A double has no more digits to round away. */
const DIGITS = 15;

/** The steps 1000, 500, 100, 50 and so on, from the first that is not below `size`. */
export function* roundSteps(size: number): Generator<number> {
  const top = Number(Math.abs(size).toExponential().split("e")[1]) + 1;
  for (let power = top; power > top - DIGITS; power--) {
    yield* [Number(`1e${power}`), Number(`5e${power - 1}`)].filter((step) => step > 0 && step < Infinity);
  }
}

/** Without the error of a binary fraction, so that three times 0.1 is 0.3. */
export const tidyNumber = (value: number): number => Number(value.toPrecision(DIGITS)) + 0;

/** The multiples of a step that lie next to a value, the nearer first. */
export function multiplesNear(value: number, step: number): number[] {
  const count = Math.round(value / step);
  return [count, count + (count * step > value ? -1 : 1)].map((each) => tidyNumber(each * step));
}

/** The roundest number from `low` to `high`, and of several the nearest to `value`. */
export function roundWithin(value: number, low: number, high: number): number {
  for (const step of roundSteps(value)) {
    const [nearest] = multiplesNear(value, step);
    if (nearest >= low && nearest <= high) return nearest;
  }
  return value;
}
