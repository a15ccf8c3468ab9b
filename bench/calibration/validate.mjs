// Scores each real set by weights that were fitted without it and without its variants.
import { mean } from "../support/timing.mjs";
import { internals } from "./problems.mjs";
import { fitWeights } from "./weights.mjs";

const { chooseForEachK, rivalsOf } = internals;
const SEGMENTS = 4;

/** The place of the candidate that is chosen, if there is one with `k` groups. */
function chosenOf({ evidence, agreements, kind }, weights, k) {
  const rivals = rivalsOf(evidence, kind, k || 2, k || Infinity);
  return chooseForEachK(evidence, rivals, (first, second) => agreements[first][second], weights)[0]?.index;
}

/** With no k and given k: the agreement with the known groups, or for draws their steadiness. */
function scoresOf({ role, sets, pairs }, weights) {
  if (role === "draws") {
    return [0, SEGMENTS].map((k) => {
      const chosen = sets.map((set) => chosenOf(set, weights, k));
      return mean(pairs.map(({ first, second, agreements }) => agreements[chosen[first]]?.[chosen[second]]));
    });
  }
  const [set] = sets;
  return [false, true].map((isGiven) =>
    Math.max(...set.truths.map(({ k, scores }) => scores[chosenOf(set, weights, isGiven && k)])),
  );
}

export function printLeftOut(entries) {
  const scored = entries.filter(({ role }) => ["table", "battery", "draws"].includes(role));
  const fits = new Map();
  const results = scored.map((entry) => {
    const [{ source }, { kind }] = [entry, entry.sets[0]];
    const key = `${kind} ${source}`;
    if (!fits.has(key))
      fits.set(
        key,
        fitWeights(
          entries.filter((other) => other.source !== source),
          kind,
        ),
      );
    const isLabelled = entries.some((other) => other.source === source && other.role === "table");
    return {
      role: entry.role === "draws" && isLabelled ? "draws of tables" : entry.role,
      scores: scoresOf(entry, fits.get(key)),
    };
  });
  console.log("| Left out | No k | Given k, where the usual candidates have it |\n| --- | --- | --- |");
  for (const role of new Set(results.map((result) => result.role))) {
    const own = results.filter((result) => result.role === role);
    const means = [0, 1].map((at) => mean(own.map(({ scores }) => scores[at]).filter(Number.isFinite)).toFixed(3));
    console.log(`| ${[role, ...means].join(" | ")} |`);
  }
}
