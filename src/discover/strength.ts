// How firmly each row belongs to its group, and which rows are outliers.

import { membersOf } from "../math/labels.js";
import { type Graph, radiiOf } from "../neighbors/adjacency.js";

/** The neighbours that a row's density and company are judged by. */
const NEIGHBORS = 10;
/**
 * An outlier's radius is above its group's median by this power of the ratio of that median to the lower quartile.
 * That marks the outer 3% or so of a normal group in the plane.
 */
const OUTLYING = 6;
/**
 * And by this factor at least, since in an even group the quartiles are all but equal. A group of at most
 * `NEIGHBORS` rows shows too little of its spread, so there only a row that is plainly remote counts.
 */
const MIN_OUTLYING = 1.25;
const MIN_OUTLYING_IN_FEW = 6;

export interface Firmness {
  strength: Float64Array;
  isOutlier: Uint8Array;
  /** For each group, the distance to its nearest neighbours beyond which a row is an outlier. */
  reaches: number[];
}

/** The strength is the share of a row's neighbours that are in its group, less in proportion as it lies far from them. */
export function measureFirmness(graph: Graph, labels: Int32Array): Firmness {
  const { count, k, indices } = graph;
  const strength = new Float64Array(count);
  const isOutlier = new Uint8Array(count);
  if (k === 0) return { strength: strength.fill(1), isOutlier, reaches: [0] };
  const radiiAt: Float64Array[] = [];
  const reaches = membersOf(labels).map((group) => {
    // Half of a small group is as many neighbours as its rows can be expected to find in it.
    const nearest = Math.max(Math.min(NEIGHBORS, k, group.length >> 1), 1);
    radiiAt[nearest] ??= radiiOf(graph, nearest);
    const radii = radiiAt[nearest];
    const sorted = Float64Array.from(group, (row) => radii[row]).sort();
    const [quartile, median] = [sorted[group.length >> 2], sorted[group.length >> 1]];
    let factor = 1;
    for (let power = 0; power < OUTLYING; power++) factor *= quartile > 0 ? median / quartile : 1;
    const least = group.length > NEIGHBORS ? MIN_OUTLYING : MIN_OUTLYING_IN_FEW;
    // JSON has no Infinity, and a reach is saved.
    const reach = Math.min(median * Math.max(factor, least), Number.MAX_VALUE);
    for (const row of group) {
      let alike = 0;
      for (let at = row * k; at < row * k + nearest; at++) alike += +(labels[indices[at]] === labels[row]);
      strength[row] = ((1 + alike) / (1 + nearest)) * (radii[row] > quartile ? quartile / radii[row] : 1);
      isOutlier[row] = +(radii[row] > reach);
    }
    return reach;
  });
  return { strength, isOutlier, reaches };
}
