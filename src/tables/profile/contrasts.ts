// How a number or a date sets each group apart, judged on the groups' samples.

import { countUpTo, distinctValues, sortedSample, sum } from "../../math/statistics.js";
import { type Group, isDistinctive, roundEffect } from "./groups.js";

export interface Contrast {
  /** Kuiper's statistic against all other rows. */
  effect: number;
  direction: "high" | "low" | "middle";
  isDistinctive: boolean;
  /** The group's sampled values, in rising order. */
  sorted: Float64Array;
  /** The share of the group that has a value. */
  coverage: number;
}

/** A group is in the middle if its lesser shortfall, above or below, is at least this share of the greater. */
const BOTH_SIDES = 0.4;

export function findContrasts(values: Float64Array, groups: Group[]): Contrast[] {
  const samples = groups.map(({ sample }) => sortedSample(values, sample));
  const coverages = samples.map(({ length }, group) => length / groups[group].sample.length || 0);
  const [weights, counts] = [groups.map(({ weight }) => weight), groups.map(({ rows }) => rows.length)].map((list) =>
    list.map((amount, group) => amount * coverages[group]),
  );
  const [totalWeight, totalCount] = [sum(weights), sum(counts)];
  // Each sampled value stands for its share of its group, and is counted at its place among all sampled values.
  const pooled = new Float64Array(sum(samples.map(({ length }) => length)));
  samples.reduce((start, sorted) => {
    pooled.set(sorted, start);
    return start + sorted.length;
  }, 0);
  const edges = distinctValues(pooled.sort());
  const places = samples.map((sorted) => sorted.map((value) => countUpTo(edges, value)));
  const upTo = new Float64Array(edges.length + 1);
  places.forEach((own, group) => {
    for (const place of own) upTo[place] += weights[group] / own.length;
  });
  for (let place = 1; place < upTo.length; place++) upTo[place] += upTo[place - 1];

  return places.map((own, group): Contrast => {
    const [inside, outside] = [weights[group], totalWeight - weights[group]];
    const excess = (share: number, place: number): number => share - (upTo[place] - share * inside) / outside;
    let [low, high] = [0, 0];
    own.forEach((place, rank) => {
      if (place !== own[rank - 1]) high = Math.max(high, -excess(rank / own.length, place - 1));
      if (place !== own[rank + 1]) low = Math.max(low, excess((rank + 1) / own.length, place));
    });
    const effect = outside > 0 ? roundEffect(Math.min(low + high, 1)) : 0;
    return {
      effect,
      direction: Math.min(low, high) > BOTH_SIDES * Math.max(low, high) ? "middle" : high > low ? "high" : "low",
      isDistinctive: isDistinctive(effect, counts[group], totalCount - counts[group], groups[group]),
      sorted: samples[group],
      coverage: coverages[group],
    };
  });
}
