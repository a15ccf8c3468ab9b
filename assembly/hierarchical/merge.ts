// Turns a round's cover into the next round's clusters.

import { rootOf, unite } from "../math/disjoint-sets";
import { rowAt } from "../neighbors/tree";
import { get, set } from "../runtime/memory";
import { LinkSearch } from "./pricing";
import { ClusterTree, clusterAt } from "./tree";

@unmanaged
export class Merge {
  search: LinkSearch;
  /** Running totals: the rows that stay in the tree, and the clusters that have a label. */
  kept: i32;
  labelled: i32;
  /** Outputs: i32 for each row, and a zeroed i32 for each label. */
  labels: usize;
  sizes: usize;
}

function join(tree: ClusterTree, first: i32, second: i32): void {
  const kd = tree.kd;
  unite(kd.groupRows, rowAt(kd, clusterAt(tree, first).first), rowAt(kd, clusterAt(tree, second).first));
}

/**
 * Merges what begins at some clusters, and uses up the rows' mates. A cycle becomes one cluster. An optimal matching
 * has a path only where pairing its clusters from the start costs the same, so that is done, and the last sits out.
 */
export function mergeCycles(search: LinkSearch, isPaths: i32, first: i32, end: i32): void {
  const successors = search.rows.mates;
  for (let start = first; start < end; start++) {
    if (isPaths && get<i32>(search.columns.mates, start) >= 0) continue;
    for (let cluster = start, step = 0; get<i32>(successors, cluster) >= 0; step++) {
      const next = get<i32>(successors, cluster);
      if (!(step & isPaths)) join(search.tree, isPaths ? cluster : start, next);
      set<i32>(successors, cluster, -1);
      cluster = next;
    }
  }
}

/** Closes the gaps that complete clusters, which have no link, leave in the tree's order. */
export function dropComplete(merge: Merge, first: i32, end: i32): void {
  const tree = merge.search.tree;
  const starts = merge.search.starts;
  for (let cluster = first; cluster < end; cluster++) {
    const isComplete = get<i32>(starts, cluster) === get<i32>(starts, cluster + 1);
    const node = clusterAt(tree, cluster);
    for (let place = node.first; place < node.end; place++) {
      if (!isComplete) set<i32>(tree.kd.order, merge.kept++, rowAt(tree.kd, place));
      else if (tree.nearest) set<i32>(tree.nearest.clusters, rowAt(tree.kd, place), -1);
    }
  }
}

/** Points some rows straight at their cluster's first row, and numbers the clusters by their first row. */
export function labelRows(merge: Merge, tree: ClusterTree, first: i32, end: i32): void {
  for (let row = first; row < end; row++) {
    const root = rootOf(tree.kd.groupRows, row);
    const label = root === row ? merge.labelled++ : get<i32>(merge.labels, root);
    set<i32>(tree.kd.groupRows, row, root);
    set<i32>(merge.labels, row, label);
    set<i32>(merge.sizes, label, get<i32>(merge.sizes, label) + 1);
  }
}
