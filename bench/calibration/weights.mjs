// Fits the weights of the score. A candidate is drawn by the softmax of the scores, and the weights maximise its expected
// agreement with the known groups, plus a share of its expected agreement with the one that another draw of the rows gives.
import { drawnContests, labelledContests } from "./contests.mjs";
import { internals } from "./problems.mjs";

const { termsAmong } = internals;

export const SETTINGS = {
  /** What one entry of each role counts for: in agreement with the known groups, and in steadiness. */
  labelled: { table: 1.5, variant: 0.4, battery: 1.5, generated: 0.15 },
  drawn: { segments: 1, draws: 0.4 },
  /** What steadiness counts for beside that agreement. Left out of the fit, tables lose agreement with more. */
  steadiness: { anyK: 0.25, givenK: 1.1 },
  /** The ks at which steadiness is asked of a given k. */
  counts: [3, 4, 5],
  /** A little cross-entropy towards the best candidates keeps the fit out of local optima, and the odds honest. */
  guidance: { weight: 0.02, temperature: 0.08 },
  decay: 1e-4,
  steps: 120,
  rate: 0.3,
};

/** The sets of weights that each kind of data blends. */
const NAMES = { shapes: ["shapes"], measurements: ["continuous", "discrete"] };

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

function addScaled(sums, values, factor) {
  for (let index = 0; index < sums.length; index++) sums[index] += factor * values[index];
}

function gradientAt(weights, labelled, drawn, { guidance, decay }) {
  const gradient = weights.map((weight) => -2 * decay * weight);
  const chancesOf = ({ terms }) => softmax(terms.map((own) => dot(own, weights)));
  function add(terms, chances, gains, weight, targets) {
    const expected = dot(chances, gains);
    terms.forEach((own, index) => {
      const guide = targets ? guidance.weight * (targets[index] - chances[index]) : 0;
      addScaled(gradient, own, weight * (chances[index] * (gains[index] - expected) + guide));
    });
  }
  for (const contest of labelled)
    add(contest.terms, chancesOf(contest), contest.gains, contest.weight, contest.targets);
  for (const { contests, pairs, weight } of drawn) {
    const chances = contests.map(chancesOf);
    const gains = chances.map(({ length }) => new Float64Array(length));
    for (const { first, second, agreements } of pairs) {
      agreements.forEach((row, index) => {
        gains[first][index] += dot(row, chances[second]);
        addScaled(gains[second], row, chances[first][index]);
      });
    }
    for (const [draw, { terms }] of contests.entries()) add(terms, chances[draw], gains[draw], weight / pairs.length);
  }
  return gradient;
}

/** The contests of the entries that have one of the `roles`, with weights that add up to `total`. */
function weighContests(entries, roles, total, contestsOf) {
  const contests = entries
    .filter(({ role }) => role in roles)
    .flatMap((entry) =>
      contestsOf(entry).map((contest) => ({ ...contest, weight: roles[entry.role] * contest.share })),
    );
  const sum = contests.reduce((all, { weight }) => all + weight, 0);
  return contests.map((contest) => ({ ...contest, weight: (total * contest.weight) / sum }));
}

/** By Adam, with no weight below 0. */
function fitScope(entries, scope, fitting, size, settings) {
  const isGiven = scope === "givenK";
  const labelled = weighContests(entries, settings.labelled, 1, (entry) => labelledContests(entry, isGiven, fitting));
  for (const contest of labelled)
    contest.targets = softmax(contest.gains.map((gain) => gain / settings.guidance.temperature));
  const drawn = weighContests(entries, settings.drawn, settings.steadiness[scope], (entry) =>
    drawnContests(entry, isGiven ? settings.counts : [0], fitting),
  );
  const [weights, momenta, squares] = [0.5, 0, 0].map((start) => new Float64Array(size).fill(start));
  for (let step = 1; step <= settings.steps; step++) {
    const rate = settings.rate * Math.min(1, 2 * (1 - step / settings.steps)) * Math.sqrt(1 - 0.99 ** step);
    gradientAt(weights, labelled, drawn, settings).forEach((slope, term) => {
      momenta[term] += 0.1 * (slope - momenta[term]);
      squares[term] += 0.01 * (slope * slope - squares[term]);
      weights[term] = Math.max(weights[term] + (rate * momenta[term]) / (Math.sqrt(squares[term]) + 1e-9), 0);
    });
  }
  return weights;
}

/** The part of the `Weights` that one kind of data blends. */
export function fitWeights(entries, kind, settings = SETTINGS) {
  // Too few of the drawn tables are shapes to learn their steadiness from.
  const isUsed = ({ role }) => role in settings.labelled || kind === "measurements";
  const own = entries.filter((entry) => isUsed(entry) && entry.sets.every(({ traits }) => traits.kind === kind));
  const [names, terms] = [NAMES[kind], Object.keys(termsAmong(own[0].sets[0].evidence)[0])];
  const named = (values) =>
    Object.fromEntries(
      terms.map((term, place) => [term, Number(values[place].toFixed(1))]).filter(([, weight]) => weight > 0),
    );
  const weights = Object.fromEntries(
    Object.values(NAMES)
      .flat()
      .map((name) => [name, { anyK: {}, givenK: {} }]),
  );
  for (const scope of ["givenK", "anyK"]) {
    const fitted = fitScope(own, scope, { names, weights }, names.length * terms.length, settings);
    for (const [place, name] of names.entries()) weights[name][scope] = named(fitted.subarray(place * terms.length));
  }
  return Object.fromEntries(names.map((name) => [name, weights[name]]));
}
