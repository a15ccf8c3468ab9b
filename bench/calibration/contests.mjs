// What the weights of the score are fitted to: contests among the candidates of one set, with each one's terms and gain.
import { internals } from "./problems.mjs";

const { chooseForEachK, isMereHalves, rivalsOf, sharesOf, termsAmong } = internals;

/** The choices that `discover` makes on an observed set. */
export const choicesOn = (set, weights, least, most) =>
  chooseForEachK({ ...set, agreements: (first, second) => set.agreements[first][second] }, weights, least, most);

/**
 * The rivals with `k` groups, or with any: their places, and their terms once for each of the `names` of the weights.
 * With any k, it takes the weights for a given one to tell whether two groups are in the running.
 */
function contestOf(set, k, { names, weights }) {
  const [halves] = k ? [] : choicesOn(set, weights, 2, 2);
  const least = halves && isMereHalves(set.evidence[halves.index], set.traits) ? 3 : 2;
  const places = rivalsOf(set, k || least, k || Infinity);
  const shares = sharesOf(set.traits);
  const terms = termsAmong(places.map((index) => set.evidence[index])).map((own) =>
    Float64Array.from(names.flatMap((name) => Object.values(own).map((term) => shares[name] * term))),
  );
  return { places, terms };
}

/** Generated groups are all real, so missing a small one costs more than the index shows. */
const gainOf = (score, k, known, role) =>
  score * (role === "generated" ? (Math.min(k, known) / Math.max(k, known)) ** 0.3 : 1);

/** Each rival gains its agreement with the known groups. The `share`s of an entry's contests add up to 1. */
export function labelledContests({ role, sets: [set] }, isGiven, fitting) {
  const groups = isGiven ? set.truths.map((truth) => [truth]) : [set.truths];
  return groups.flatMap((truths) => {
    if (truths.length === 0) return [];
    const { places, terms } = contestOf(set, isGiven && truths[0].k, fitting);
    const gains = places.map((index) =>
      Math.max(...truths.map(({ k, scores }) => gainOf(scores[index], set.evidence[index].k, k, role))),
    );
    return places.length < 2 ? [] : { terms, gains, share: 1 / groups.length };
  });
}

/** For each of the `counts`, the contests of an entry's draws, and for each pair of draws the agreements of their rivals. */
export const drawnContests = ({ sets, pairs }, counts, fitting) =>
  counts.flatMap((k) => {
    const contests = sets.map((set) => contestOf(set, k, fitting));
    if (contests.some(({ places }) => places.length === 0)) return [];
    const among = ({ first, second, agreements }) =>
      contests[first].places.map((row) =>
        Float64Array.from(contests[second].places, (column) => agreements[row][column]),
      );
    return { contests, pairs: pairs.map((pair) => ({ ...pair, agreements: among(pair) })), share: 1 / counts.length };
  });
