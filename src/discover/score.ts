// One score for every candidate: a weighted sum of its evidence, which is the logarithm of its odds of being the best.

import { logarithm } from "../math/logarithm.js";
import type { Evidence } from "./evidence/measure.js";

const ramp = (value: number, low: number, high: number): number =>
  Math.min(Math.max((value - low) / (high - low), 0), 1);

/** From 0 for a division of a continuum to 1 for groups that valleys separate and that come back. */
const distinctnessOf = ({ depth, steadiness }: Evidence): number => ramp(depth, 0.1, 0.7) * ramp(steadiness, 0.6, 0.9);

/** Each term is higher for the better candidate. `likeliest` is the highest likelihood among its rivals. */
function termsOf(evidence: Evidence, likeliest: number) {
  const { steadiness, likelyAgreement, faintAgreement, likelyRecovery, firmRecovery } = evidence;
  const distinctness = distinctnessOf(evidence);
  const balance = evidence.entropy / logarithm(evidence.k);
  return {
    steadiness,
    likelihood: -logarithm(1 + 3 * (likeliest - evidence.likelihood)),
    valleys: logarithm(1 + Math.max(evidence.significance, 0)),
    likelyAgreement,
    faintAgreement,
    likelyRecovery,
    firmRecovery,
    balance,
    // Of groups that are distinct, the more the better.
    detail: distinctness * evidence.entropy,
    // Where none are, the answer is segments: even ones, about centres.
    evenSegments: (1 - distinctness) * balance,
    kMeans: (1 - distinctness) * +evidence.isKMeans,
    latentClasses: (1 - distinctness) * +evidence.isLatentClasses,
  };
}

export type Terms = ReturnType<typeof termsOf>;

export function termsAmong(rivals: Evidence[]): Terms[] {
  const likeliest = Math.max(...rivals.map(({ likelihood }) => likelihood));
  return rivals.map((each) => termsOf(each, likeliest));
}

export const scoreOf = (terms: Terms, weights: Terms): number =>
  (Object.keys(terms) as (keyof Terms)[]).reduce((total, name) => total + weights[name] * terms[name], 0);
