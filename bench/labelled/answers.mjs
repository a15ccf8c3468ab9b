// Records of categories, flags and numbers that are independent within each of some latent classes.
import { createDraws, drawSizes, repeat } from "./draws.mjs";

/** Each makes a column: a function from a class to a cell. `strength` is from 0, for no link with the class, to 1. */
const COLUMNS = {
  category(draws, k, strength) {
    const values = draws.pick([2, 2, 2, 3, 4, 6]);
    const favourites = repeat(k, () => draws.below(values));
    return (label) => "abcdef"[draws.chance(strength) ? favourites[label] : draws.below(values)].repeat(3);
  },
  number(draws, k, strength) {
    const means = repeat(k, () => 2 * strength * draws.normal());
    const unit = draws.logBetween(1, 1000);
    return (label) => Number((unit * (10 + means[label] + draws.normal())).toPrecision(4));
  },
};

/** With `isIdle`, no column has to do with the classes. */
export function generateAnswers(seed, isIdle = false) {
  const draws = createDraws(seed + 1);
  const k = 2 + draws.below(6);
  const [numeric, idle, strength] = [draws.pick([0, 0, 0.3, 0.6]), draws.pick([0, 0.2, 0.5]), draws.between(0.5, 0.95)];
  const columns = repeat(Math.round(draws.logBetween(6, 60)), () =>
    COLUMNS[draws.chance(numeric) ? "number" : "category"](draws, k, isIdle || draws.chance(idle) ? 0 : strength),
  );
  const sizes = drawSizes(draws, draws.logBetween(80, 2000), k, 12);
  const labels = sizes.flatMap((size, label) => repeat(size, () => label));
  const data = labels.map((label) => Object.fromEntries(columns.map((cell, index) => [`q${index}`, cell(label)])));
  return { data, labels };
}
