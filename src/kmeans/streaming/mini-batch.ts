// Mini-batch k-means (Sculley, 2010) over a summary. Past rows are kept as a bounded number of weighted means, several
// for each centre, and a step is one Lloyd iteration over those and a block of new rows. So old rows can still change
// cluster, as they must in a sorted stream. On the sphere the rows are unit vectors, and a mean weighs the length of
// their sum.

import { invalid } from "../../core/input/invalid.js";
import type { Matrix, Vector } from "../../core/input/matrix.js";
import { checkValue, oneOf, type Rules, readOptions, SEED, wholeNumber } from "../../core/input/options.js";
import { checkScale } from "../../core/input/points.js";
import { isSpherical } from "../../core/metrics/space.js";
import { checkCentreCount } from "../../core/options.js";
import type { Clustering, Model } from "../../core/types.js";
import { clusterSync } from "../cluster.js";
import { kmeansSync } from "../kmeans.js";
import { readBatch, writeCentres } from "./batch.js";
import { WeightedRows } from "./weighted.js";

/** Options of {@link MiniBatchKMeans}. */
export interface MiniBatchOptions {
  /** Selects the random choices. The default is 0, so runs repeat. */
  seed?: number;
  /** The distance, `"euclidean"` by default. Only those whose centre is a mean can be streamed. */
  metric?: "euclidean" | "cosine" | "geographic";
}

const RULES: Rules<MiniBatchOptions> = {
  seed: SEED,
  metric: /* @__PURE__ */ oneOf("euclidean", "cosine", "geographic"),
};

const BLOCK_ROWS_PER_CENTRE = 32;
const LEAST_BLOCK_ROWS = 1024;
/** A block that fits this much worse than the best one so far has shown something new. */
const SURPRISE = 1.5;
/** The summary is merged down to this many means, and this many more for each centre, once it has twice as many. */
const LEAST_MEANS = 128;
const MEANS_PER_CENTRE = 4;
/** The most Lloyd iterations with which `model()` settles the centres. */
const FINAL_ITERATIONS = 30;
/** A mean may come to hold all the weight, which must then be a valid weight, with room for rounding. */
const MAX_TOTAL_WEIGHT = 1e139;

interface Summary {
  means: WeightedRows;
  /** The centres about which the means were last merged. They serve again, with no seeding, until a block shows something new. */
  anchors?: number[][] | undefined;
  centroids: number[][];
  /** The error that a block is expected to have, for each unit of its weight. */
  usualError: number;
}

/**
 * k-means for data that arrives in pieces, in memory that does not grow with it. The result depends on the rows and
 * their order, but not on how they are cut into batches.
 *
 * @example
 * const stream = new MiniBatchKMeans(8);
 * for await (const batch of batches) stream.update(batch);
 * const labels = predict(stream.model(), points);
 */
export class MiniBatchKMeans {
  readonly #k: number;
  readonly #options: Required<MiniBatchOptions>;
  #summary: Summary = { centroids: [], means: new WeightedRows(0), usualError: 0 };
  #columns: number | undefined;
  /** The rows that wait for their block to fill. */
  #block = new WeightedRows(0);
  #scale = { totalWeight: 0, magnitude: 0 };

  constructor(k: number, options?: MiniBatchOptions) {
    checkValue("k", k, wholeNumber(1));
    checkCentreCount(k);
    this.#k = k;
    this.#options = { seed: 0, metric: "euclidean", ...readOptions("MiniBatchKMeans", options, RULES) };
  }

