// One score for every candidate: a weighted sum of its evidence, which is the logarithm of its odds of being the best.

import { logarithm } from "../math/logarithm.js";
import { ramp } from "../math/statistics.js";
import type { Evidence } from "./evidence/measure.js";

/** Groups stand apart if the density falls by this share between any two: normal ones are then 4.5 deviations apart. */
export const APART_DEPTH = 0.75;

/** From 0 for a division of a continuum to 1 for groups that valleys separate and that come back. */
const distinctnessOf = ({ depth, steadiness }: Evidence): number => ramp(depth, 0.1, 0.7) * ramp(steadiness, 0.6, 0.9);

/** A shortfall of a third of a unit for each row is large, and further ones matter less and less. */
const behind = (likelihood: number, highest: number): number => -logarithm(1 + 3 * (highest - likelihood));

/** A group is the more of a sliver the further it is under this share of the mean size. */
const SMALL_SHARE = 0.4;

/** Of real tables, mixtures that matched the known classes had a steadiness above 0.88, and those of a continuum less. */
const STEADY_MIXTURE = [0.8, 0.92] as const;

/** What the rivals show together: their highest likelihoods, and from 0 to 1 whether a mixture comes back from the draws. */
interface Field extends Pick<Evidence, "likelihood" | "classLikelihood"> {
  trust: number;
}

/** Each term is higher for the better candidate. */
function termsOf(evidence: Evidence, { trust, ...highest }: Field) {
  const { steadiness, likelyAgreement, faintAgreement, likelyRecovery, firmRecovery, methods } = evidence;
  const distinctness = distinctnessOf(evidence);
  const balance = evidence.entropy / logarithm(evidence.k);
  return {
    steadiness,
    // Near 1, each halving of the rows that change their group counts alike.
    fewChanges: -logarithm(1.05 - steadiness) / 3,
    silhouette: 2 * evidence.silhouette,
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
    // Where none are, the answer is segments, and even ones are the most use.
    evenSegments: (1 - distinctness) * balance,
    kMeans: +methods.has("k-means"),
    // Mixtures of a continuum change with the draw, however likely they are. k-means then stands in.
    trustedLikelihood: trust * behind(evidence.likelihood, highest.likelihood),
    tiedMixture: trust * +methods.has("tied mixture"),
    fullMixture: trust * +methods.has("full mixture"),
    fallback: (1 - trust) * +methods.has("k-means"),
  };
}

export type Terms = ReturnType<typeof termsOf>;

export function termsAmong(rivals: Evidence[]): Terms[] {
  const likelihood = Math.max(...rivals.map((each) => each.likelihood));
  const classLikelihood = Math.max(...rivals.map((each) => each.classLikelihood));
  const steadiest = Math.max(0, ...rivals.map(({ methods, steadiness }) => +methods.has("full mixture") * steadiness));
  return rivals.map((each) =>
    termsOf(each, { likelihood, classLikelihood, trust: ramp(steadiest, ...STEADY_MIXTURE) }),
  );
}

export const scoreOf = (terms: Terms, weights: Partial<Terms>): number =>
  (Object.keys(terms) as (keyof Terms)[]).reduce((total, name) => total + (weights[name] ?? 0) * terms[name], 0);
