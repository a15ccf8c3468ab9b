// A local search for labels that keep limits on weight. It moves and swaps rows across the borders between clusters
// while that lowers their cost plus the clusters' penalties. The penalties grow where limits stay broken, which passes
// an excess on from cluster to cluster until one has room.

import { sum } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import { BORDER_ROWS, type Candidate, findBorders, noCosts } from "./borders.js";
import { eachBound } from "./bounds.js";
import type { Limits } from "./limits.js";

/** Rows to share out among k clusters. */
export interface Packing {
  weights: Float64Array;
  k: number;
  limits: Limits;
  job?: Job;
  /** What counts the cycles that searches take. */
  lloyd?: { work: number };
}

export const limitsOfEach = ({ limits, k }: Packing): Record<`${"min" | "max"}${"Sizes" | "Weights"}`, number[]> => ({
  minSizes: eachBound(limits.minSize, k),
  maxSizes: eachBound(limits.maxSize, k),
  minWeights: eachBound(limits.minWeight, k),
  maxWeights: eachBound(limits.maxWeight, k),
});

/** A cluster that still breaks a limit after a sweep has its penalty multiplied by this. With 2.5, small tight problems ended 4% higher. */
const GROWTH = 1.3;
/** The borders are found again after this many sweeps, and a search gives up after this many such rounds. */
const SWEEPS = 40;
const ROUNDS = 25;

/** What a cluster holds, its limits, and its penalty for a unit of weight beyond them. A row too many counts as `meanWeight`. */
type Load = Record<
  "load" | "size" | "minWeight" | "maxWeight" | "minSize" | "maxSize" | "penalty" | "meanWeight",
  number
>;

/** How far a value is outside its limits. `Math.max` takes twice as long, for the sake of NaN. */
const excessOf = (value: number, least: number, most: number): number =>
  value > most ? value - most : value < least ? least - value : 0;

/** A cluster's penalty with so much more weight, and so many more rows. */
const penaltyOf = (cluster: Load, weight = 0, rows = 0): number =>
  cluster.penalty *
  (excessOf(cluster.load + weight, cluster.minWeight, cluster.maxWeight) +
    cluster.meanWeight * excessOf(cluster.size + rows, cluster.minSize, cluster.maxSize));

/** Rows that may cross a border: 1 from the lower cluster or −1 from the higher, what that costs, and the weight that it shifts. */
type Moves = Record<"rows" | "signs" | "costs" | "shifts", Float64Array>;

const createMoves = (length: number): Moves => ({
  rows: new Float64Array(length),
  signs: new Float64Array(length),
  costs: new Float64Array(length),
  shifts: new Float64Array(length),
});

/** The rows of the two moves that gain most together, or none. */
function bestPair({ rows, signs, costs, shifts }: Moves, length: number, lower: Load, higher: Load): number[] {
  let least = (penaltyOf(lower) + penaltyOf(higher)) * (1 - 1e-9);
  let [one, other] = [0, 0];
  for (let first = 1; first < length; first++) {
    for (let second = 0; second < first; second++) {
      let total = costs[first] + costs[second];
      if (total >= least) continue;
      const shift = shifts[first] + shifts[second];
      const moved = signs[first] + signs[second];
      total += penaltyOf(lower, -shift, -moved) + penaltyOf(higher, shift, moved);
      if (total >= least) continue;
      least = total;
      one = first;
      other = second;
    }
  }
  return [one, other].filter(Boolean).map((move) => rows[move]);
}

/** Improves the labels in place, and returns whether they then keep the limits. */
export function* exchangeRows(
  packing: Packing,
  labels: Int32Array,
  costs = noCosts(labels.length, packing.k),
): Steps<boolean> {
  const { weights, k, job, lloyd = { work: 0 } } = packing;
  const { minSizes, maxSizes, minWeights, maxWeights } = limitsOfEach(packing);
  const { prices, penalty } = costs;
  const meanWeight = sum(weights) / weights.length;
  const clusters = Array.from(
    prices,
    (price, cluster): Load => ({
      load: 0,
      size: 0,
      minWeight: minWeights[cluster],
      maxWeight: maxWeights[cluster],
      minSize: minSizes[cluster],
      maxSize: maxSizes[cluster],
      penalty: Math.abs(price) + penalty,
      meanWeight,
    }),
  );
  const moves = createMoves(2 * (BORDER_ROWS + ROUNDS) + 1);
  const count = (row: number, sign: number): void => {
    clusters[labels[row]].load += sign * weights[row];
    clusters[labels[row]].size += sign;
  };
  /** Takes the one or two rows across a border that gain most, if any gain. */
  const exchange = (lower: number, higher: number, border: Candidate[]): boolean => {
    // The first entry is no row, which pairs with each for a single move.
    let length = 1;
    for (const { row, cost } of border) {
      const sign = +(labels[row] === lower) - +(labels[row] === higher);
      if (!sign) continue;
      moves.rows[length] = row;
      moves.signs[length] = sign;
      moves.costs[length] = sign * cost;
      moves.shifts[length++] = sign * weights[row];
    }
    const best = bestPair(moves, length, clusters[lower], clusters[higher]);
    lloyd.work += 10 * border.length ** 2;
    for (const row of best) {
      count(row, -1);
      labels[row] = lower + higher - labels[row];
      count(row, 1);
    }
    return best.length > 0;
  };
  for (let round = 0; ; round++) {
    for (const cluster of clusters) cluster.load = cluster.size = 0;
    for (let row = 0; row < labels.length; row++) count(row, 1);
    const isKept = clusters.every((cluster) => !penaltyOf(cluster));
    if (round === ROUNDS || (isKept && (round > 0 || job?.interruption()))) return isKept;
    const borders = yield* findBorders(job, k, labels, round, costs);
    lloyd.work += labels.length * (500 + 20 * k);
    /** The last sweep in which each cluster's borders must be visited. */
    const due = new Int32Array(k);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const [key, border] of borders) {
        const [lower, higher] = [Math.floor(key / k), key % k];
        if (due[lower] < sweep && due[higher] < sweep) continue;
        if (exchange(lower, higher, border)) due[lower] = due[higher] = sweep + 1;
        if (job?.isPauseDue()) yield;
      }
      for (let cluster = 0; cluster < k; cluster++) {
        if (!penaltyOf(clusters[cluster]) || due[cluster] > sweep) continue;
        clusters[cluster].penalty *= GROWTH;
        due[cluster] = sweep + 1;
      }
    }
  }
}
