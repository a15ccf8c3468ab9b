// The choice among scored partitions.

import { countGroups, range } from "../../../math/labels.js";
import { spaced } from "../../../math/sampling.js";
import type { Job, Steps } from "../../../runtime/job.js";
import { adjustedRandIndex } from "../../../scores/agreement.js";
import { bestOf } from "../fit.js";
import { APART, type Scored } from "./score.js";

/** A candidate under this share of the best score would have under 2% of the best one's say. */
export const RIVAL_SHARE = 0.6;
/** Candidates are compared on this many rows. */
const COMPARED_ROWS = 2000;

/**
 * Where the best candidate's groups stand apart, the silhouette alone is to be trusted, and modularity only keeps small
 * groups together. Otherwise the score is nearly flat over a wide range, in which its maximum jumps about with the draw of
 * the rows. So this takes the candidate that agrees most with the others, each counting by the eighth power of its score.
 */
export function* chooseCandidate<Candidate extends Scored>(job: Job, candidates: Candidate[]): Steps<Candidate> {
  const best = bestOf(candidates);
  if (best.score === 0) return best;
  if (best.silhouette >= APART) {
    const finer = candidates.filter(({ labels }) => countGroups(labels) >= countGroups(best.labels));
    return finer.reduce((most, each) => (each.silhouette > most.silhouette ? each : most), best);
  }
  const rivals = candidates.filter(({ score, labels }) => score >= RIVAL_SHARE * best.score && countGroups(labels) > 1);
  const places = spaced(range(best.labels.length), COMPARED_ROWS);
  const samples = rivals.map(({ labels }) => Int32Array.from(places, (row) => labels[row]));
  const square = (value: number): number => value * value;
  const weights = rivals.map(({ score }) => square(square(square(score / best.score))));
  const agreements = [...weights];
  for (let one = 0; one < rivals.length; one++) {
    for (let other = 0; other < one; other++) {
      const agreement = adjustedRandIndex(samples[one], samples[other]);
      agreements[one] += weights[other] * agreement;
      agreements[other] += weights[one] * agreement;
    }
    if (job.isPauseDue()) yield;
  }
  return rivals[agreements.indexOf(Math.max(...agreements))];
}
