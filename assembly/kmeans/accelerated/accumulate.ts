// Brings the clusters' sums up to date with a pass's moves. Each thread has a range of clusters, and reads all moves.
//
// Invariant: a sum takes its terms chunk by chunk, departures before arrivals, whatever the ranges are.
//
// WebAssembly has no prefetch. Plain loads that wait for nothing else serve as one, and bring many lines at once from
// memory or from another core.

import { at, get, set } from "../../runtime/memory";
import { rowOf } from "../../runtime/points";
import { WORK_PER_CALL } from "../../runtime/work";
import { chunkEnd, chunkOf, clusterOf, partStart, Run, Scratch, scratchOf } from "../run";
import { clusterIn, movesOf, PROPOSED, placeIn, wordOf } from "./moves";
import { accumulate, checkCollapse, clearSums } from "./sums";

/** The moves of this many chunks are fetched together. */
const CHUNKS_AHEAD = 32;

function prefetchMoves(run: Run, first: i32, sink: usize): void {
  const end = min(first + CHUNKS_AHEAD, run.chunks.count);
  let bits = 0;
  for (let chunk = first; chunk < end; chunk++) bits |= chunkOf(run, chunk).moveCount | load<i32>(movesOf(run, chunk));
  for (let chunk = first; chunk < end; chunk++) {
    const moves = movesOf(run, chunk);
    for (let index = 8, count = chunkOf(run, chunk).moveCount; index < count; index += 8) {
      bits |= load<i32>(at<u64>(moves, index));
    }
  }
  store<i32>(sink, bits);
}

function prefetchRows(run: Run, firstPoint: i32, words: usize, count: i32, sink: usize): void {
  const points = run.points;
  let bits = 0;
  for (let index = 0; index < count; index++)
    bits |= load<i32>(rowOf(points, firstPoint + placeIn(get<i32>(words, index))));
  store<i32>(sink, bits);
}

function applyWords(run: Run, firstPoint: i32, words: usize, count: i32, sign: i32): void {
  for (let index = 0; index < count; index++) {
    const point = firstPoint + placeIn(get<i32>(words, index));
    const centre = clusterIn(get<i32>(words, index));
    inline.always(accumulate(run, point, centre, sign));
  }
}

/** Those that concern the range are listed first, so that no hard branch keeps the rows from loading in parallel. */
function applyMoves(run: Run, scratch: Scratch, chunk: i32, first: i32, span: u32): i32 {
  const departures = scratch.pending;
  const arrivals = scratch.spare;
  const moves = movesOf(run, chunk);
  const count = chunkOf(run, chunk).moveCount;
  let departed = 0;
  let arrived = 0;
  for (let index = 0; index < count; index++) {
    const arrival = load<i32>(at<u64>(moves, index));
    const departure = load<i32>(at<u64>(moves, index), 4);
    set<i32>(departures, departed, departure);
    set<i32>(arrivals, arrived, arrival);
    departed += i32(((clusterIn(departure) - first) as u32) < span);
    arrived += i32(((clusterIn(arrival) - first) as u32) < span) & i32(departure !== PROPOSED);
  }
  const firstPoint = chunk * run.chunks.rows;
  prefetchRows(run, firstPoint, departures, departed, scratch.lanes);
  applyWords(run, firstPoint, departures, departed, -1);
  applyWords(run, firstPoint, arrivals, arrived, 1);
  return 2 * count;
}

/** Adds all of a chunk's points that belong to the range. */
function applyLabels(run: Run, scratch: Scratch, chunk: i32, first: i32, span: u32): i32 {
  const firstPoint = chunk * run.chunks.rows;
  const rows = chunkEnd(run, chunk) - firstPoint;
  const labels = at<i32>(run.labels, firstPoint);
  const arrivals = scratch.spare;
  let arrived = 0;
  for (let place = 0; place < rows; place++) {
    const label = get<i32>(labels, place);
    set<i32>(arrivals, arrived, wordOf(place, label));
    arrived += i32(((label - first) as u32) < span);
  }
  applyWords(run, firstPoint, arrivals, arrived, 1);
  return rows;
}

export function accumulateMoves(run: Run, part: i32, thread: i32): bool {
  const first = partStart(run, part);
  const end = partStart(run, part + 1);
  const scratch = scratchOf(run, thread);
  const rebuilding = run.sums.rebuilding;
  if (rebuilding && scratch.cursor === 0) clearSums(run, first, end);
  for (let work: i64 = 0; scratch.cursor < run.chunks.count; scratch.cursor++) {
    if (work > WORK_PER_CALL) return true;
    const chunk = scratch.cursor;
    if (!rebuilding && run.chunks.threads > 1 && chunk % CHUNKS_AHEAD === 0) prefetchMoves(run, chunk, scratch.lanes);
    const terms = rebuilding
      ? applyLabels(run, scratch, chunk, first, end - first)
      : applyMoves(run, scratch, chunk, first, end - first);
    work += (terms as i64) * i64(run.points.dimensions + 10);
  }
  scratch.cursor = 0;
  for (let centre = first; centre < end; centre++) {
    if (clusterOf(run, centre).size === 0) clearSums(run, centre, centre + 1);
    else if (clusterOf(run, centre).outdated) checkCollapse(run, centre);
  }
  return false;
}
