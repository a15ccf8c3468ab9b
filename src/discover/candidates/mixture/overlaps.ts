// A mixture spends several components on a group that is curved, flat or skewed. This tells such parts of one group
// from groups that merely overlap, and merges them (Hennig, 2010, surveys the problem).

import type { Merge } from "../../../math/dendrogram.js";
import { rootOf, unite } from "../../../math/disjoint-sets.js";
import { membersOf, range } from "../../../math/labels.js";
import { logarithm } from "../../../math/logarithm.js";
import { logDeterminant } from "../../../math/symmetric.js";
import type { Job, Steps } from "../../../runtime/job.js";
import { signedLog } from "../../network.js";
import { costOf, mergeComponents, ownCovariance, pooledCovariance } from "./component.js";
import { countAlong, discriminantOf } from "./discriminant.js";
import type { Mixture } from "./search.js";

/** Two components with neighbour edges between them, the smaller first, as seen along Fisher's discriminant. */
export interface Overlap {
  first: number;
  second: number;
  /** Whether it is in the spanning tree of the components that has the most edges. */
  isSpanning: boolean;
  features: number[];
}

/** A component that is this much sparser than two groups, in log density, is background and does not join them. */
const BACKGROUND = 1.5;

const covariancesOf = ({ components, covariance }: Mixture): Float64Array[] => {
  const pooled = pooledCovariance(components, covariance);
  return components.map((component) => (covariance === "full" ? ownCovariance(component, pooled) : pooled));
};

function deviationAlong(direction: Float64Array, covariance: Float64Array): number {
  let variance = 0;
  for (let row = 0; row < direction.length; row++) {
    for (let column = 0; column <= row; column++) {
      variance +=
        (column < row ? 2 : 1) * direction[row] * direction[column] * covariance[row * direction.length + column];
    }
  }
  return Math.sqrt(Math.max(variance, Number.MIN_VALUE));
}

/** Describes each pair of components that has `cuts` between them. `share` is the mixture's share of all the rows. */
export function* measureOverlaps(
  job: Job,
  mixture: Mixture,
  cuts: Map<number, number>[],
  share: number,
): Steps<Overlap[]> {
  const { components, covariance, labels, gain, rows } = mixture;
  const members = membersOf(labels);
  const covariances = covariancesOf(mixture);
  const pooled = pooledCovariance(components, covariance);
  const pairs = cuts
    .flatMap((cut, one) => [...cut].filter(([other]) => one < other).map(([other, edges]) => ({ one, other, edges })))
    .map(({ one, other, edges }) => {
      const [first, second] = members[one].length < members[other].length ? [one, other] : [other, one];
      // A border's length goes with the root of the rows on either side.
      return {
        first,
        second,
        edges,
        contact: edges / Math.sqrt(Math.sqrt(members[one].length * members[other].length)),
      };
    })
    .sort((left, right) => right.contact - left.contact);

  const parents = range(components.length);
  const degrees = components.map(() => 0);
  const tree = { depths: 0, ratios: 0, rows: 1 };
  const overlaps: Overlap[] = [];
  for (const { first, second, edges } of pairs) {
    const [small, large] = [components[first], components[second]];
    const line = discriminantOf(small.mean, large.mean, covariances[first], covariances[second]);
    const { direction, length } = line;
    const [near, far] = [first, second].map((component) => deviationAlong(direction, covariances[component]));
    const both = [...members[first], ...members[second]];
    const [peak, valley] = countAlong(rows, both, line).map(Math.sqrt);
    const loss = costOf(mergeComponents(small, large), pooled) - costOf(small, pooled) - costOf(large, pooled);
    const isSpanning = rootOf(parents, first) !== rootOf(parents, second);
    if (isSpanning) {
      unite(parents, first, second);
      degrees[first]++;
      degrees[second]++;
      tree.depths += peak - valley;
      tree.ratios += members[first].length * 2 * logarithm(peak / valley);
      tree.rows += members[first].length;
    }
    const features = [
      signedLog(peak - valley),
      signedLog(2 * logarithm(peak / valley)),
      logarithm(0.5 + (2 * length) / (near + far)),
      signedLog(Math.abs(logarithm(near / far))),
      signedLog((3 * loss) / both.length),
      logarithm(members[first].length),
      logarithm(members[second].length),
      logarithm(edges),
    ];
    overlaps.push({ first, second, isSpanning, features });
    if (job.isPauseDue()) yield;
  }
  // Valleys that are each too shallow to tell from chance can be plain together.
  const whole = [
    signedLog(tree.depths / Math.sqrt(components.length)),
    signedLog(tree.ratios / tree.rows),
    signedLog(gain),
    signedLog((3 * gain) / rows.count),
    logarithm(components.length),
    logarithm(rows.dimensions),
    +(covariance === "full"),
    share,
  ];
  for (const { first, second, features } of overlaps) {
    features.push(logarithm(Math.max(degrees[first], degrees[second])), ...whole);
  }
  return overlaps;
}

/** Puts merges in order, as single linkage does, but for those that would join two groups through their background. */
export function linkComponents(mixture: Mixture, candidates: Merge[]): Merge[] {
  const peaks = covariancesOf(mixture).map(
    (covariance, index) =>
      logarithm(mixture.components[index].size) - logDeterminant(covariance, mixture.rows.dimensions) / 2,
  );
  const parents = range(peaks.length);
  const highestPeaks = [...peaks];
  return candidates
    .toSorted((left, right) => left.height - right.height)
    .filter(({ first, second }) => {
      const [one, other] = [rootOf(parents, first), rootOf(parents, second)];
      const saddle = Math.min(peaks[first], peaks[second]);
      if (one === other || saddle < Math.min(highestPeaks[one], highestPeaks[other]) - BACKGROUND) return false;
      parents[one] = other;
      highestPeaks[other] = Math.max(highestPeaks[one], highestPeaks[other]);
      return true;
    });
}
