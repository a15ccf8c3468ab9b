// Labels that keep limits on weight. Whether there are any is bin packing, so an exhaustive search settles what is
// small enough, and a local one looks for the rest.
import type { Steps } from "../../runtime/job.js";
import { exchangeRows, limitsOfEach, type Packing } from "./exchanges.js";

/** The exhaustive search makes at most this many trials, with no more rows than the stack is sure to hold. */
const EXHAUSTIVE_TRIALS = 5e6;
const MAX_DEPTH = 1000;

/** Labels that keep the limits, whatever they cost. Otherwise, whether it is proved that there are none. */
export function* pack(packing: Packing): Steps<Int32Array | boolean> {
  const { weights, k } = packing;
  const each = limitsOfEach(packing);
  const { minSizes, maxSizes, minWeights, maxWeights } = each;
  const isLikeLast = minSizes.map((_, cluster) =>
    Object.values(each).every((limits) => limits[cluster] === limits[cluster - 1]),
  );
  const order = [...weights.keys()].sort((first, second) => weights[second] - weights[first]);
  const labels = new Int32Array(order.length);
  const loads = new Float64Array(k);
  const sizes = new Int32Array(k);
  /** The weight of the rows from each place in that order on. */
  const rest = new Float64Array(order.length + 1);
  for (let depth = order.length; depth-- > 0; ) rest[depth] = rest[depth + 1] + weights[order[depth]];
  let trials = EXHAUSTIVE_TRIALS;
  /** Places the rows from the heaviest down, by backtracking. */
  const place = (depth: number): boolean => {
    let [lackingWeight, lackingRows] = [0, 0];
    for (let cluster = 0; cluster < k; cluster++) {
      lackingWeight += Math.max(minWeights[cluster] - loads[cluster], 0);
      lackingRows += Math.max(minSizes[cluster] - sizes[cluster], 0);
    }
    if (lackingRows > order.length - depth || lackingWeight > rest[depth] * (1 + 1e-9)) return false;
    if (depth === order.length) return true;
    trials = depth < MAX_DEPTH ? trials - k : -1;
    const row = order[depth];
    for (let cluster = 0; cluster < k && trials >= 0; cluster++) {
      const load = loads[cluster];
      const isRepeat = isLikeLast[cluster] && load === loads[cluster - 1] && sizes[cluster] === sizes[cluster - 1];
      if (isRepeat || load + weights[row] > maxWeights[cluster] || sizes[cluster] === maxSizes[cluster]) continue;
      labels[row] = cluster;
      loads[cluster] += weights[row];
      sizes[cluster]++;
      if (place(depth + 1)) return true;
      loads[cluster] = load;
      sizes[cluster]--;
    }
    return false;
  };
  if (place(0)) return labels;
  if (trials >= 0) return true;
  // The local search starts from each row, heaviest first, in the cluster with the most weight to spare that has room for a row.
  const roomiest = maxWeights.reduce((most, weight) => Math.max(most, weight));
  loads.set(maxWeights.map((weight) => roomiest - weight));
  sizes.fill(0);
  for (const row of order) {
    let lightest = 0;
    for (let cluster = 1; cluster < k; cluster++) if (loads[cluster] < loads[lightest]) lightest = cluster;
    labels[row] = lightest;
    loads[lightest] += ++sizes[lightest] < maxSizes[lightest] ? weights[row] : Infinity;
    if (row % 64 === 0 && packing.job?.isPauseDue()) yield;
  }
  return (yield* exchangeRows(packing, labels)) && labels;
}
