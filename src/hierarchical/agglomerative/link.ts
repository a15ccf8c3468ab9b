// The merges of rows, by whichever method suits the linkage and their number.

import type { Merge } from "../../math/dendrogram.js";
import { membersOf, range, renumber } from "../../math/labels.js";
import { connectCores } from "../../neighbors/components.js";
import { type Input, spanningTree } from "../../neighbors/input.js";
import { type Monitor, partOf } from "../../neighbors/monitor.js";
import { gatherRows } from "../../neighbors/point-index.js";
import { PartitaError } from "../../runtime/errors.js";
import type { Job, Steps } from "../../runtime/job.js";
import { say, setting } from "../../runtime/message.js";
import { inSlices } from "../../runtime/slices.js";
import { Centroids } from "./centroids.js";
import { followChain } from "./chain.js";
import { Pairs, pairBytes } from "./pairs.js";
import { mergeInRounds } from "./rounds.js";
import type { Linkage } from "./types.js";

/** Below this, setting up a spanning tree takes longer than all pairs do. */
const LEAST_SPANNED = 256;
/** Ward's chain measures each pair about three times. From so many dimensions it pays to keep them, within so many bytes. */
const WARD_PAIRS = { dimensions: 24, bytes: 2 ** 27 };
/** The search for components rounds otherwise than the linkage, so it looks this much farther. */
const MARGIN = 1 + 1e-9;

function createPairs(job: Job, count: number, linkage: Linkage): Pairs {
  try {
    return new Pairs(job, count, linkage);
  } catch (error) {
    if (!(error instanceof PartitaError && error.code === "TOO_LARGE")) throw error;
    const need = `${linkage} linkage needs all pairs of ${count} rows, which take ${(pairBytes(count) / 2 ** 30).toFixed(1)} GiB`;
    const linkages = say`${setting("linkage", "ward")} or ${setting("linkage", "single")}`;
    throw new PartitaError(
      "TOO_LARGE",
      say`${need}. Use a ${setting("threshold")} that connects fewer rows, or ${linkages}`,
    );
  }
}

function* linkPairs(job: Job, pairs: Pairs, linkage: Linkage, monitor: Monitor): Steps<Merge[]> {
  const { count } = pairs;
  if (linkage !== "complete" && linkage !== "average") return yield* followChain(job, pairs, count, monitor);
  const doneAt = (left: number): number => 1 - (left / count) ** 2;
  const { merges, rows } = yield* mergeInRounds(job, pairs, linkage, (left) => monitor(doneAt(left)));
  const rest = yield* followChain(job, pairs, rows.length, partOf(monitor, doneAt(rows.length), 1));
  const all = [
    ...merges,
    ...rest.map(({ first, second, height }) => ({ first: rows[first], second: rows[second], height })),
  ];
  // Rounding must not put a merge below those that made its clusters.
  const heights = new Float64Array(count);
  for (const merge of all)
    merge.height = heights[merge.first] = Math.max(merge.height, heights[merge.first], heights[merge.second]);
  return all;
}

/** The merges of some rows, which go by their places in `rows`. */
function* linkRows(job: Job, input: Input, rows: Int32Array, linkage: Linkage, monitor: Monitor): Steps<Merge[]> {
  const count = rows.length;
  let own = input;
  if ("points" in input) {
    const listed = job.allocate(4 * count);
    job.i32(listed, count).set(rows);
    own = { ...input, count, points: yield* gatherRows(job, input.points, listed, count) };
  }
  if (linkage === "single" && own.count === count && count >= LEAST_SPANNED) {
    const { sources, targets, weights } = yield* spanningTree(job, own, 1, monitor);
    return Array.from(weights, (height, edge) => ({ first: sources[edge], second: targets[edge], height }));
  }
  if (
    linkage === "ward" &&
    "points" in own &&
    (own.points.dimensions < WARD_PAIRS.dimensions || pairBytes(count) > WARD_PAIRS.bytes)
  ) {
    return yield* followChain(job, new Centroids(job, own.points), count, monitor);
  }
  const pairs = createPairs(job, count, linkage);
  // A pair takes about as long in the chain as 50 coordinates take to measure.
  const measured = "points" in own ? own.points.dimensions / (own.points.dimensions + 50) : 0;
  if ("points" in own) yield* pairs.measure(own.points, own.metric, partOf(monitor, 0, measured));
  else {
    const { rowAt } = own.distances;
    yield* inSlices(job, count, count * count, (first, end) => {
      for (let place = first; place < end; place++) {
        const [source, target] = [rowAt(rows[place]), pairs.after(place)];
        for (let later = 0; later < target.length; later++) target[later] = source[rows[place + 1 + later]];
      }
    });
  }
  return yield* linkPairs(job, pairs, linkage, partOf(monitor, measured, 1));
}

/**
 * The merges at or below a height, in rising order. No such merge joins two components of the graph of the pairs within
 * that distance, so each component is linked alone, and memory follows the largest.
 */
export function* link(job: Job, input: Input, linkage: Linkage, threshold: number, monitor: Monitor): Steps<Merge[]> {
  let components = [range(input.count)];
  const searched = threshold < Infinity ? 0.8 : 0;
  if (searched) {
    const { labels } = yield* connectCores(
      job,
      input,
      { radius: threshold * MARGIN, minSamples: 1 },
      partOf(monitor, 0, searched),
    );
    components = membersOf(renumber(labels)).flatMap((rows) => (rows.length > 1 ? Int32Array.from(rows) : []));
  }
  const merges: Merge[] = [];
  let done = searched;
  // The largest comes first, since it may be refused.
  for (const rows of components.sort((first, second) => second.length - first.length)) {
    const [mark, share] = [job.mark(), ((1 - searched) * rows.length) / input.count];
    for (const { first, second, height } of yield* linkRows(
      job,
      input,
      rows,
      linkage,
      partOf(monitor, done, done + share),
    )) {
      if (height <= threshold) merges.push({ first: rows[first], second: rows[second], height });
    }
    done += share;
    job.rewind(mark);
  }
  return merges.sort((first, second) => first.height - second.height);
}
