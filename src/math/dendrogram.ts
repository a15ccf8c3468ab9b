// Nested partitions, as merges of leaves that each hold some rows.
import { joinGroups, rootOf } from "./disjoint-sets.js";
import { range, sizesOf } from "./labels.js";

export interface Merge {
  /** A leaf from each of the two groups. */
  first: number;
  second: number;
  height: number;
}

export interface Dendrogram {
  /** Each row's leaf. */
  leaves: Int32Array;
  /** In rising order of height. They need not join all the leaves. */
  merges: Merge[];
}

/** The partition after the merges below a height. */
export const cutAt = ({ leaves, merges }: Dendrogram, height: number): Int32Array =>
  joinGroups(
    leaves,
    merges.filter((merge) => merge.height < height).map(({ first, second }) => [first, second]),
  );

/** How many groups of `minSize` rows or more there are before each merge, and after the last. */
export function countsAlong({ leaves, merges }: Dendrogram, minSize: number): number[] {
  const sizes = sizesOf(leaves);
  const parents = range(sizes.length);
  let count = sizes.filter((size) => size >= minSize).length;
  const counts = [count];
  for (const { first, second } of merges) {
    const [one, other] = [rootOf(parents, first), rootOf(parents, second)];
    if (one !== other) {
      count -= +(sizes[one] >= minSize) + +(sizes[other] >= minSize);
      sizes[other] += sizes[one];
      count += +(sizes[other] >= minSize);
      parents[one] = other;
    }
    counts.push(count);
  }
  return counts;
}

/** The partition after the first `count` merges. */
export const cutAfter = ({ leaves, merges }: Dendrogram, count: number): Int32Array =>
  cutAt({ leaves, merges: merges.slice(0, count) }, Infinity);
