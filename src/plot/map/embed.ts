// A neighbour embedding by stochastic gradient descent, after LargeVis and UMAP. Each edge of the neighbour graph draws
// its ends together, and a few random points push them away, under a Cauchy kernel. It needs only plain arithmetic.

import { Random } from "../../math/random.js";
import { UNMONITORED } from "../../neighbors/monitor.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { Sample } from "./sample.js";

/** Small graphs get more passes, for the same number of steps, within these bounds. */
const POINT_VISITS = 2_400_000;
const [LEAST_EPOCHS, MOST_EPOCHS] = [160, 600];
/** As in both papers. */
const NEGATIVE_SAMPLES = 5;
/** In this first share of the epochs the push grows from nothing, so that groups gather before they part. */
const EARLY_SHARE = 0.2;
/** Of 1, 2, 4 and 8, this kept the most neighbours on a generated Swiss roll, normal groups and a cube together. */
const REPULSION = 2;
/** Those sets had this many rows. With fewer, each pair is drawn more often, and the full push would tear groups apart. */
const FULL_PUSH_ROWS = 1200;
/** Softens the push between points that nearly coincide. On those sets it beat 0.005 and 0.02 by a little. */
const SOFTENING = 0.1;
/**
 * An edge to the neighbour of rank r, from 0, is used in RANK_SCALE / (RANK_SCALE + r) of the epochs. That keeps as many
 * neighbours as using every edge in every epoch, in half the steps.
 */
const RANK_SCALE = 3;

function runEpoch(
  positions: Float64Array,
  { k, neighbors }: Sample,
  ranks: number[],
  rate: number,
  push: number,
  seed: number,
): void {
  const count = positions.length / 2;
  // A linear congruential generator, whose high bits choose a point, stays in a register, as `Random` cannot.
  let state = seed | 0;
  for (let point = 0; point < count; point++) {
    let x = positions[2 * point];
    let y = positions[2 * point + 1];
    for (const rank of ranks) {
      const near = 2 * neighbors[point * k + rank];
      const across = positions[near] - x;
      const up = positions[near + 1] - y;
      const pull = rate / (1 + across * across + up * up);
      positions[near] -= pull * across;
      positions[near + 1] -= pull * up;
      x += pull * across;
      y += pull * up;
      let [pushX, pushY] = [0, 0];
      for (let draw = 0; draw < NEGATIVE_SAMPLES; draw++) {
        state = (Math.imul(state, 1664525) + 1013904223) | 0;
        const other = 2 * (((state >>> 16) * count) >>> 16);
        const awayX = x - positions[other];
        const awayY = y - positions[other + 1];
        const squared = awayX * awayX + awayY * awayY;
        const force = other === 2 * point ? 0 : 1 / ((SOFTENING + squared) * (1 + squared));
        pushX += force * awayX;
        pushY += force * awayY;
      }
      x += rate * push * pushX;
      y += rate * push * pushY;
    }
    positions[2 * point] = x;
    positions[2 * point + 1] = y;
  }
}

/** Moves `positions`, the x and y of each sampled row, from a start within ±10. It takes up to 32,768 rows. */
export function* embed(job: Job, sample: Sample, positions: Float64Array, report = UNMONITORED): Steps<void> {
  const epochs = Math.min(Math.max(Math.round(POINT_VISITS / sample.rows.length), LEAST_EPOCHS), MOST_EPOCHS);
  const push = REPULSION * Math.min(sample.rows.length / FULL_PUSH_ROWS, 1);
  const random = new Random(0);
  const allRanks = Array.from({ length: sample.k }, (_, rank) => rank);
  for (let epoch = 0; epoch < epochs; epoch++) {
    const ranks = allRanks.filter((rank) => ((epoch + 7 * rank) * RANK_SCALE) % (RANK_SCALE + rank) < RANK_SCALE);
    const done = epoch / epochs;
    report(done);
    runEpoch(positions, sample, ranks, 1 - done, push * Math.min(done / EARLY_SHARE, 1), random.bits());
    if (job.isPauseDue()) yield;
  }
}
