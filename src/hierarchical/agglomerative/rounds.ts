// Merges all mutual nearest pairs at once, round after round. A round reads the condensed matrix row by
// row and shrinks it in place, where the chain would read down its columns and wait for the memory at every entry.

import type { Merge } from "../../math/dendrogram.js";
import { range } from "../../math/labels.js";
import type { Job, Steps } from "../../runtime/job.js";
import { offsetsOf, type Pairs } from "./pairs.js";

/** A round that would merge away less than this share of the clusters is slower than the chain. */
const LEAST_SHARE = 0.04;
/** So is any round on a matrix that the cache holds. */
const LEAST_CLUSTERS = 48;

/** For average linkage the matrix holds the sums of the rows' distances, so that a merge only adds. */
type Linkage = "complete" | "average";

/** Each cluster's nearest, and the first on a tie. `scales` turn an entry into a distance. */
function* findNearest(job: Job, pairs: Pairs, scales: Float64Array): Steps<Int32Array> {
  const { count } = pairs;
  const nearest = new Int32Array(count);
  const least = new Float64Array(count).fill(Infinity);
  const scan = (row: number, entries: Float64Array): void => {
    const scale = scales[row];
    let own = least[row];
    for (let at = 0, other = row + 1; at < entries.length; at++, other++) {
      const distance = entries[at] * (scale * scales[other]);
      if (distance < own) {
        own = distance;
        nearest[row] = other;
      }
      if (distance < least[other]) {
        least[other] = distance;
        nearest[other] = row;
      }
    }
  };
  for (let row = 0; row < count; row++) {
    scan(row, pairs.after(row));
    if (row % 32 === 0 && job.isPauseDue()) yield;
  }
  return nearest;
}

/**
 * Makes the matrix that of the clusters in `kept`, each with any later one that has it as its `target`. A cluster's new row
 * is set from its first member's, which is never stored before it, and every other entry is then combined into place.
 */
function* contract(job: Job, pairs: Pairs, kept: Int32Array, targets: Int32Array, linkage: Linkage): Steps<void> {
  const joining = range(pairs.count).filter((cluster) => kept[targets[cluster]] !== cluster);
  const offsets = offsetsOf(kept.length);
  const old = new Float64Array(pairs.count);
  const isSum = linkage === "average";
  function combine(matrix: Float64Array, own: number, others: Int32Array, first: number): void {
    for (let place = first; place < others.length; place++) {
      const target = targets[others[place]];
      if (target === own) continue;
      const at = target > own ? offsets[own] + target : offsets[target] + own;
      matrix[at] = isSum ? matrix[at] + old[others[place]] : Math.max(matrix[at], old[others[place]]);
    }
  }
  function copy(matrix: Float64Array, own: number): void {
    for (let later = own + 1, start = offsets[own]; later < kept.length; later++)
      matrix[start + later] = old[kept[later]];
  }
  for (let row = 0, joined = 0; row < pairs.count; row++) {
    old.set(pairs.after(row), row + 1);
    if (joining[joined] === row) combine(pairs.view(), targets[row], kept, row - joined++);
    else copy(pairs.view(), targets[row]);
    combine(pairs.view(), targets[row], joining, joined);
    if (row % 32 === 0 && job.isPauseDue()) yield;
  }
}

/** Makes the merges that pay. `rows` then has a row of each cluster that is left in `pairs`. */
export function* mergeInRounds(
  job: Job,
  pairs: Pairs,
  linkage: Linkage,
  onRound: (left: number) => void,
): Steps<{ merges: Merge[]; rows: Int32Array }> {
  const merges: Merge[] = [];
  const divisorOf = (size: number): number => (linkage === "average" ? size : 1);
  let rows = range(pairs.count);
  while (pairs.count >= LEAST_CLUSTERS) {
    const { count, sizes } = pairs;
    const nearest = yield* findNearest(
      job,
      pairs,
      sizes.map((size) => 1 / divisorOf(size)),
    );
    const isJoining = (cluster: number): boolean => nearest[cluster] < cluster && nearest[nearest[cluster]] === cluster;
    const kept = range(count).filter((cluster) => !isJoining(cluster));
    if (count - kept.length < LEAST_SHARE * count) break;
    const targets = new Int32Array(count);
    for (const [target, cluster] of kept.entries()) targets[cluster] = target;
    for (const higher of range(count).filter(isJoining)) {
      const lower = nearest[higher];
      const height = pairs.after(lower)[higher - lower - 1] / (divisorOf(sizes[lower]) * divisorOf(sizes[higher]));
      merges.push({ first: rows[lower], second: rows[higher], height });
      targets[higher] = targets[lower];
      sizes[lower] += sizes[higher];
    }
    yield* contract(job, pairs, kept, targets, linkage);
    pairs.restart(Float64Array.from(kept, (cluster) => sizes[cluster]));
    rows = kept.map((cluster) => rows[cluster]);
    onRound(kept.length);
  }
  const { sizes } = pairs;
  for (let row = 0; linkage === "average" && merges.length > 0 && row < pairs.count; row++) {
    const entries = pairs.after(row);
    for (let at = 0; at < entries.length; at++) entries[at] /= sizes[row] * sizes[row + 1 + at];
    if (row % 32 === 0 && job.isPauseDue()) yield;
  }
  return { merges, rows };
}
