// Runs the candidates and the evidence of `discover` on an entry of `sets.mjs`, and keeps what the fitting needs.
import { agreement, countGroups } from "../support/labelled.mjs";
import { internals, problemOf, run } from "./problems.mjs";

const { growTrees, weighCandidates, cloudFeatures, agreementOf, excerptOf, USUAL_COUNTS } = internals;

const tableOf = (rows, columns, cell) =>
  rows.map((row, i) => Float32Array.from(columns, (column, j) => cell(row, column, i, j)));

function observeSet({ data, truths = [], rows }) {
  const problem = problemOf(data);
  if (!problem) return undefined;
  const { request, origins } = problem;
  return run(function* (job) {
    const trees = yield* growTrees(job, request);
    const { candidates, traits, evidence, agreements } = yield* weighCandidates(job, request, trees, USUAL_COUNTS);
    if (candidates.length === 0) return undefined;
    const known = truths.map((truth) => origins.map((row) => truth[row])).filter((truth) => countGroups(truth) > 1);
    return {
      traits,
      dimensions: request.rows.dimensions,
      features: yield* cloudFeatures(job, request, trees, evidence),
      evidence,
      agreements: tableOf(candidates, candidates, (_, __, first, second) => agreements(first, second)),
      truths: known.map((truth) => ({
        k: countGroups(truth),
        scores: candidates.map(({ labels }) => agreement(truth, labels)),
      })),
      partitions: rows && { candidates, places: new Map(Array.from(origins, (row, place) => [rows[row], place])) },
    };
  });
}

/** The agreement of each candidate of one draw with each of another, on the rows that the draws share. */
function compareDraws(first, second) {
  const shared = [...first.places.keys()].filter((row) => second.places.has(row));
  const [left, right] = [first, second].map(({ candidates, places }) => {
    const rows = shared.map((row) => places.get(row));
    return candidates.map(({ labels }) => excerptOf(labels, rows));
  });
  return tableOf(left, right, agreementOf);
}

/** Gives the entry with its `sets`, and the `pairs` of those. Data with no candidates gives nothing. */
export function observe({ load, ...entry }) {
  const sets = load().map(observeSet);
  if (sets.includes(undefined)) return undefined;
  const pairs = sets.flatMap((set, first) =>
    sets
      .slice(0, first)
      .map((other, second) => ({ first, second, agreements: compareDraws(set.partitions, other.partitions) })),
  );
  return { ...entry, sets: sets.map(({ partitions, ...set }) => set), pairs };
}
