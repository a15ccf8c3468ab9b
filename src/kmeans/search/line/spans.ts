// Narrows where the optimum's borders can lie, by solving the problem on blocks of neighbouring values.
//
// Move each border of the optimum up to the next edge between blocks. A value that thereby goes to a lower centre costs at
// most 2 · weight · (its block's width) · (the gap between the centres), and the gaps add up to less than the range. So the
// moved optimum is within 2 · range · (the largest mass · width of a block) of the best division of the blocks, and an edge
// through which no division comes that near has no border just below it.

import type { Job, Steps } from "../../../runtime/job.js";
import type { Line, Sums } from "./line.js";
import { fillTable, type Span, widestSpans } from "./table.js";

/** A span is some tens of blocks, so this many for each cluster leave most of its values out. */
const BLOCKS_PER_CLUSTER = 50;
/** With about this many times √n blocks, they take as long as the spans that they leave. */
const BLOCKS_PER_ROOT = 4;
/** Smaller blocks save no time. */
const LEAST_BLOCK = 8;
/** Gains are rounded by far less than this share of the total. */
const ROUNDING = 1e-11;

/** The places between blocks, from 0 to the number of values. No block's mass times its width is above `area`. */
function cutBlocks({ values, masses }: Line, area: number): number[] {
  const edges = [0];
  for (let at = 1, first = 0; at < values.length; at++) {
    if ((masses[at + 1] - masses[first]) * (values[at] - values[first]) <= area) continue;
    edges.push(at);
    first = at;
  }
  return [...edges, values.length];
}

/** Gives the greatest gain of the blocks before an edge, in at most so many clusters. */
function* gainsBefore(job: Job, sums: Sums, k: number): Steps<(edge: number, clusters: number) => number> {
  const table = yield* fillTable(job, sums, widestSpans(sums.masses.length - 1, k), ({ gains }) => gains);
  return (edge, clusters) => table?.[Math.min(clusters, edge) - 1]?.[edge] ?? 0;
}

/** Where each of the optimum's k clusters may end. */
export function* narrowSpans(job: Job, line: Line, k: number): Steps<Span[]> {
  const { values, masses, moments, total } = line;
  const count = values.length;
  const spans = widestSpans(count, k).fill([count, count], k - 1);
  const wanted = Math.max(BLOCKS_PER_CLUSTER * k, BLOCKS_PER_ROOT * Math.sqrt(count));
  if (wanted * LEAST_BLOCK > count) return spans;
  const range = values[count - 1] - values[0];
  const area = (masses[count] / wanted) * (range / wanted);
  const edges = cutBlocks(line, area);
  const blocks = edges.length - 1;
  if (blocks <= k) return spans;
  const sumsAt = (places: number[], sign: number): Sums => ({
    masses: Float64Array.from(places, (place) => sign * masses[place]),
    moments: Float64Array.from(places, (place) => sign * moments[place]),
  });
  const below = yield* gainsBefore(job, sumsAt(edges, 1), k);
  const above = yield* gainsBefore(job, sumsAt(edges.toReversed(), -1), k - 1);
  const least = below(blocks, k) - 2 * range * area - ROUNDING * total;
  for (let clusters = 1; clusters < k; clusters++) {
    const isNear = (_: number, edge: number): boolean =>
      below(edge, clusters) + above(blocks - edge, k - clusters) >= least;
    const first = Math.max(edges[edges.findIndex(isNear) - 1] ?? 0, spans[clusters - 2]?.[0] ?? 0) + 1;
    const last = count - k + clusters;
    spans[clusters - 1] = [Math.min(first, last), Math.max(Math.min(first, last), edges.findLast(isNear) ?? count)];
  }
  return spans;
}
