// Groups in many dimensions, where density cannot be estimated but nearest neighbours still mean something. Candidates
// come from the neighbour graph, one score ranks them, and one is chosen.

import { countGroups, dropSmall } from "../../math/labels.js";
import type { Job, Steps } from "../../runtime/job.js";
import { findCandidates, findGivenK, type Search } from "./communities/candidates.js";
import { chooseCandidate } from "./communities/choose.js";
import { joinClouds } from "./communities/clouds.js";
import { adjacencyOf, startLouvain } from "./communities/louvain.js";
import { APART, type Scored, scorerOf } from "./communities/score.js";
import { bestOf, type Fit, levelWith, type Request } from "./fit.js";
import { cutShares } from "./linkage.js";

/** The usual number in UMAP and in Leiden pipelines. */
export const COMMUNITY_NEIGHBORS = 15;
/** The finest resolution is the number of rows over this, at which a community has only a few rows. */
const ROWS_PER_RESOLUTION = 16;
/**
 * In a table of answers every pattern is a tight community, which scores well and is of no use as a segment. So there the
 * choice ends with plain modularity, at a resolution of 1, unless finer groups stand apart.
 */
const FINEST_IN_TABLES = 1.2;
/** The factor in resolution to the coarser and the finer level, which about halves and doubles k. */
const LEVEL_STEP = 4;
/** Groups of any shape are clear when no more than this share of the neighbour edges runs between them. */
const CLEAR_CUT = 0.02;
/** Unrelated rows form communities too. Beside groups that stand apart, one with a silhouette under this is such. */
const BACKGROUND = 0.1;

const withoutBackground = ({ labels, silhouette, silhouettes }: Scored): Int32Array =>
  silhouette < APART ? labels : labels.map((label) => (silhouettes[label] < BACKGROUND ? -1 : label));

export function* groupByCommunities(job: Job, { rows, graph, minSize, k, isTable, report }: Request): Steps<Fit> {
  const adjacency = adjacencyOf(graph);
  const finest = Math.max(rows.count / ROWS_PER_RESOLUTION, LEVEL_STEP);
  const communitiesAt = yield* startLouvain(job, adjacency, finest);
  const score = scorerOf(job, rows, adjacency);
  const search: Search = { rows, graph, adjacency, communitiesAt, finest, score };
  const candidates = yield* findCandidates(job, search);
  report(0.7);
  const usable = candidates.scored.filter(
    ({ resolution, silhouette }) => !isTable || resolution < FINEST_IN_TABLES || silhouette >= APART,
  );
  const chosen = yield* chooseCandidate(job, usable);
  const found = yield* score(yield* joinClouds(job, rows, graph, chosen.labels));
  const options = [found];
  for (const step of [1 / LEVEL_STEP, LEVEL_STEP]) {
    if (!job.interruption()) options.push(yield* score(yield* communitiesAt(chosen.resolution * step)));
  }
  const levels = options.map((option) => dropSmall(withoutBackground(option), minSize));
  const level = k ? levelWith(levels, k) : levels[0];
  const { labels, silhouette } = level
    ? options[levels.indexOf(level)]
    : bestOf(yield* findGivenK(job, search, candidates, k as number));
  const isClear = silhouette >= APART || cutShares(graph, labels).overall <= CLEAR_CUT;
  return {
    labels: level ?? labels,
    structure: countGroups(levels[0]) < 2 ? "none" : isClear ? "clear" : "weak",
    levels,
  };
}
