import type { Forest, Search } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { ScaledAuction } from "./auction.js";
import { createBidders } from "./bidders.js";
import { pairGreedily } from "./greedy.js";
import { complete, createSearch, startAfresh } from "./hungarian.js";
import { isBlurred, isSwamped, refine, tallyPairs } from "./precision.js";
import { sampleCosts } from "./sample.js";
import { countEdges, createProblem, hasRoomForCopy, type Lines, type Problem } from "./sides.js";
import { findSurplus, splitAtSurplus } from "./surplus.js";
import type { AssignOptions } from "./types.js";

interface Strategy extends Pick<AssignOptions, "method" | "bidders" | "blocks" | "unmatchedCost"> {
  /** How many passes over the edges `"auto"` gives the Hungarian method first. The default goes by the problem. */
  passes?: number;
}

/** With fewer rows, the Hungarian method is done before an auction has paid for its phases. */
const ROWS_FOR_AUCTION = 500;
/** On a problem that looks easy, the Hungarian method may first spend about what the auction would. */
const PASSES_IF_EASY = 12;
/** The auction is at its worst on sparse ties that rounding cannot restore, such as the distances of a grid. */
const PASSES_ON_TIES = 64;
/** Columns to spare, as a share of the rows, that keep augmenting paths short. */
const AMPLE_SPARE = 1 / 16;

const isSquare = ({ rows, columns }: Problem, { unmatchedCost }: Strategy): boolean =>
  rows.count === columns.count && unmatchedCost === undefined;

function* choosePasses(
  job: Job,
  { rows, columns }: Problem,
  auction: ScaledAuction,
  strategy: Strategy,
): Steps<number> {
  if (strategy.unmatchedCost !== undefined || columns.count >= (1 + AMPLE_SPARE) * rows.count) return PASSES_IF_EASY;
  if ((yield* auction.typicalGap()) > 0) return 0;
  if (!rows.starts) return PASSES_IF_EASY;
  return sampleCosts(job, rows).areWhole ? 0 : PASSES_ON_TIES;
}

/** Leaves an optimal matching and its duals in the problem's sides, and returns the number of bids made. */
function* runMethod(job: Job, search: Search, problem: Problem, strategy: Strategy): Steps<number> {
  const { rows, columns } = problem;
  const { method = "auto" } = strategy;
  const edges = countEdges(job, rows);
  const prefersPaths = method === "hungarian" || (method === "auto" && rows.count < ROWS_FOR_AUCTION);
  // Columns need edges of their own to bid. Only those of a square matrix never do.
  const needsCopy = !columns.costs && (rows.starts !== 0 || strategy.passes || !isSquare(problem, strategy));
  if (prefersPaths || edges === 0 || (needsCopy && !hasRoomForCopy(job, rows))) {
    yield* complete(job, search, problem);
    return 0;
  }
  const auction = new ScaledAuction(job, search, yield* createBidders(job, problem, strategy), strategy);
  const passes = method === "auto" ? (strategy.passes ?? (yield* choosePasses(job, problem, auction, strategy))) : 0;
  if (passes > 0 && !rows.starts && isSquare(problem, strategy) && !strategy.passes)
    yield* pairGreedily(job, search, problem);
  if (passes > 0 && (yield* auction.tryPathsAlone(passes * edges))) return 0;
  yield* auction.solve();
  return auction.bids;
}

/**
 * Solves a problem that has no more rows than columns, and leaves the mates and duals in its sides. `surplus` is what
 * `findSurplus` returned: without one, every row must have a way to be served.
 */
export function* optimize(
  job: Job,
  whole: Problem,
  surplus: Forest | undefined,
  strategy: Strategy,
): Steps<{ cost: number; iterations: number }> {
  const problem = surplus ? yield* splitAtSurplus(job, whole, surplus) : whole;
  const { rows, columns } = problem;
  const search = createSearch(job, columns.count);
  const reduces = surplus !== undefined || isSquare(problem, strategy);
  yield* startAfresh(job, problem, reduces);
  const bids = yield* runMethod(job, search, problem, surplus ? { passes: PASSES_IF_EASY, ...strategy } : strategy);
  let tally = yield* tallyPairs(job, rows);
  if (bids > 0 && isSwamped(search, tally)) {
    // Shortest paths alone never move a dual further than they must.
    search.largestDual = 0;
    yield* startAfresh(job, problem, reduces);
    yield* complete(job, search, problem);
    tally = yield* tallyPairs(job, rows);
  }
  if (isBlurred(search, tally) && hasRoomForCopy(job, rows)) {
    yield* refine(job, search, problem);
    tally = yield* tallyPairs(job, rows);
  }
  return { cost: tally.total, iterations: bids + search.paths };
}

export interface Solution extends Problem {
  /**
   * Absent when every row is matched. The addresses of u8 flags for the rows that some largest matching leaves out,
   * and for all the columns that those have edges to. Duals inside and outside the surplus are on separate scales.
   */
  surplus: { rows: number; columns: number } | undefined;
}

/** As many pairs as possible, then the cheapest, for a square graph of near neighbours that is already in memory. */
export function* solve(job: Job, lines: Lines): Steps<Solution> {
  const problem = createProblem(job, lines);
  const forest = yield* findSurplus(job, problem);
  yield* optimize(job, problem, forest, { passes: PASSES_ON_TIES });
  return { ...problem, surplus: forest && { rows: forest.reachedRows, columns: forest.reachedColumns } };
}
