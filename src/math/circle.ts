// Values that wrap round, such as angles and times of day.

/** From 0 up to `period`. */
export const wrap = (value: number, period: number): number => ((value % period) + period) % period;

/** The terms of Taylor's series that reach the last bit for a quarter of a turn. */
const TERMS = 11;

/** The sine of so many whole turns. `Math.sin` differs between hosts in its last bits, and this does not. */
export function sineOfTurns(turns: number): number {
  const centred = turns - Math.round(turns);
  const angle = 2 * Math.PI * (Math.abs(centred) > 0.25 ? Math.sign(centred) / 2 - centred : centred);
  let series = 1;
  for (let term = TERMS; term > 0; term--) series = 1 - (series * angle * angle) / (2 * term * (2 * term + 1));
  return angle * series;
}

/** Those that do so for a tangent of up to a half. */
const ARCTANGENT_TERMS = 25;

/** The angle of (x, y) in degrees, from −180 to 180. `Math.atan2` differs between hosts in its last bit. */
export function degreesOf(y: number, x: number): number {
  if (y < 0) return -degreesOf(-y, x);
  if (x < 0) return 180 - degreesOf(y, -x);
  if (y > x) return 90 - degreesOf(x, y);
  if (y > x / 2) return 45 - degreesOf(x - y, x + y);
  const tangent = y && y / x;
  let series = 0;
  for (let term = ARCTANGENT_TERMS; term >= 0; term--) series = 1 / (2 * term + 1) - series * tangent * tangent;
  return tangent * series * (180 / Math.PI);
}

/** Values in rising order on a line, after the circle is cut at its widest empty arc. Some may exceed `period`. */
export function unwrap(values: Float64Array, period: number): Float64Array {
  const sorted = values.map((value) => wrap(value, period)).sort();
  let [start, widest] = [0, sorted[0] + period - sorted[sorted.length - 1]];
  for (let place = 1; place < sorted.length; place++) {
    if (sorted[place] - sorted[place - 1] > widest) [start, widest] = [place, sorted[place] - sorted[place - 1]];
  }
  return sorted.map((value, place) => (place < start ? value + period : value)).sort();
}
