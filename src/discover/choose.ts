// The choice among scored candidates. The top score jumps between rivals with the draw of the rows, so this takes the
// candidate that is expected to agree most with the best one, whichever that is: the least Bayes risk.

import { exponential } from "../math/logarithm.js";
import { sum } from "../math/statistics.js";
import type { Agreements } from "./evidence/agreement.js";
import type { Evidence } from "./evidence/measure.js";
import { bestOf, type Kind } from "./ranking.js";
import { APART_DEPTH, scoreOf, type Terms, termsAmong } from "./score.js";

/** A candidate's place, and its expected agreement with the best one. */
export interface Choice {
  index: number;
  score: number;
}

/** The weights of the score among candidates of any k, and among those of one k. */
export interface Weights {
  anyK: Terms;
  givenK: Terms;
}

/** A rival with less than this share of the highest odds changes no choice, and is not compared. */
const NEGLIGIBLE = 0.01;

/** A group under this share of the mean size is a sliver. */
const SLIVER = 1 / 8;

/**
 * The places of the candidates that may be chosen. Of measurements, one with a sliver may be only if a deep valley sets
 * its groups apart, or if every candidate of its k has one.
 */
export function rivalsOf(evidence: Evidence[], kind: Kind, least: number, most: number): number[] {
  const isSound = ({ smallest, k, depth }: Evidence): boolean =>
    kind === "shapes" || smallest * k >= SLIVER || depth >= APART_DEPTH;
  return [...evidence.keys()].filter((index) => {
    const { k } = evidence[index];
    return (
      k >= least &&
      k <= most &&
      (isSound(evidence[index]) || !evidence.some((other) => other.k === k && isSound(other)))
    );
  });
}

/** Gives a candidate's mean agreement with the `rivals`, each counting by its `odds`, of which the highest is 1. */
export function consensusOf(rivals: number[], odds: number[], agreements: Agreements): (index: number) => Choice {
  const counted = [...odds.keys()].filter((place) => odds[place] >= NEGLIGIBLE);
  const total = sum(counted.map((place) => odds[place]));
  return (index) => ({
    index,
    score: sum(counted.map((place) => odds[place] * agreements(index, rivals[place]))) / total,
  });
}

/** The best candidate of each k, the best of all first. `evidence` and any prior log-odds are on all, and `rivals` are some places. */
export function chooseForEachK(
  evidence: Evidence[],
  rivals: number[],
  agreements: Agreements,
  weights: Weights,
  priors: number[] = [],
): Choice[] {
  function consensusAmong(some: number[], own: Terms): (index: number) => Choice {
    const scores = termsAmong(some.map((index) => evidence[index])).map(
      (terms, place) => scoreOf(terms, own) + (priors[some[place]] ?? 0),
    );
    const highest = Math.max(...scores);
    return consensusOf(
      some,
      scores.map((score) => exponential(score - highest)),
      agreements,
    );
  }
  const overall = consensusAmong(rivals, weights.anyK);
  return [...new Set(rivals.map((index) => evidence[index].k))]
    .map((k) => rivals.filter((index) => evidence[index].k === k))
    .map((alike) => overall(bestOf(alike.map(consensusAmong(alike, weights.givenK))).index))
    .sort((left, right) => right.score - left.score);
}
