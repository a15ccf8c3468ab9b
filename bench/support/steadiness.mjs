// How far a clustering comes back from other draws of the rows.
import { adjustedRandIndex } from "partita/scores";
import { createRandom } from "./generate.mjs";
import { mean } from "./timing.mjs";

const DRAWS = 4;
const KEPT_SHARE = 0.9;

/**
 * The mean adjusted Rand index between the results on random draws of the rows, over the rows that each pair shares.
 * @param {unknown[]} rows
 * @param {(rows: unknown[]) => Promise<ArrayLike<number>>} label
 */
export async function measureSteadiness(rows, label) {
  const random = createRandom(rows.length);
  const results = [];
  for (let draw = 0; draw < DRAWS; draw++) {
    const keys = rows.map(() => random.uniform());
    const shuffled = [...rows.keys()].sort((first, second) => keys[first] - keys[second]);
    const kept = shuffled.slice(0, Math.round(KEPT_SHARE * rows.length));
    const labels = await label(kept.map((row) => rows[row]));
    results.push(new Map(kept.map((row, place) => [row, labels[place]])));
  }
  const agreementOf = (first, second) => {
    const shared = [...first.keys()].filter((row) => second.has(row));
    return adjustedRandIndex(...[first, second].map((labels) => shared.map((row) => labels.get(row))));
  };
  return mean(results.flatMap((first, draw) => results.slice(0, draw).map((second) => agreementOf(first, second))));
}
