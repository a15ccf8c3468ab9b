// A coarser and a finer grouping of wide rows, which nest with the one that was chosen.

import { linkByWard } from "../../hierarchical/ward.js";
import { countGroups, membersOf, renumber, sizesOf } from "../../math/labels.js";
import type { Job, Steps } from "../../runtime/job.js";
import { findCommunities } from "../candidates/louvain.js";
import { cutInto, MOST_MERGED_GIVEN_K, type Search } from "./candidates.js";

/** This factor in resolution about doubles k. */
export const LEVEL_STEP = 4;

/** Communities within each group. One of under `minSize` rows joins the largest there. */
function* subdivide(
  job: Job,
  { adjacency }: Search,
  labels: Int32Array,
  resolution: number,
  minSize: number,
): Steps<Int32Array> {
  const { starts, targets } = adjacency;
  const weights = adjacency.weights.slice();
  labels.forEach((label, node) => {
    for (let at = starts[node]; at < starts[node + 1]; at++) if (labels[targets[at]] !== label) weights[at] = 0;
  });
  const pieces = yield* findCommunities(job, { ...adjacency, weights }, resolution);
  const sizes = sizesOf(pieces);
  const largest = membersOf(labels).map((group) =>
    group.reduce((most, row) => (sizes[pieces[row]] > sizes[most] ? pieces[row] : most), pieces[group[0]]),
  );
  return renumber(pieces.map((piece, row) => (sizes[piece] >= minSize ? piece : largest[labels[row]])));
}

/** About twice and half as many groups as in `labels`, which were found at `resolution`. */
export function* findLevels(
  job: Job,
  search: Search,
  labels: Int32Array,
  resolution: number,
  minSize: number,
): Steps<Int32Array[]> {
  if (job.interruption()) return [];
  const k = countGroups(labels);
  const levels = [yield* subdivide(job, search, labels, LEVEL_STEP * resolution, minSize)];
  if (k > 2 && k <= MOST_MERGED_GIVEN_K)
    levels.push(cutInto(yield* linkByWard(job, search.rows, labels), Math.ceil(k / 2)));
  return levels.filter((level) => countGroups(level) !== k);
}
