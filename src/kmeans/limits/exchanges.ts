// A local search for labels that keep limits on weight. It moves and swaps rows across the borders between clusters
// while that lowers their cost plus the clusters' penalties. The penalties grow where limits stay broken, which passes
// an excess on from cluster to cluster until one has room.
import { sum } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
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

/** What a labelling costs: each row's weight times its distance. */
export interface Costs {
  /** A row's distances to all clusters, valid until the next call. */
  distances(row: number): Float64Array;
  /** Those weights, and each over the row's load, which is what the limits count. */
  weights: Float64Array;
  rates: Float64Array;
  /** What a unit of weight is worth in each cluster: above 0 at `maxWeight`, below it at `minWeight`. */
  prices: Float64Array;
  /** The first penalty for a unit of weight beyond a limit, besides the price. */
  penalty: number;
}

/** A row near a border: how near, prices included, and how much more it costs in the higher-numbered cluster. */
interface Candidate {
  row: number;
  margin: number;
  cost: number;
  /** 1 while it is in the lower cluster, -1 in the higher, and 0 in neither. */
  sign: number;
}

/** A cluster that still breaks a limit after a sweep has its penalty multiplied by this. */
const GROWTH = 1.3;
/** The borders are found again after this many sweeps, and a search gives up after this many such rounds. */
const SWEEPS = 40;
const ROUNDS = 25;
/** In the first round a row may go to this many clusters, and a border has this many rows a side. Each round adds 1. */
const TARGETS = 3;
const BORDER_ROWS = 10;
/** Margins are blurred by this share of the first penalty, so that equal rows spread over the clusters that tie. */
const JITTER = 0.01;

/** The rows nearest to each border, under the key `lower * k + higher`. Without costs they are drawn at random. */
function* findBorders(
  { k, job }: Packing,
  labels: Int32Array,
  round: number,
  costs?: Costs,
): Steps<Map<number, Candidate[]>> {
  const jitter = (JITTER * (costs?.penalty ?? 1)) / 2 ** 31;
  const sides = new Map<number, Candidate[]>();
  const margins = new Float64Array(k);
  const offer = (row: number): void => {
    const from = labels[row];
    const distances = costs?.distances(row);
    const hash = Math.imul(row + 1 + round * labels.length, 0x9e3779b1);
    for (let to = 0; to < k; to++) {
      margins[to] = jitter * Math.imul(hash ^ Math.imul(to, 0x85ebca6b), 0xc2b2ae35);
      if (costs && distances) margins[to] += costs.rates[row] * distances[to] + costs.prices[to];
    }
    const own = margins[from];
    margins[from] = Infinity;
    for (let left = Math.min(TARGETS + round, k - 1); left > 0; left--) {
      let to = 0;
      let least = margins[to];
      for (let other = 0; other < k; other++) {
        if (margins[other] >= least) continue;
        least = margins[other];
        to = other;
      }
      const margin = least - own;
      margins[to] = Infinity;
      const side = sides.get(from * k + to) ?? [];
      let place = side.length;
      if (!place) sides.set(from * k + to, side);
      while (place > 0 && side[place - 1].margin > margin) place--;
      if (place === BORDER_ROWS + round) continue;
      const cost =
        costs && distances ? costs.weights[row] * (distances[to] - distances[from]) * Math.sign(to - from) : 0;
      side.splice(place, 0, { row, margin, cost, sign: 0 });
      if (side.length > BORDER_ROWS + round) side.pop();
    }
  };
  for (let row = 0; row < labels.length; row++) {
    offer(row);
    if (row % 16 === 0 && job?.isPauseDue()) yield;
  }
  const borders = new Map<number, Candidate[]>();
  for (const [pair, side] of sides) {
    const key = Math.min(pair, (pair % k) * k + Math.floor(pair / k));
    borders.set(key, side.concat(borders.get(key) ?? []));
  }
  return borders;
}

/** Improves the labels in place, and returns whether they then keep the limits. */
export function* exchangeRows(packing: Packing, labels: Int32Array, costs?: Costs): Steps<boolean> {
  const { weights, k, job, lloyd = { work: 0 } } = packing;
  const { minSizes, maxSizes, minWeights, maxWeights } = limitsOfEach(packing);
  const { prices = new Float64Array(k), penalty = 1 } = costs ?? {};
  const meanWeight = sum(weights) / weights.length;
  const penalties = prices.map((price) => Math.abs(price) + penalty);
  const loads = new Float64Array(k);
  const sizes = new Int32Array(k);
  const penaltyOf = (cluster: number, weight = 0, rows = 0): number => {
    const load = loads[cluster] + weight;
    const size = sizes[cluster] + rows;
    const excess = Math.max(load - maxWeights[cluster], minWeights[cluster] - load, 0);
    return penalties[cluster] * (excess + meanWeight * Math.max(size - maxSizes[cluster], minSizes[cluster] - size, 0));
  };
  const count = (row: number, sign: number): void => {
    loads[labels[row]] += sign * weights[row];
    sizes[labels[row]] += sign;
  };
  /** Takes the one or two rows across a border that gain most, if any gain. */
  const exchange = (lower: number, higher: number, border: Candidate[]): boolean => {
    for (let place = 0; place < border.length; place++) {
      const label = labels[border[place].row];
      border[place].sign = +(label === lower) - +(label === higher);
    }
    let least = (penaltyOf(lower) + penaltyOf(higher)) * (1 - 1e-9);
    let best: number[] = [];
    for (let first = 0; first < border.length; first++) {
      const { row, cost, sign } = border[first];
      for (let second = first; sign && second < border.length; second++) {
        const other = border[second].row;
        const otherSign = second > first ? border[second].sign : 0;
        let total = sign * cost + otherSign * border[second].cost;
        if (total >= least) continue;
        const shift = sign * weights[row] + otherSign * weights[other];
        total += penaltyOf(lower, -shift, -sign - otherSign) + penaltyOf(higher, shift, sign + otherSign);
        if (total < least) [least, best] = [total, otherSign ? [row, other] : [row]];
      }
    }
    lloyd.work += 10 * border.length ** 2;
    for (const row of best) {
      count(row, -1);
      labels[row] = lower + higher - labels[row];
      count(row, 1);
    }
    return best.length > 0;
  };
  for (let round = 0; ; round++) {
    loads.fill(0);
    sizes.fill(0);
    for (let row = 0; row < labels.length; row++) count(row, 1);
    const isKept = loads.every((_, cluster) => !penaltyOf(cluster));
    if (round === ROUNDS || (isKept && (round > 0 || job?.interruption()))) return isKept;
    const borders = yield* findBorders(packing, labels, round, costs);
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
        if (!penaltyOf(cluster) || due[cluster] > sweep) continue;
        penalties[cluster] *= GROWTH;
        due[cluster] = sweep + 1;
      }
    }
  }
}
