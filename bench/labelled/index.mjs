// Generated data with known groups.
import { clouds, crossing, oneCloud, roundGroups } from "./clouds.mjs";
import { addNoise, createDraws } from "./draws.mjs";
import { topics } from "./embeddings.mjs";
import { measurements } from "./measurements.mjs";
import { oneShape, shapes, touching } from "./shapes.mjs";

const whole = (draws, low, high) => Math.round(draws.logBetween(low, high));

function someClouds(draws, dimensions, mostGroups, mostRows) {
  const k = whole(draws, 1.5, mostGroups);
  return clouds(draws, dimensions, Math.min(k * whole(draws, 15, 1000), mostRows), k);
}

/** @type {Record<string, (draws: ReturnType<typeof createDraws>) => import("./draws.mjs").Labelled>} */
export const FAMILIES = {
  shapes: (draws) => shapes(draws, whole(draws, 200, 6000)),
  clouds: (draws) => someClouds(draws, draws.pick([1, 2, 2, 2, 2, 3]), 40, 6000),
  tables: (draws) => someClouds(draws, whole(draws, 4, 30), 10, 2500),
  tiny: (draws) => clouds(draws, draws.pick([1, 1, 2, 2, 3, 5]), whole(draws, 8, 60), 2 + draws.below(3)),
  none: (draws) => oneCloud(draws, draws.pick([1, 1, 2, 2, 2, 3, 5, 10, 20]), whole(draws, 12, 6000)),
  curve: (draws) => oneShape(draws, whole(draws, 100, 4000)),
  crossing: (draws) => crossing(draws, draws.pick([2, 2, 3, 6]), whole(draws, 200, 2000), 2 + draws.below(4)),
  topics: (draws) => topics(draws, whole(draws, 32, 384), whole(draws, 300, 4000), whole(draws, 2, 60)),
  wide: (draws) => oneCloud(draws, whole(draws, 13, 200), whole(draws, 30, 3000)),
  touching: (draws) => touching(draws, whole(draws, 150, 2500), whole(draws, 2, 7)),
  measurements: (draws) => measurements(draws, whole(draws, 2, 12), whole(draws, 80, 1500), 1 + draws.below(5)),
  background(draws) {
    const k = whole(draws, 2, 8);
    const data = roundGroups(draws, draws.pick([2, 2, 3]), k * whole(draws, 60, 400), k, draws.between(9, 20));
    return addNoise(draws, data, draws.logBetween(0.15, 1.2), draws.between(0.05, 0.4));
  },
  overlapping: (draws) =>
    roundGroups(
      draws,
      draws.pick([1, 1, 2, 3, 6]),
      whole(draws, 300, 12000),
      2 + draws.below(2),
      draws.between(3, 4.5),
    ),
  short(draws) {
    const [k, dimensions] = [2 + draws.below(3), whole(draws, 30, 400)];
    return roundGroups(draws, dimensions, k * whole(draws, 4, 25), k, draws.between(0.8, 2) * Math.sqrt(dimensions));
  },
};

/** Rounds the values to a grid of up to about a third of a column's deviation, as measurements are. */
function round(draws, rows) {
  const values = rows.map(([value]) => value).sort((a, b) => a - b);
  const step =
    (values[Math.floor(0.9 * values.length)] - values[Math.floor(0.1 * values.length)]) / whole(draws, 20, 200);
  return rows.map((row) => row.map((value) => Math.round(value / step) * step));
}

/** Data set number `seed` of a family. */
export function generateLabelled(family, seed) {
  const draws = createDraws(1000003 * Object.keys(FAMILIES).indexOf(family) + seed + 1);
  const { rows, labels } = FAMILIES[family](draws);
  const values = !["shapes", "measurements"].includes(family) && draws.chance(0.1) ? round(draws, rows) : rows;
  return { data: Float64Array.from(values.flat()), shape: [rows.length, rows[0].length], labels };
}
