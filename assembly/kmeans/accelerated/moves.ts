// A chunk's list of moves, kept in the memory of its distances. An entry is two words, and says all that another
// thread needs to know:
//
//   | arrival | departure |        each the point's place in its chunk, below the cluster that it joins or leaves.
//
// A move that Hartigan's rule only proposes has the departure `PROPOSED`.
import { at } from "../../runtime/memory";
import { chunkOf, Run } from "../run";

/** A chunk has at most 2^12 rows. */
const PLACE_BITS = 12;
/** No cluster has the number that this holds. */
export const PROPOSED = -1;

export function movesOf(run: Run, chunk: i32): usize {
  return at<u64>(run.distances, chunk * run.chunks.rows);
}

export function wordOf(place: i32, cluster: i32): i32 {
  return place | (cluster << PLACE_BITS);
}

export function placeIn(word: i32): i32 {
  return word & ((1 << PLACE_BITS) - 1);
}

export function clusterIn(word: i32): i32 {
  return word >>> PLACE_BITS;
}

/** Records a move or, when `source` is `PROPOSED`, a proposal. */
export function recordMove(run: Run, chunk: i32, point: i32, source: i32, target: i32): void {
  const record = chunkOf(run, chunk);
  const entry = at<u64>(movesOf(run, chunk), record.moveCount++);
  const place = point - chunk * run.chunks.rows;
  store<i32>(entry, wordOf(place, target));
  store<i32>(entry, source === PROPOSED ? PROPOSED : wordOf(place, source), 4);
  record.proposals += i32(source === PROPOSED);
}
