// One score for every candidate: a weighted sum of its evidence, which is the logarithm of its odds of being the best.

import { logarithm } from "../math/logarithm.js";
import type { Evidence } from "./evidence/measure.js";

const ramp = (value: number, low: number, high: number): number =>
  Math.min(Math.max((value - low) / (high - low), 0), 1);

/** Groups stand apart if the density falls by this share between any two: normal ones are then 4.5 deviations apart. */
export const APART_DEPTH = 0.75;

/** From 0 for a division of a continuum to 1 for groups that valleys separate and that come back. */
const distinctnessOf = ({ depth, steadiness }: Evidence): number => ramp(depth, 0.1, 0.7) * ramp(steadiness, 0.6, 0.9);

/** A shortfall of a third of a unit for each row is large, and further ones matter less and less. */
const behind = (likelihood: number, highest: number): number => -logarithm(1 + 3 * (highest - likelihood));

/** A group is the more of a sliver the further it is under this share of the mean size. */
const SMALL_SHARE = 0.4;

/** Each term is higher for the better candidate. `highest` has the highest likelihoods among its rivals. */
function termsOf(evidence: Evidence, highest: Pick<Evidence, "likelihood" | "classLikelihood">) {
  const { steadiness, likelyAgreement, faintAgreement, likelyRecovery, firmRecovery } = evidence;
  const distinctness = distinctnessOf(evidence);
  const balance = evidence.entropy / logarithm(evidence.k);
  return {
    steadiness,
    likelihood: behind(evidence.likelihood, highest.likelihood),
    classLikelihood: behind(evidence.classLikelihood, highest.classLikelihood),
    valleys: logarithm(1 + Math.max(evidence.significance, 0)),
    likelyAgreement,
    faintAgreement,
    likelyRecovery,
    firmRecovery,
    firmness: ramp(evidence.firmAgreement, 0.7, 1) * ramp(steadiness, 0.8, 1),
    balance,
    noSliver: logarithm(Math.min(evidence.smallest * evidence.k, SMALL_SHARE)) / 2,
    // A sparse group with no valley about it is background.
    noBackground: -ramp(evidence.sparseness, 2, 4) * (1 - evidence.depth),
    fewGroups: -logarithm(evidence.k),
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
  const likelihood = Math.max(...rivals.map((each) => each.likelihood));
  const classLikelihood = Math.max(...rivals.map((each) => each.classLikelihood));
  return rivals.map((each) => termsOf(each, { likelihood, classLikelihood }));
}

export const scoreOf = (terms: Terms, weights: Terms): number =>
  (Object.keys(terms) as (keyof Terms)[]).reduce((total, name) => total + weights[name] * terms[name], 0);
