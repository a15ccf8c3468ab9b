import { Measure } from "../../runtime/generated/kernels.js";
import { EUCLIDEAN, type MetricDefinition } from "./definition.js";
import { MANHATTAN } from "./manhattan.js";
import { COSINE, GEOGRAPHIC } from "./sphere.js";
import type { Metric, MetricName } from "./types.js";

export const METRICS: Record<MetricName, MetricDefinition> = {
  euclidean: EUCLIDEAN,
  manhattan: MANHATTAN,
  cosine: COSINE,
  geographic: GEOGRAPHIC,
};

/** A caller's function stands in for the kernels' measure, and is otherwise treated as Euclidean. */
export const definitionOf = (metric: Metric): MetricDefinition =>
  typeof metric === "function" ? EUCLIDEAN : METRICS[metric];

/** Whether the nearest centre is the nearest by Euclidean distance in the kernels' space. */
export const isEuclidean = (metric: Metric): boolean =>
  typeof metric !== "function" && METRICS[metric].measure === Measure.Squared;
