// The scan of a bidder's edges, which is the part of the auction that threads share.
//
// A scan keeps the few edges of least value (cost less column dual) and a bound that no other edge's value is below.
// Column duals only fall while rows bid, so the bound holds, and the row bids from its shortlist until nothing on it is
// within the bound. Shortlists form a sparse side, whose limits are the bounds.
import { at, get, set } from "../runtime/memory";
import { Auction } from "./bidding";
import { firstEdge, targetOf } from "./side";

export const enum ShortlistSize {
  Edges = 16,
  /** A ranking is `Edges + 1` f64 values in rising order, of which the last is the bound, then their i32 edges. */
  RankingBytes = 256,
}

const LAST: i32 = ShortlistSize.Edges;
const EDGES_OFFSET = 8 * (LAST + 1);

function rankingOf(auction: Auction, part: i32): usize {
  return auction.rankings + (part as usize) * ShortlistSize.RankingBytes;
}

/** Inserts an edge whose value is below the last one. */
function rank(ranking: usize, edge: i32, value: f64): void {
  const edges = ranking + EDGES_OFFSET;
  let place = LAST;
  for (; place > 0 && value < get<f64>(ranking, place - 1); place--) {
    set<f64>(ranking, place, get<f64>(ranking, place - 1));
    set<i32>(edges, place, get<i32>(edges, place - 1));
  }
  set<f64>(ranking, place, value);
  set<i32>(edges, place, edge);
}

function valuesAt(costs: usize, duals: usize, step: usize): v128 {
  return f64x2.sub(v128.load(costs + step), v128.load(duals + step));
}

/**
 * A value that at least eight of `count` dense edges are within, and typically twenty: the greatest of the minima of
 * eight interleaved groups. It costs a pass with no branch, and spares the ranking nearly all of its insertions.
 */
function cutoffOf(costs: usize, duals: usize, count: i32): f64 {
  let first = f64x2.splat(Infinity);
  let second = first;
  let third = first;
  let fourth = first;
  // Reading four stretches of the row in turn keeps more of it on its way from memory.
  const stretch = (count >> 5) << 6;
  for (let start = 0; start < stretch; start += 64) {
    for (let step = start; step < 4 * stretch; step += stretch) {
      first = f64x2.pmin(first, valuesAt(costs, duals, step));
      second = f64x2.pmin(second, valuesAt(costs, duals, step + 16));
      third = f64x2.pmin(third, valuesAt(costs, duals, step + 32));
      fourth = f64x2.pmin(fourth, valuesAt(costs, duals, step + 48));
    }
  }
  const greatest = f64x2.pmax(f64x2.pmax(first, second), f64x2.pmax(third, fourth));
  return max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1));
}

function lanesBelow(values: v128, thresholds: v128): i32 {
  return i64x2.bitmask(f64x2.lt(values, thresholds));
}

/** Ranks dense edges eight at a time, looking singly only at those below the ranking's last. Returns the next edge. */
function rankEights(ranking: usize, costs: usize, duals: usize, edge: i32, end: i32): i32 {
  for (; edge + 8 <= end; edge += 8, costs += 64, duals += 64) {
    const last = v128.load64_splat(ranking, 8 * LAST);
    const first = valuesAt(costs, duals, 0);
    const second = valuesAt(costs, duals, 16);
    const third = valuesAt(costs, duals, 32);
    const fourth = valuesAt(costs, duals, 48);
    if (!lanesBelow(f64x2.pmin(f64x2.pmin(first, second), f64x2.pmin(third, fourth)), last)) continue;
    let lanes = lanesBelow(first, last) | (lanesBelow(second, last) << 2);
    lanes |= (lanesBelow(third, last) << 4) | (lanesBelow(fourth, last) << 6);
    for (; lanes; lanes &= lanes - 1) {
      const lane = ctz(lanes);
      const value = get<f64>(costs, lane) - get<f64>(duals, lane);
      if (value < get<f64>(ranking, LAST)) inline.always(rank(ranking, edge + lane, value));
    }
  }
  return edge;
}

