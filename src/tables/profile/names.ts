// A name for each group, of its leading phrases. Groups that would share one are told apart by what differs between them.

import { quantile } from "../../math/statistics.js";

export interface Phrase {
  text: string;
  /** From 0 to 1, or above 1 for one that must lead. */
  rank: number;
  /** For such as "high age": the measurement, which can say "age about 40" instead. */
  measure?: Measure | undefined;
  /** For an item of a set, how its phrase begins. Two items then share that: "channels with Email and SMS". */
  lead?: string | undefined;
  isSingleWord?: boolean;
}

/** A number or a date. */
export interface Measure {
  /** Each group's sampled values, in rising order. */
  samples: Float64Array[];
  about(group: number): string;
}

const USUAL_LENGTH = 2;
const LONGEST_NAME = 4;
/** A phrase is too weak for a name below this share of the rank of the best. */
const LEAST_RANK = 1 / 3;
/** Two groups differ in a measurement if their medians lie this many of their interquartile ranges apart. */
const DISTINCT_GAP = 0.75;

/** The widest gap between the medians of some groups that follow each other, in their interquartile ranges. */
function gapBetween({ samples }: Measure, groups: number[]): number {
  const quartiles = groups.map((group) => [0.25, 0.5, 0.75].map((share) => quantile(samples[group], share)));
  quartiles.sort((first, second) => first[1] - second[1]);
  const gaps = quartiles.slice(1).map(([low, middle, high], place) => {
    const [lastLow, lastMiddle, lastHigh] = quartiles[place];
    return (2 * (middle - lastMiddle)) / (high - low + lastHigh - lastLow) || 0;
  });
  return Math.max(...gaps);
}

function join(phrases: Phrase[], texts: string[]): string {
  return texts
    .map((text, place) => {
      const { lead } = phrases[place];
      return place === 0
        ? text
        : lead && lead === phrases[place - 1].lead
          ? ` and ${text.slice(lead.length)}`
          : `, ${text}`;
    })
    .join("");
}

/** `measures` are all of the table's. A group's number, which is its place unless `ids` has one, settles what nothing else does. */
export function nameGroups(candidates: Phrase[][], measures: Measure[], ids: number[]): string[] {
  const spare = candidates.map((own) => {
    const ranked = own.toSorted((first, second) => second.rank - first.rank);
    const strong = ranked.filter(({ rank }) => rank >= LEAST_RANK * Math.min(ranked[0].rank, 1));
    return strong.filter(({ text }, place) => strong.findIndex((other) => other.text === text) === place);
  });
  // Two bare words seldom make a subject plain.
  const chosen = spare.map((own) =>
    own.splice(0, USUAL_LENGTH + +own.slice(0, USUAL_LENGTH + 1).every(({ isSingleWord }) => isSingleWord)),
  );
  const stated = new Set<Measure | undefined>();
  const textsOf = (group: number): string[] =>
    chosen[group].map(({ text, measure }) => (measure && stated.has(measure) ? measure.about(group) : text));

  function findClashes(): number[][] {
    const alike = new Map<string, number[]>();
    for (const group of chosen.keys()) {
      const key = textsOf(group).sort().join("\n");
      if (!alike.get(key)?.push(group)) alike.set(key, [group]);
    }
    return [...alike.values()].filter(({ length }) => length > 1);
  }

  /** Whether it found a way: to state a value, to add the groups' next phrases, or to add where else they differ. */
  function tellApart(groups: number[]): boolean {
    const named = chosen[groups[0]].map(({ measure }) => measure);
    const widestOf = (some: Measure[]): Measure | undefined => {
      const gaps = some.map((measure) => gapBetween(measure, groups));
      return some[gaps.indexOf(Math.max(...gaps, DISTINCT_GAP))];
    };
    const vague = widestOf(measures.filter((measure) => named.includes(measure) && !stated.has(measure)));
    if (vague) return !!stated.add(vague);
    if (named.length >= LONGEST_NAME) return false;
    const isOwn = (text: string): boolean =>
      groups.some((other) => !spare[other].some((phrase) => phrase.text === text));
    const places = groups.map((group) => spare[group].findIndex(({ text }) => isOwn(text)));
    const other = places.includes(-1) ? widestOf(measures.filter((measure) => !named.includes(measure))) : undefined;
    groups.forEach((group, at) => {
      if (other) chosen[group].push({ text: other.about(group), rank: 0, measure: other });
      else if (places[at] >= 0) chosen[group].push(...spare[group].splice(places[at], 1));
    });
    return !!other || places.some((place) => place >= 0);
  }

  while (findClashes().filter(tellApart).length > 0);
  const taken = new Set(findClashes().flat());
  return chosen.map((own, group) => {
    const name = join(own, textsOf(group));
    const number = `group ${ids[group] ?? group}`;
    return !name ? number : taken.has(group) ? `${name} (${number})` : name;
  });
}
