// The choice among the scored partitions of wide rows.

import { countGroups } from "../../math/labels.js";
import { consensusOf } from "../choose.js";
import { agreementsAmong } from "../evidence/agreement.js";
import { bestOf } from "../ranking.js";
import { APART, type Scored } from "./score.js";

const square = (value: number): number => value * value;

/**
 * Where the best candidate's groups stand apart, the silhouette alone is to be trusted, and modularity only keeps small
 * groups together. Otherwise the score is nearly flat over a wide range, and each candidate counts by its eighth power.
 */
export function chooseCandidate<Candidate extends Scored>(candidates: Candidate[]): Candidate {
  const best = bestOf(candidates);
  if (best.score === 0) return best;
  if (best.silhouette >= APART) {
    const finer = candidates.filter(({ labels }) => countGroups(labels) >= countGroups(best.labels));
    return finer.reduce((most, each) => (each.silhouette > most.silhouette ? each : most), best);
  }
  const rivals = candidates.filter(({ score }) => score > 0);
  const odds = rivals.map(({ score }) => square(square(square(score / best.score))));
  const places = [...rivals.keys()];
  return rivals[bestOf(places.map(consensusOf(places, odds, agreementsAmong(rivals)))).index];
}
