import { SMALLEST_SCALE } from "../../core/input/points.js";
import { sum } from "../../math/statistics.js";

/** A list of weighted rows that can grow. It is a matrix as it stands. */
export class WeightedRows {
  private values = new Float64Array(0);
  readonly weights: number[] = [];

  constructor(readonly dimensions: number) {}

  get data(): Float64Array {
    return this.values.subarray(0, this.weights.length * this.dimensions);
  }

  get shape(): number[] {
    return [this.weights.length, this.dimensions];
  }

  /** Copies rows in. A view of them would keep their whole batch in memory. */
  add({ data, weights }: { data: ArrayLike<number>; weights: Iterable<number> }): this {
    const start = this.weights.length * this.dimensions;
    if (start + data.length > this.values.length) {
      const larger = new Float64Array(2 * start + data.length);
      larger.set(this.data);
      this.values = larger;
    }
    this.values.set(data, start);
    for (const weight of weights) this.weights.push(weight);
    return this;
  }

  concat(other: WeightedRows): WeightedRows {
    return new WeightedRows(this.dimensions).add(this).add(other);
  }

  /** The mean of each cluster's rows, and their squared distances from its centroid, for each unit of weight. */
  pool(labels: Int32Array, centroids: number[][], isOnSphere: boolean): { means: WeightedRows; error: number } {
    const { values, weights, dimensions } = this;
    const offsets = new Float64Array(centroids.length * dimensions);
    const totals = new Float64Array(centroids.length);
    let error = 0;
    for (let row = 0; row < labels.length; row++) {
      const label = labels[row];
      totals[label] += weights[row];
      for (let column = 0; column < dimensions; column++) {
        const offset = values[row * dimensions + column] - centroids[label][column];
        offsets[label * dimensions + column] += weights[row] * offset;
        error += weights[row] * offset * offset;
      }
    }
    const means = new WeightedRows(dimensions);
    centroids.forEach((centroid, label) => {
      const mean = centroid.map((value, column) => value + offsets[label * dimensions + column] / totals[label]);
      const length = isOnSphere ? Math.sqrt(mean.reduce((total, value) => total + value * value, 0)) : 1;
      const weight = totals[label] * length;
      // A cluster may have none of these rows, or directions that cancel out.
      if (weight >= SMALLEST_SCALE) means.add({ data: mean.map((value) => value / length), weights: [weight] });
    });
    return { means, error: error / sum(totals) };
  }
}
