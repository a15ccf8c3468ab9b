// Ward's method on groups of rows, by the nearest-neighbour chain (Murtagh, 1983).

import type { Dendrogram, Merge } from "../math/dendrogram.js";
import { membersOf } from "../math/labels.js";
import { meansOf, type Rows } from "../math/rows.js";
import { squaredWithin } from "../neighbors/scan.js";
import type { Job, Steps } from "../runtime/job.js";

/** A sum goes on this share past its limit, so that a part of it never rounds to below that. */
const ROUNDING = 1e-12;

/** What merging two groups adds to the sum of squares, or any part of it that passes `limit`. */
export function wardCost(means: Float64Array[], sizes: number[], one: number, other: number, limit = Infinity): number {
  const inverse = 1 / sizes[one] + 1 / sizes[other];
  return squaredWithin(means[one], means[other], 0, limit * inverse * (1 + ROUNDING)) / inverse;
}

/** Every merge of the groups down to one, with its cost as its height. */
export function* linkByWard(job: Job, rows: Rows, leaves: Int32Array): Steps<Dendrogram> {
  const members = membersOf(leaves);
  const means = meansOf(rows, members);
  const sizes = members.map(({ length }) => length);
  const live = new Set(members.keys());
  const merges: Merge[] = [];
  const chain: number[] = [];
  while (live.size > 1) {
    if (chain.length === 0) chain.push(live.values().next().value as number);
    const [second, before] = [chain[chain.length - 1], chain[chain.length - 2]];
    // The link before wins a tie, or the chain could go round in a circle.
    let [first, height] = [before, before === undefined ? Infinity : wardCost(means, sizes, second, before)];
    for (const other of live) {
      const cost = other === second ? Infinity : wardCost(means, sizes, second, other, height);
      if (cost < height) [first, height] = [other, cost];
    }
    if (first === before) {
      const share = sizes[second] / (sizes[first] + sizes[second]);
      means[first] = means[first].map((value, axis) => value + share * (means[second][axis] - value));
      sizes[first] += sizes[second];
      live.delete(second);
      chain.length -= 2;
      merges.push({ first, second, height });
    } else chain.push(first);
    if (job.isPauseDue()) yield;
  }
  return { leaves, merges: merges.sort((left, right) => left.height - right.height) };
}
