// The first centres, in three passes. As in k-means‖, a pass draws many rows at once, favouring those far from the
// centres so far. Here each row also carries the inverse of its chance as a weight, so the rows drawn are a coreset
// that needs no further pass to weigh it, and the coordinator can take Lloyd's steps on it too.

import { isSpherical } from "../../core/metrics/space.js";
import { kmeans } from "../../kmeans/kmeans.js";
import { bytesOf, floatsOf } from "../protocol.js";
import type { Passes } from "./passes.js";

/** A uniform draw, and two by distance. The second of those finds the small far groups that the first one missed. */
const ROUNDS = 3;
/**
 * A round draws about this many rows for each centre, and this many in any case. They pass through Redis, so they
 * are few. On four generated sets with k from 8 to 100, the objective after five steps was from 2% below that of
 * `kmeans` to 5% above. With 4096 rows a round it was at most 1% above.
 */
const ROWS_PER_CENTRE = 8;
const FEWEST_ROWS = 128;
/** All the rounds' rows then take 0.8 GB, and the coordinator's k-means on them fits in WebAssembly memory. */
const MOST_ROUND_VALUES = 2 ** 25;
/** Later steps on the sample would only fit its noise. */
const SAMPLE_ITERATIONS = 10;

export interface SeedingPlan {
  init: "k-means++" | "random" | "farthest";
  seed: number;
  rows: number;
  dimensions: number;
}

/** Where the sample has too few distinct rows the last centres are repeats, which the run then relocates. */
async function chooseCentres(passes: Passes, drawn: Buffer[], plan: SeedingPlan): Promise<Float64Array> {
  const { init, seed, dimensions } = plan;
  const { k, metric } = passes.dataset;
  const data = floatsOf(Buffer.concat(drawn));
  const count = data.length / (dimensions + 1);
  const { centroids } = await kmeans(
    { data, shape: [count, dimensions], stride: [dimensions + 1, 1] },
    Math.min(k, count),
    {
      weights: Float64Array.from({ length: count }, (_, row) => data[row * (dimensions + 1) + dimensions]),
      metric: isSpherical(metric) ? "cosine" : "euclidean",
      maxIterations: init === "k-means++" ? SAMPLE_ITERATIONS : 0,
      init,
      seed,
      signal: passes.signal,
    },
  );
  const centres = new Float64Array(k * dimensions);
  for (let centre = 0; centre < k; centre++) centres.set(centroids[centre] ?? centroids[0], centre * dimensions);
  return centres;
}

export async function seedCentres(passes: Passes, plan: SeedingPlan): Promise<Float64Array> {
  const { init, seed, rows, dimensions } = plan;
  const wanted = Math.max(ROWS_PER_CENTRE * passes.dataset.k, FEWEST_ROWS);
  const rate = Math.min(wanted, MOST_ROUND_VALUES / dimensions) / rows;
  const drawn: Buffer[] = [];
  let centres: Float64Array = new Float64Array(0);
  for (let round = 0; round < (init === "random" || rate >= 1 ? 1 : ROUNDS); round++) {
    await passes.run({ kind: "sample", rate, seed, round }, bytesOf(centres), (output) => drawn.push(output));
    centres = await chooseCentres(passes, drawn, plan);
  }
  return centres;
}
