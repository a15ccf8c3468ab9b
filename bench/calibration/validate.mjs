// Scores each real set by weights that were fitted without it and without its variants.
import { mean } from "../support/timing.mjs";
import { choicesOn } from "./contests.mjs";
import { internals } from "./problems.mjs";
import { fitWeights } from "./weights.mjs";

const SEGMENTS = 4;
const ROLES = {
  table: "Labelled tables",
  battery: "The battery",
  segments: "Steadiness, tables to segment",
  draws: "Steadiness, labelled tables",
};

/** With no k and given k: the agreement with the known groups, or for draws their steadiness. */
export function scoresOf({ sets, pairs }, weights) {
  const chosenOf = (set, k) => choicesOn(set, { ...internals.WEIGHTS, ...weights }, k || 2, k || Infinity)[0]?.index;
  if (pairs.length > 0) {
    return [0, SEGMENTS].map((k) => {
      const chosen = sets.map((set) => chosenOf(set, k));
      return mean(pairs.map(({ first, second, agreements }) => agreements[chosen[first]]?.[chosen[second]]));
    });
  }
  const [set] = sets;
  return [false, true].map((isGiven) =>
    Math.max(...set.truths.map(({ k, scores }) => scores[chosenOf(set, isGiven && k)])),
  );
}

export function printLeftOut(entries) {
  const fits = new Map();
  function scoresWithout(entry) {
    const [{ source }, { kind }] = [entry, entry.sets[0].traits];
    const key = `${kind} ${source}`;
    const others = entries.filter((other) => other.source !== source);
    if (!fits.has(key)) fits.set(key, fitWeights(others, kind));
    return scoresOf(entry, fits.get(key));
  }
  console.log("| Left out | Sets | No k | Given k, where the usual candidates have it |\n| --- | --- | --- | --- |");
  for (const [role, title] of Object.entries(ROLES)) {
    const scores = entries.filter((entry) => entry.role === role).map(scoresWithout);
    const means = [0, 1].map((at) => mean(scores.map((own) => own[at]).filter(Number.isFinite)).toFixed(3));
    console.log(`| ${[title, scores.length, ...means].join(" | ")} |`);
  }
}
