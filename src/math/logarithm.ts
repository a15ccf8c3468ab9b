/** The natural logarithm by plain arithmetic. `Math.log` differs between hosts in its last bit, and this does not. */
export function logarithm(value: number): number {
  if (!(value > 0 && value < Infinity)) return Math.log(value);
  let fraction = value;
  let exponent = 0;
  for (; fraction > Math.SQRT2; exponent++) fraction /= 2;
  for (; fraction < Math.SQRT1_2; exponent--) fraction *= 2;
  // ln x = 2 artanh z = 2 (z + z³/3 + z⁵/5 + …), where z = (x − 1) / (x + 1).
  const z = (fraction - 1) / (fraction + 1);
  let series = 0;
  for (let power = 21; power > 0; power -= 2) series = series * z * z + 1 / power;
  return exponent * Math.LN2 + 2 * z * series;
}

/** Its inverse, likewise, for values of at most 0. It is good to a thousandth. */
export function exponential(value: number): number {
  let power = Math.max(1 + value / 1024, 0);
  for (let step = 0; step < 10; step++) power *= power;
  return power;
}
