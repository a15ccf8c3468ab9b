// An even scatter of rows between dense groups is their background, and no group itself.

import { dropSmall, range, renumber, sizesOf } from "../../math/labels.js";
import { cutEdges, radiiOf } from "../../neighbors/adjacency.js";
import type { Request } from "../ranking.js";
import { EVEN, NEIGHBORS, REMOTE } from "../strength.js";

/** Returns what gives the lower and upper quartile of the radii in each group of a partition. */
export function quartilesBy(radii: Float64Array): (labels: Int32Array) => [lower: number[], upper: number[]] {
  const rising = range(radii.length).sort((left, right) => radii[left] - radii[right]);
  return (labels) => {
    const sizes = sizesOf(labels);
    const [seen, lower, upper] = [0, 0, 0].map((zero) => sizes.map(() => zero));
    for (const row of rising) {
      const group = labels[row];
      if (group < 0) continue;
      if (seen[group] === sizes[group] >> 2) lower[group] = radii[row];
      if (seen[group]++ === (3 * sizes[group]) >> 2) upper[group] = radii[row];
    }
    return [lower, upper];
  };
}

/**
 * Returns what takes the labels from the background of a partition: from each even group that touches two far denser
 * ones, and from the like groups that touch those. Measurements heap up too unevenly to be judged so.
 */
function backgroundRemover(request: Request): (labels: Int32Array) => Int32Array {
  if (request.kind !== "shapes") return (labels) => labels;
  const quartilesOf = quartilesBy(radiiOf(request.graph, NEIGHBORS));
  return (labels) => {
    const [lower, upper] = quartilesOf(labels);
    const groups = [...lower.keys()];
    const isBetween = (group: number, others: number[]): boolean =>
      others.filter((other) => REMOTE * lower[other] <= lower[group]).length > 1;
    const suspects = groups.filter((group) => upper[group] <= EVEN * lower[group] && isBetween(group, groups));
    if (suspects.length === 0) return labels;
    const touching = cutEdges(request.graph, labels, NEIGHBORS).map((cut) => [...cut.keys()]);
    const background = new Set(suspects.filter((group) => isBetween(group, touching[group])));
    for (const group of background) {
      for (const other of touching[group])
        if (suspects.includes(other) && EVEN * lower[other] >= lower[group]) background.add(other);
    }
    return renumber(labels.map((label) => (background.has(label) ? -1 : label)));
  };
}

/** Returns what labels −1 the rows of a partition's small groups and background, and numbers the rest from 0. */
export function groupKeeper(request: Request): (labels: Int32Array) => Int32Array {
  const withoutBackground = backgroundRemover(request);
  return (labels) => withoutBackground(dropSmall(labels, request.minSize));
}
