// Disjoint sets that threads may unite at once. `parents` holds an i32 for each point, never above the point itself,
// so a set's root is its lowest point whatever the order of the unions.
import { at, get, set } from "../runtime/memory";

export function rootOf(parents: usize, point: i32): i32 {
  let parent = get<i32>(parents, point);
  let grandparent = get<i32>(parents, parent);
  while (parent !== grandparent) {
    // Path halving may race: whichever write wins, it is an ancestor.
    set<i32>(parents, point, grandparent);
    point = grandparent;
    parent = get<i32>(parents, point);
    grandparent = get<i32>(parents, parent);
  }
  return parent;
}

/** Returns whether they were apart. */
export function unite(parents: usize, first: i32, second: i32): bool {
  do {
    const firstRoot = rootOf(parents, first);
    const secondRoot = rootOf(parents, second);
    if (firstRoot === secondRoot) return false;
    first = min(firstRoot, secondRoot);
    second = max(firstRoot, secondRoot);
  } while (atomic.cmpxchg<i32>(at<i32>(parents, second), second, first) !== second);
  return true;
}
