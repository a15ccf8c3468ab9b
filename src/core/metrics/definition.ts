import type { PartitaError } from "../../runtime/errors.js";
import { Measure } from "../../runtime/generated/kernels.js";

/** All that the library knows of a metric. Most differ from {@link EUCLIDEAN} in a few fields. */
export interface MetricDefinition {
  /** What the kernels measure. The objective is its weighted sum, and the nearest centre the one where it is least. */
  measure: Measure;
  /** The centre of some points, as one of the `CENTRE_RULES`. */
  centre: "mean" | "median";
  /** Whether that measure is the square of a distance, so that a silhouette takes its root. */
  isSquared: boolean;
  /** A sum of the kernels' measure, in the unit of `inertia`. */
  objective(sum: number): number;
  /** A length in the kernels' space, as the distance that the caller knows. */
  distance(length: number): number;
  /** Set if the kernels work on unit vectors. */
  sphere?: {
    /** What the columns are, if they are two angles and not a direction. */
    angles?: string;
    /** The error for a row that has no place on the sphere. */
    refuse(name: string, row: number, values: ArrayLike<number>): PartitaError;
    /** A unit vector, as the caller knows it. */
    leave(vector: number[]): number[];
  };
}

export const EUCLIDEAN: MetricDefinition = {
  measure: Measure.Squared,
  centre: "mean",
  isSquared: true,
  objective: (sum) => sum,
  distance: (length) => length,
};
