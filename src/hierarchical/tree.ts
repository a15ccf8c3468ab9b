import { quantizePoints } from "../core/metrics/quantized.js";
import { findDuplicates, fitBoxes, growTree } from "../neighbors/tree.js";
import { ClusterTree, KdTree, type Points } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import { findNearestRows } from "./nearest.js";

/** The shape of the tree settles which of two equally cheap covers is found, so this is part of the result. */
const LEAF_SIZE = 8;
/** With lists, small boxes cost more to fit than they spare. */
const LISTED_LEAF_SIZE = 40;
/** From here on boxes rule out little, and a distance is quicker to rule out on the quantized copy than to compute. */
const MANY_DIMENSIONS = 12;
/** With fewer points, a search that compares every pair is as quick as filling the lists. */
const MIN_LISTED_POINTS = 1024;

export const kdTreeOf = (job: Job, tree: ClusterTree): KdTree => new KdTree(job.heap, tree.kd);

/** A tree with no nodes yet, in which each distinct point is a cluster, and the number of those points. */
export function* createTree(job: Job, points: Points): Steps<[ClusterTree, number]> {
  const { firsts, copies, distinct, count } = yield* findDuplicates(job, points);
  const kd = job.struct(KdTree, {
    points: points.address,
    order: distinct,
    leafSize: LEAF_SIZE,
    nodeBytes: job.kernels.clusterNodeBytes(),
    groupRows: firsts,
    groupNodes: job.allocate(4 * count),
  });
  const { values, dimensions } = points;
  const tree = job.struct(ClusterTree, { kd: kd.address, values, rowBytes: 8 * dimensions, copies });
  if (dimensions >= MANY_DIMENSIONS) {
    tree.quantized = (yield* quantizePoints(job, points, points.magnitude)).address;
    if (count >= MIN_LISTED_POINTS) tree.nearest = yield* findNearestRows(job, points);
    if (tree.nearest) kd.leafSize = LISTED_LEAF_SIZE;
  }
  return [tree, count];
}

/** Grows new nodes over the first `size` points of the tree's order. */
export function* regrowTree(job: Job, tree: ClusterTree, size: number): Steps<void> {
  const kd = kdTreeOf(job, tree);
  yield* growTree(job, kd, size);
  yield* fitBoxes(job, kd);
  yield* inSlices(job, kd.nodeCount, size * (tree.nearest ? 64 : tree.rowBytes / 8), (first, end) =>
    job.kernels.summarizeNodes(tree.address, first, end),
  );
}
