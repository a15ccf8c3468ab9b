// Groups in many dimensions, where density cannot be estimated but nearest neighbours still mean something.

import { countGroups, dropSmall } from "../../math/labels.js";
import type { Job, Steps } from "../../runtime/job.js";
import { joinClouds } from "./communities/clouds.js";
import { adjacencyOf, findCommunities, startLouvain } from "./communities/louvain.js";
import { type Fit, levelWith, type Request } from "./fit.js";
import { cutShares, mergeDownTo } from "./linkage.js";

/** The usual number in UMAP and in Leiden pipelines. */
export const COMMUNITY_NEIGHBORS = 15;
/** The factor in resolution to the coarser and the finer level, which about halves and doubles k. */
const LEVEL_STEP = 4;
/** Groups are clear when no more than this share of the neighbour edges runs between them. */
const CLEAR_CUT = 0.1;

export function* groupByCommunities(job: Job, { rows, graph, minSize, k, report }: Request): Steps<Fit> {
  const adjacency = adjacencyOf(graph);
  const communitiesAt = yield* startLouvain(job, adjacency, LEVEL_STEP);
  const plain = dropSmall(yield* communitiesAt(1), minSize);
  const found = yield* joinClouds(job, rows, graph, plain);
  const levels = [found];
  for (const resolution of [1 / LEVEL_STEP, LEVEL_STEP]) {
    report(levels.length / 4);
    if (!job.interruption()) levels.push(dropSmall(yield* communitiesAt(resolution), minSize));
  }
  let labels = levelWith(levels, k) ?? found;
  if (k && countGroups(labels) !== k) {
    if (countGroups(labels) < k) labels = plain;
    // At a resolution of the number of rows, every row is alone.
    for (
      let resolution = 1.5;
      countGroups(labels) < k && resolution < 3 * rows.count && !job.interruption();
      resolution *= 1.5
    ) {
      labels = dropSmall(yield* findCommunities(job, adjacency, resolution), minSize);
    }
    labels = yield* mergeDownTo(job, rows, graph, labels, k);
  }
  const isClear = cutShares(graph, labels).overall <= CLEAR_CUT;
  return { labels, structure: countGroups(found) < 2 ? "none" : isClear ? "clear" : "weak", levels };
}