function rankEdges(auction: Auction, ranking: usize, rowStart: i32, edge: i32, end: i32): void {
  const rows = auction.rows;
  const costs = rows.costs;
  const duals = auction.columns.duals;
  if (!rows.starts) edge = rankEights(ranking, at<f64>(costs, edge), at<f64>(duals, edge - rowStart), edge, end);
  for (; edge < end; edge++) {
    const value = get<f64>(costs, edge) - get<f64>(duals, targetOf(rows, edge, rowStart));
    if (value < get<f64>(ranking, LAST)) rank(ranking, edge, value);
  }
}

/** Ranks one block of one waiting row's edges. */
export function scanBlock(auction: Auction, part: i32): void {
  const rows = auction.rows;
  const row = get<i32>(auction.waiting, part / auction.blocks);
  const rowStart = firstEdge(rows, row);
  const rowEnd = firstEdge(rows, row + 1);
  const size = (rowEnd - rowStart + auction.blocks - 1) / auction.blocks;
  const first = min(rowStart + (part % auction.blocks) * size, rowEnd);
  const end = min(first + size, rowEnd);
  const cutoff = rows.starts
    ? Infinity
    : cutoffOf(at<f64>(rows.costs, first), at<f64>(auction.columns.duals, first - rowStart), end - first);
  const ranking = rankingOf(auction, part);
  const aboveCutoff = cutoff + max(abs(cutoff) * f64.EPSILON, f64.MIN_NORMAL_VALUE);
  for (let place = 0; place <= LAST; place++) {
    set<f64>(ranking, place, aboveCutoff);
    set<i32>(ranking + EDGES_OFFSET, place, -1);
  }
  // Ties go to the edges met first, so each row starts somewhere else, lest all list the same columns.
  const middle = first + i32(((u64(u32(row) * 0x9e3779b9) * u64(end - first)) >> 32) & ~7);
  rankEdges(auction, ranking, rowStart, middle, end);
  rankEdges(auction, ranking, rowStart, first, middle);
  set<f64>(ranking, LAST, min(get<f64>(ranking, LAST), cutoff));
}

/** Merges the rankings of a waiting row's later blocks into the first, and returns the bound on all the rest. */
function mergeBlocks(auction: Auction, firstPart: i32): f64 {
  const merged = rankingOf(auction, firstPart);
  let bound = get<f64>(merged, LAST);
  for (let block = 1; block < auction.blocks; block++) {
    const ranking = rankingOf(auction, firstPart + block);
    bound = min(bound, get<f64>(ranking, LAST));
    for (let place = 0; place < LAST; place++) {
      const edge = get<i32>(ranking + EDGES_OFFSET, place);
      const value = get<f64>(ranking, place);
      if (edge >= 0 && value < get<f64>(merged, LAST)) rank(merged, edge, value);
    }
  }
  return min(bound, get<f64>(merged, LAST));
}

/** Turns the finished scans into shortlists, and sends their rows back to bid next. */
export function adoptScans(auction: Auction): void {
  const rows = auction.rows;
  const shortlists = auction.shortlists;
  while (auction.waitingCount) {
    const firstPart = --auction.waitingCount * auction.blocks;
    const row = get<i32>(auction.waiting, auction.waitingCount);
    const rowStart = firstEdge(rows, row);
    set<f64>(shortlists.limits, row, min(mergeBlocks(auction, firstPart), get<f64>(rows.limits, row)));
    for (let place = 0; place < LAST; place++) {
      const edge = get<i32>(rankingOf(auction, firstPart) + EDGES_OFFSET, place);
      set<i32>(shortlists.targets, row * LAST + place, edge < 0 ? 0 : targetOf(rows, edge, rowStart));
      set<f64>(shortlists.costs, row * LAST + place, edge < 0 ? Infinity : get<f64>(rows.costs, edge));
    }
    set<i32>(auction.queue, --auction.head & auction.queueMask, row);
  }
}
