/**
 * A distance of your own between a point and a centre. Centres are then means, and the objective is the weighted sum
 * of what it returns. It runs in JavaScript on one thread, so it is the slow path.
 */
export type DistanceFunction = (point: Float64Array, centroid: Float64Array) => number;

/** A built-in distance. `"geographic"` takes [longitude, latitude] in degrees. */
export type MetricName = "euclidean" | "manhattan" | "cosine" | "geographic";

export type Metric = MetricName | DistanceFunction;
