// Groups in many dimensions, where density cannot be estimated but nearest neighbours still mean something. Candidates
// come from the neighbour graph, one score ranks them, and one is chosen.

import { countGroups, dropSmall, range, renumber } from "../../math/labels.js";
import { Random } from "../../math/random.js";
import type { Job, Steps } from "../../runtime/job.js";
import { cutShare } from "../candidates/linkage.js";
import { adjacencyOf, startLouvain } from "../candidates/louvain.js";
import { fillLabels } from "../classify.js";
import { agreementOf, excerptOf } from "../evidence/agreement.js";
import { bestOf, drawRequest, type Grouping, NEARLY_SAME, type Ranking, type Request } from "../ranking.js";
import { type Candidates, findCandidates, findGivenK, type Search } from "./candidates.js";
import { chooseCandidate } from "./choose.js";
import { joinClouds } from "./clouds.js";
import { findLevels, LEVEL_STEP } from "./levels.js";
import { APART, type Scored, scorerOf } from "./score.js";

/** The finest resolution is the number of rows over this, at which a community has only a few rows. */
const ROWS_PER_RESOLUTION = 16;
/** Groups of any shape stand apart when no more than this share of the neighbour edges runs between them. */
const APART_CUT = 0.02;
/** Unrelated rows form communities too. Beside groups that stand apart, one with a silhouette under this is such. */
const BACKGROUND = 0.1;
/** The draw that groups must come back from has this share of the rows, but at most `rows`, or `rowsPerGroup` for many. */
const DRAW = { share: 0.9, rows: 2000, rowsPerGroup: 20 };

interface Found {
  search: Search;
  candidates: Candidates;
  /** The chosen candidate, with the pieces of each cloud joined and a group for every row, and its resolution. */
  labels: Int32Array;
  resolution: number;
}

const withoutBackground = ({ labels, silhouette, silhouettes }: Scored): Int32Array =>
  silhouette < APART ? labels : labels.map((label) => (silhouettes[label] < BACKGROUND ? -1 : label));

function* findCommunitiesOf(job: Job, { rows, areDirections, graph, minSize }: Request): Steps<Found> {
  const adjacency = adjacencyOf(graph);
  const finest = Math.max(rows.count / ROWS_PER_RESOLUTION, LEVEL_STEP);
  const communitiesAt = yield* startLouvain(job, adjacency, finest);
  const search: Search = {
    rows,
    areDirections,
    graph,
    adjacency,
    communitiesAt,
    finest,
    score: scorerOf(job, rows, adjacency),
  };
  const candidates = yield* findCandidates(job, search);
  const { labels: draft, resolution, isMerged } = chooseCandidate(candidates.scored);
  const labels = isMerged ? draft : yield* communitiesAt(resolution);
  const joined = yield* search.score(yield* joinClouds(job, rows, graph, labels));
  const filled = yield* fillLabels(job, rows, dropSmall(withoutBackground(joined), minSize), "euclidean");
  return { search, candidates, labels: renumber(filled), resolution };
}

function* divideInto(job: Job, { search, candidates, labels }: Found, k: number): Steps<Int32Array> {
  return countGroups(labels) === k ? labels : bestOf(yield* findGivenK(job, search, candidates, k)).labels;
}

export function* rankCommunities(job: Job, request: Request): Steps<Ranking> {
  const { rows, graph, minSize } = request;
  const found = yield* findCommunitiesOf(job, request);
  const { search, resolution } = found;
  request.report(0.7);

  // Only groups that stand apart need the draw, and most wide data has none.
  let again: { found: Found; places: Int32Array } | undefined;
  const comesBack = (labels: Int32Array, anew: Int32Array, places: Int32Array): boolean =>
    agreementOf(excerptOf(labels, places), excerptOf(anew, range(places.length))) >= NEARLY_SAME;
  function* groupingOf(labels: Int32Array): Steps<Grouping> {
    const k = countGroups(labels);
    const areApart = cutShare(graph, labels) <= APART_CUT || (yield* search.score(labels)).silhouette >= APART;
    if (!areApart || job.interruption()) return { labels, k, isClear: false };
    if (!again) {
      const size = Math.min(Math.ceil(DRAW.share * rows.count), Math.max(DRAW.rows, DRAW.rowsPerGroup * k));
      const [drawn, places] = yield* drawRequest(request, size, new Random(4));
      again = { found: yield* findCommunitiesOf(job, drawn), places };
    }
    const anew = yield* divideInto(job, again.found, Math.min(k, again.places.length));
    return { labels, k, isClear: comesBack(labels, anew, again.places) };
  }

  const hasGroups = countGroups(found.labels) > 1;
  const partitions = hasGroups
    ? [found.labels, ...(yield* findLevels(job, search, found.labels, resolution, minSize))]
    : [dropSmall(yield* search.communitiesAt(1), minSize)];
  const groupings: Grouping[] = [];
  for (const labels of partitions) {
    if (countGroups(labels) > 1) groupings.push(yield* groupingOf(yield* fillLabels(job, rows, labels, "euclidean")));
  }
  return {
    hasGroups,
    groupings,
    isSettled: again !== undefined && comesBack(found.labels, again.found.labels, again.places),
    *within(least, most) {
      const nearest = Math.min(Math.max(countGroups(found.labels), least), most);
      return yield* groupingOf(yield* divideInto(job, found, nearest));
    },
  };
}
