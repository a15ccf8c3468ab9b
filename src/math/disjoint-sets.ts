// Union-find over a list of parents, in which the root of a set is its own parent. `range(count)` makes `count` sets.
import { range, renumber, sizesOf } from "./labels.js";

/** Follows links to the one that points to itself, and shortens the way for the next time. */
export function rootOf(parents: Int32Array, start: number): number {
  let node = start;
  while (parents[node] !== node) node = parents[node] = parents[parents[node]];
  return node;
}

/** Puts the set of `first` under the root of `second`. */
export function unite(parents: Int32Array, first: number, second: number): void {
  parents[rootOf(parents, first)] = rootOf(parents, second);
}

/** The labels once each pair of groups has become one, numbered by first row. −1 stays. */
export function joinGroups(labels: Int32Array, pairs: Iterable<[number, number]>): Int32Array {
  const parents = range(sizesOf(labels).length);
  for (const [first, second] of pairs) unite(parents, first, second);
  return renumber(labels.map((label) => (label < 0 ? -1 : rootOf(parents, label))));
}
