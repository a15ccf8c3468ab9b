import { filled } from "../neighbors/arrays.js";
import { runMonitored, unlessInterrupted } from "../neighbors/monitor.js";
import { type ClusterTree, EdgeList, Link, LinkSearch } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { kdTreeOf } from "./tree.js";

const MAX_ITEM_CLUSTERS = 64;
const MAX_DIRECT_PAIRS = 2048;
/** Lists spare most of a batch of pairs, so it is as large as may be. At worst it takes a few milliseconds. */
const LISTED_DIRECT_BYTES = 2 ** 27;

/** How many links a search finds for each cluster. The more dimensions, the less a cover keeps to the shortest. */
const linksPerCluster = (dimensions: number): number => Math.min(6 + dimensions, 16);

export function createSearch(job: Job, tree: ClusterTree): LinkSearch {
  const { groupCount } = kdTreeOf(job, tree);
  const width = linksPerCluster(tree.rowBytes / 8);
  const search = job.struct(LinkSearch, {
    tree: tree.address,
    links: job.allocate(groupCount * width * Link.bytes),
    width,
    itemClusters: Math.min(Math.ceil(groupCount / 256), MAX_ITEM_CLUSTERS),
    directPairs: tree.nearest
      ? LISTED_DIRECT_BYTES / tree.rowBytes + MAX_DIRECT_PAIRS
      : Math.min(tree.rowBytes, MAX_DIRECT_PAIRS),
    edges: job.struct(EdgeList, {}).address,
  });
  search.traversals = job.zeros(job.threads * job.kernels.traversalBytes(search.address));
  return search;
}

/** Fills the search's links. It returns false if the job was interrupted first. */
export function* findLinks(job: Job, tree: ClusterTree, search: LinkSearch): Steps<boolean> {
  const { groupCount } = kdTreeOf(job, tree);
  const mark = job.mark();
  if (tree.nearest) search.tried = yield* filled(job, "i32", job.threads * groupCount, -1);
  const items = Math.ceil(groupCount / search.itemClusters);
  yield* unlessInterrupted(job, (monitor) => runMonitored(job, "findLinks", search.address, items, monitor));
  job.rewind(mark);
  // An interruption lasts, so nothing that an earlier one left half done is ever used.
  return !job.interruption();
}
