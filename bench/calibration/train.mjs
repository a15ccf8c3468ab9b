// Fits a network of `src/discover/network.ts` to weighted examples, by Adam on the log-loss.
import { createRandom } from "../support/generate.mjs";

/** @typedef {{ features: number[], isDistinct: boolean, weight: number }} Example */

/** A unit that moves the log-odds by less than this, for a standard deviation of its features, is left out. */
const LEAST_SAY = 0.01;
const BATCH = 64;
const RATE = 0.01;
const DECAY = 2e-4;

/** Draws examples in proportion to their weights. */
function samplerOf(examples, random) {
  let total = 0;
  const ends = Float64Array.from(examples, ({ weight }) => {
    total += weight;
    return total;
  });
  return () => {
    const target = random.uniform() * total;
    let [low, high] = [0, ends.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle] < target) low = middle + 1;
      else high = middle;
    }
    return examples[low];
  };
}

/** Adds one example's gradient. `inputs` end with a 1, for the constants. */
function addGradient(rows, gradients, sums, inputs, target) {
  const last = inputs.length;
  let output = 0;
  for (let unit = 0; unit < rows.length; unit++) {
    let sum = 0;
    for (let input = 0; input < last; input++) sum += rows[unit][input] * inputs[input];
    sums[unit] = sum;
    output += unit === 0 ? sum : Math.max(sum, 0) * rows[unit][last];
  }
  const error = 1 / (1 + Math.exp(-output)) - target;
  for (let unit = 0; unit < rows.length; unit++) {
    if (unit > 0 && sums[unit] <= 0) continue;
    const slope = unit === 0 ? error : error * rows[unit][last];
    for (let input = 0; input < last; input++) gradients[unit][input] += slope * inputs[input];
    if (unit > 0) gradients[unit][last] += error * sums[unit];
  }
}

/**
 * @param {Example[]} examples
 * @returns {number[][]} With `units` hidden units, for the features as they are, rounded to two decimals.
 */
export function trainNetwork(examples, units, steps) {
  const random = createRandom(1);
  const draw = samplerOf(examples, random);
  const probes = Array.from({ length: 20000 }, () => draw().features);
  const average = (value) => probes.reduce((sum, features) => sum + value(features), 0) / probes.length;
  const means = probes[0].map((_, index) => average((features) => features[index]));
  const spreads = means.map((mean, index) => Math.sqrt(average((features) => (features[index] - mean) ** 2)) || 1);
  const width = means.length;
  const matrix = (fill) => Array.from({ length: units + 1 }, () => new Float64Array(width + 2).map(fill));
  const rows = matrix(() => 0.4 * (random.uniform() - 0.5));
  const [gradients, momenta, squares] = [0, 0, 0].map((zero) => matrix(() => zero));
  const inputs = new Float64Array(width + 1).fill(1);
  const sums = new Float64Array(rows.length);
  for (let step = 1; step <= steps; step++) {
    for (let drawn = 0; drawn < BATCH; drawn++) {
      const { features, isDistinct } = draw();
      for (let index = 0; index < width; index++) inputs[index] = (features[index] - means[index]) / spreads[index];
      addGradient(rows, gradients, sums, inputs, +isDistinct);
    }
    const rate = RATE * (1 - step / steps) * Math.sqrt(1 - 0.999 ** step);
    rows.forEach((row, unit) => {
      for (let index = 0; index < row.length; index++) {
        const gradient = gradients[unit][index] / BATCH + DECAY * row[index];
        momenta[unit][index] += 0.1 * (gradient - momenta[unit][index]);
        squares[unit][index] += 0.001 * (gradient * gradient - squares[unit][index]);
        row[index] -= (rate * momenta[unit][index]) / (Math.sqrt(squares[unit][index]) + 1e-8);
      }
      gradients[unit].fill(0);
    });
  }
  const isAlive = (row, unit) =>
    unit === 0 || Math.abs(row[width + 1]) * Math.hypot(...row.subarray(0, width + 1)) >= LEAST_SAY;
  return rows.filter(isAlive).map((row, unit) => {
    const weights = means.map((_, index) => row[index] / spreads[index]);
    const constant = weights.reduce((sum, weight, index) => sum - weight * means[index], row[width]);
    return [...weights, constant, ...(unit ? [row[width + 1]] : [])].map((value) => Number(value.toFixed(2)));
  });
}
