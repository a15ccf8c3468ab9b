// Fits the weights of the score. A candidate is drawn by the softmax of the scores, and the weights maximise its expected
// agreement with the known groups, plus a share of its expected agreement with the one that another draw of the rows gives.
import { internals } from "./problems.mjs";

const { termsAmong } = internals;

export const SETTINGS = {
  /** What one entry of each role counts for. */
  roles: { table: 1.5, variant: 0.5, battery: 1.5, generated: 0.15 },
  /**
   * What steadiness counts for, beside agreement with the known groups. Given k, this is about the least at which
   * segments go to k-means rather than latent classes. That costs 0.02 of agreement, and gains 0.1 of steadiness.
   */
  steadiness: { anyK: 0.3, givenK: 1.6 },
  /** The ks at which steadiness is asked of a given k. */
  counts: [3, 4, 5, 6],
  /** A little cross-entropy towards the best candidates keeps the fit out of local optima, and the odds honest. */
  guidance: { weight: 0.02, temperature: 0.08 },
  decay: 1e-4,
  steps: 300,
  rate: 0.15,
};

function softmax(scores) {
  const highest = Math.max(...scores);
  const odds = scores.map((score) => Math.exp(score - highest));
  const total = odds.reduce((sum, value) => sum + value);
  return odds.map((value) => value / total);
}

function dot(first, second) {
  let total = 0;
  for (let index = 0; index < first.length; index++) total += first[index] * second[index];
  return total;
}

/** The candidates with `k` groups, or all: their places and their terms. */
function contestOf({ evidence }, k) {
  const places = [...evidence.keys()].filter((index) => !k || evidence[index].k === k);
  return { places, terms: termsAmong(places.map((index) => evidence[index])).map(Object.values) };
}

/** Generated groups are all real, so missing a small one costs more than the index shows. */
const gainOf = (score, k, known, role) =>
  score * (role === "generated" ? (Math.min(k, known) / Math.max(k, known)) ** 0.3 : 1);

function labelledContests({ role, sets: [set] }, isGiven, { roles, guidance }) {
  const gainsOn = (places, truths) =>
    places.map((index) =>
      Math.max(...truths.map(({ k, scores }) => gainOf(scores[index], set.evidence[index].k, k, role))),
    );
  const groups = isGiven ? set.truths.map((truth) => [truth]) : [set.truths];
  return groups.flatMap((truths) => {
    if (truths.length === 0) return [];
    const { places, terms } = contestOf(set, isGiven && truths[0].k);
    if (places.length < 2) return [];
    const gains = gainsOn(places, truths);
    return {
      terms,
      gains,
      targets: softmax(gains.map((gain) => gain / guidance.temperature)),
      weight: roles[role] / groups.length,
    };
  });
}

const pairedContests = ({ sets, pairs }, counts) =>
  counts.flatMap((k) => {
    const contests = sets.map((set) => contestOf(set, k));
    if (contests.some(({ places }) => places.length === 0)) return [];
    return pairs.map(({ first, second, agreements }) => ({
      first: contests[first].terms,
      second: contests[second].terms,
      agreements: contests[first].places.map((row) =>
        Float32Array.from(contests[second].places, (column) => agreements[row][column]),
      ),
    }));
  });

function gradientAt(weights, labelled, paired, share, { guidance, decay }) {
  const gradient = weights.map((weight) => -2 * decay * weight);
  const chancesOf = (terms) => softmax(terms.map((own) => dot(own, weights)));
  function add(terms, chances, gains, weight, targets) {
    const expected = dot(chances, gains);
    terms.forEach((own, index) => {
      const guide = targets ? guidance.weight * (targets[index] - chances[index]) : 0;
      const slope = weight * (chances[index] * (gains[index] - expected) + guide);
      for (let term = 0; term < own.length; term++) gradient[term] += slope * own[term];
    });
  }
  const total = labelled.reduce((sum, { weight }) => sum + weight, 0);
  for (const { terms, gains, targets, weight } of labelled)
    add(terms, chancesOf(terms), gains, weight / total, targets);
  for (const { first, second, agreements } of paired) {
    const [left, right] = [first, second].map(chancesOf);
    const gainsOfRight = right.map((_, column) =>
      left.reduce((sum, chance, row) => sum + chance * agreements[row][column], 0),
    );
    add(
      first,
      left,
      agreements.map((row) => dot(row, right)),
      share / paired.length,
    );
    add(second, right, gainsOfRight, share / paired.length);
  }
  return gradient;
}

/** By Adam, with no weight below 0. */
function fitScope(entries, scope, settings) {
  const isGiven = scope === "givenK";
  const labelled = entries
    .filter(({ role }) => role in settings.roles)
    .flatMap((entry) => labelledContests(entry, isGiven, settings));
  const paired = entries
    .filter(({ role }) => role === "draws")
    .flatMap((entry) => pairedContests(entry, isGiven ? settings.counts : [0]));
  const names = Object.keys(termsAmong(entries[0].sets[0].evidence)[0]);
  const [weights, momenta, squares] = [1, 0, 0].map((start) => names.map(() => start));
  for (let step = 1; step <= settings.steps; step++) {
    const rate = settings.rate * Math.min(1, 2 * (1 - step / settings.steps)) * Math.sqrt(1 - 0.99 ** step);
    gradientAt(weights, labelled, paired, settings.steadiness[scope], settings).forEach((slope, term) => {
      momenta[term] += 0.1 * (slope - momenta[term]);
      squares[term] += 0.01 * (slope * slope - squares[term]);
      weights[term] = Math.max(weights[term] + (rate * momenta[term]) / (Math.sqrt(squares[term]) + 1e-9), 0);
    });
  }
  return Object.fromEntries(names.map((name, term) => [name, Number(weights[term].toFixed(1))]));
}

/** The `Weights` for one kind of data. */
export function fitWeights(entries, kind, settings = SETTINGS) {
  // Too few of the drawn tables are shapes to learn their steadiness from.
  const isUsed = ({ role }) => role !== "draws" || kind === "measurements";
  const own = entries.filter((entry) => isUsed(entry) && entry.sets.every((set) => set.kind === kind));
  return { anyK: fitScope(own, "anyK", settings), givenK: fitScope(own, "givenK", settings) };
}
