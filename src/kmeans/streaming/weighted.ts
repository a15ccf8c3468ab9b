import { SMALLEST_SCALE } from "../../core/input/points.js";
import { dot } from "../../math/rows.js";
import { sum } from "../../math/statistics.js";

/** Adds each row's weighted offset from its centre to `offsets`, and its weight to `totals`. Returns the squared error. */
function sumOffsets(
  { data, weights, dimensions }: WeightedRows,
  labels: Int32Array,
  centres: Float64Array,
  offsets: Float64Array,
  totals: Float64Array,
): number {
  let error = 0;
  for (let row = 0, at = 0; row < labels.length; row++) {
    const weight = weights[row];
    totals[labels[row]] += weight;
    for (let cell = labels[row] * dimensions, end = cell + dimensions; cell < end; cell++) {
      const offset = data[at++] - centres[cell];
      offsets[cell] += weight * offset;
      error += weight * offset * offset;
    }
  }
  return error;
}

/** A list of weighted rows that can grow. It is a matrix as it stands. */
export class WeightedRows {
  count = 0;
  private values: Float64Array;
  private allWeights: Float64Array;

  constructor(
    readonly dimensions: number,
    capacity = 0,
  ) {
    this.values = new Float64Array(capacity * dimensions);
    this.allWeights = new Float64Array(capacity);
  }

  get data(): Float64Array {
    return this.values.subarray(0, this.count * this.dimensions);
  }

  get weights(): Float64Array {
    return this.allWeights.subarray(0, this.count);
  }

  get shape(): number[] {
    return [this.count, this.dimensions];
  }

  /** Copies rows in. A view of them would keep their whole batch in memory. */
  add({ data, weights }: { data: ArrayLike<number>; weights: ArrayLike<number> }): this {
    const count = this.count + weights.length;
    if (count > this.allWeights.length)
      Object.assign(this, new WeightedRows(this.dimensions, this.count + count).add(this));
    this.values.set(data, this.count * this.dimensions);
    this.allWeights.set(weights, this.count);
    this.count = count;
    return this;
  }

  concat(other: WeightedRows): WeightedRows {
    return new WeightedRows(this.dimensions, this.count + other.count).add(this).add(other);
  }

  /** The mean of each cluster's rows, and their squared distances from its centroid, for each unit of weight. */
  pool(labels: Int32Array, centroids: number[][], isOnSphere: boolean): { means: WeightedRows; error: number } {
    const { dimensions } = this;
    const centres = new Float64Array(centroids.length * dimensions);
    for (const [label, centroid] of centroids.entries()) centres.set(centroid, label * dimensions);
    const [offsets, totals] = [new Float64Array(centres.length), new Float64Array(centroids.length)];
    const error = sumOffsets(this, labels, centres, offsets, totals);
    const means = new WeightedRows(dimensions, centroids.length);
    const mean = new Float64Array(dimensions);
    for (let label = 0, at = 0; label < totals.length; label++) {
      for (let column = 0; column < dimensions; column++, at++)
        mean[column] = centres[at] + offsets[at] / totals[label];
      const length = isOnSphere ? Math.sqrt(dot(mean, mean)) : 1;
      for (let column = 0; column < dimensions; column++) mean[column] /= length;
      // A cluster may have none of these rows, or directions that cancel out.
      if (totals[label] * length >= SMALLEST_SCALE) means.add({ data: mean, weights: [totals[label] * length] });
    }
    return { means, error: error / sum(totals) };
  }
}
