// Bertsekas's auction, in terms of costs: a price is minus a column's dual, and an edge's value is its cost plus the
// price. A bid raises a price by at least ε, and the rules in `side.ts` hold to within a few ε.
import { get, set } from "../runtime/memory";
import { EDGES_PER_CALL, Side } from "./side";

@unmanaged
export class Auction {
  rows: Side;
  columns: Side;
  /** The rows' best edges, as `shortlist.ts` describes. It shares their duals and mates, and may be `rows` itself. */
  shortlists: Side;
  /** A ring of the i32 rows that are to bid, from `head` to `tail`, both taken modulo its power-of-two length. */
  queue: usize;
  queueMask: i32;
  head: i32;
  tail: i32;
  /** The i32 rows that need a scan before they can bid. They are scanned together once there are `bidders`. */
  waiting: usize;
  waitingCount: i32;
  bidders: i32;
  blocks: i32;
  /** One ranking for each block of each waiting row. */
  rankings: usize;
  epsilon: f64;
  /** A running total. */
  bids: f64;
}

/** A shortlist stays in use until its best value is this many ε past its bound, which saves about half of the scans. */
const SLACK = 10.0;
/** In units of ε. A row with one good edge would otherwise raise its price without end. */
const LARGEST_RAISE = 1024.0;

/** Makes one bid, or lets the row give up. Returns false if its shortlist cannot tell which is best. */
function bid(auction: Auction, row: i32): bool {
  const rows = auction.rows;
  const columns = auction.columns;
  const shortlists = auction.shortlists;
  const costs = shortlists.costs;
  const targets = shortlists.targets;
  const duals = columns.duals;
  // Vectors have a minimum that needs no branch; only their first lanes matter here.
  let least = f64x2.splat(Infinity);
  let second = least;
  let bestEdge = 0;
  for (let edge = get<i32>(shortlists.starts, row), end = get<i32>(shortlists.starts, row + 1); edge < end; edge++) {
    const value = f64x2.splat(get<f64>(costs, edge) - get<f64>(duals, get<i32>(targets, edge)));
    bestEdge ^= (bestEdge ^ edge) & i32x4.extract_lane(f64x2.lt(value, least), 0);
    second = f64x2.pmin(second, f64x2.pmax(least, value));
    least = f64x2.pmin(least, value);
  }
  const best = f64x2.extract_lane(least, 0);
  const bound = get<f64>(shortlists.limits, row);
  const limit = get<f64>(rows.limits, row);
  if (best > bound + SLACK * auction.epsilon && bound < limit) return false;
  if (best + auction.epsilon > limit) {
    set<f64>(rows.duals, row, limit);
    return true;
  }
  const fallback = min(min(f64x2.extract_lane(second, 0), max(bound, best)), best + LARGEST_RAISE * auction.epsilon);
  const rowDual = min(fallback + auction.epsilon, limit);
  const column = get<i32>(targets, bestEdge);
  const owner = get<i32>(columns.mates, column);
  if (owner >= 0) {
    set<i32>(rows.mates, owner, -1);
    set<i32>(auction.queue, auction.tail++ & auction.queueMask, owner);
  }
  set<i32>(rows.mates, row, column);
  set<i32>(columns.mates, column, row);
  set<f64>(rows.duals, row, rowDual);
  set<f64>(duals, column, get<f64>(costs, bestEdge) - rowDual);
  return true;
}

/** Lets queued rows make up to `most` bids. It stops early once enough of them are waiting for a scan. */
export function placeBids(auction: Auction, most: i32): void {
  const starts = auction.shortlists.starts;
  let bids = 0;
  for (let work = 0; work < EDGES_PER_CALL && bids < most; work++) {
    if (auction.head === auction.tail || auction.waitingCount === auction.bidders) break;
    const row = get<i32>(auction.queue, auction.head++ & auction.queueMask);
    // A column may have bid for the row since it was queued.
    if (get<i32>(auction.rows.mates, row) >= 0) continue;
    work += get<i32>(starts, row + 1) - get<i32>(starts, row);
    if (bid(auction, row)) bids++;
    else set<i32>(auction.waiting, auction.waitingCount++, row);
  }
  auction.bids += bids;
}