  /** Learns from any number of rows, with a weight for each if wanted. A batch that is refused changes nothing. */
  update(batch: Matrix, weights?: Vector): this {
    const read = readBatch(batch, weights, this.#options.metric, this.#columns);
    if (!read) return this;
    const { values, dimensions, columns } = read;
    const blockRows = Math.max(BLOCK_ROWS_PER_CENTRE * this.#k, LEAST_BLOCK_ROWS);
    const totalWeight = read.weights.reduce((total, weight) => total + weight, this.#scale.totalWeight);
    const scale = { totalWeight, magnitude: Math.max(read.magnitude, this.#scale.magnitude), dimensions };
    if (totalWeight >= MAX_TOTAL_WEIGHT) {
      throw invalid(`weights must total less than ${MAX_TOTAL_WEIGHT} over all batches; received ${totalWeight}`);
    }
    if (totalWeight > 0) checkScale(scale);
    if (!this.#scale.totalWeight) this.#summary.means = new WeightedRows(dimensions);
    let summary = this.#summary;
    let block = this.#scale.totalWeight ? this.#block : new WeightedRows(dimensions);
    const waiting = this.#block.count;
    try {
      // Rows go in by runs, which end at a full block or at a row of no weight.
      for (let first = 0, end = 0; first < read.weights.length; first = end) {
        const last = first + blockRows - block.count;
        while (end < last && read.weights[end] > 0) end++;
        if (end === first) end++;
        else
          block.add({
            data: values.subarray(first * dimensions, end * dimensions),
            weights: read.weights.subarray(first, end),
          });
        if (block.count < blockRows) continue;
        summary = this.#absorb(summary, block, 1);
        block = new WeightedRows(dimensions, blockRows);
      }
    } catch (error) {
      this.#block.count = waiting;
      throw error;
    }
    [this.#summary, this.#block, this.#scale, this.#columns] = [summary, block, scale, columns];
    return this;
  }

  /** The centres for all rows so far: k of them, once there have been k distinct rows. Updates may go on after it. */
  model(): Model {
    if (!this.#scale.totalWeight) throw invalid("model() needs at least one row of positive weight; call update first");
    const { centroids } = this.#absorb(this.#summary, this.#block, FINAL_ITERATIONS);
    const { metric } = this.#options;
    return { centroids: writeCentres(centroids, metric), metric };
  }

  /** A summary with a block in it. */
  #absorb(summary: Summary, block: WeightedRows, maxIterations: number): Summary {
    const { centroids, means, usualError } = summary;
    const isOnSphere = isSpherical(this.#options.metric);
    const common = { seed: this.#options.seed, metric: isOnSphere ? "cosine" : "euclidean" } as const;
    const all = means.concat(block);
    const options = { ...common, weights: all.weights };
    const k = Math.min(this.#k, all.count);
    const poolBlock = (step: Clustering) => block.pool(step.labels.subarray(means.count), step.centroids, isOnSphere);
    let step = centroids.length === k ? kmeansSync(all, k, { ...options, init: centroids, maxIterations }) : undefined;
    let pooled = step && poolBlock(step);
    // Lloyd's step cannot send centres to a region that the stream has only now reached, but a fresh search can.
    const isSurprise = !pooled || pooled.error > SURPRISE * usualError;
    if (!step || !pooled || isSurprise) {
      const fresh = clusterSync(all, k, { ...options, effort: "fast" });
      if (!step || fresh.inertia < step.inertia) step = fresh;
      pooled = poolBlock(step);
    }
    let kept = isSurprise ? all : means.concat(pooled.means);
    const size = LEAST_MEANS + MEANS_PER_CENTRE * k;
    let anchors = isSurprise ? undefined : summary.anchors;
    if (kept.count > 2 * size) {
      const start = anchors?.length === size ? { init: anchors, maxIterations: 0 } : { maxIterations: 1 };
      const merged = kmeansSync(kept, size, { ...common, weights: kept.weights, ...start });
      anchors = merged.centroids;
      kept = kept.pool(merged.labels, merged.centroids, isOnSphere).means;
    }
    return {
      means: kept,
      anchors,
      centroids: step.centroids,
      usualError: isSurprise ? pooled.error : Math.min(pooled.error, usualError),
    };
  }
}
