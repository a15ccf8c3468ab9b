import { Measure } from "../../runtime/generated/kernels.js";
import { EUCLIDEAN, type MetricDefinition } from "./definition.js";

export const MANHATTAN: MetricDefinition = {
  ...EUCLIDEAN,
  measure: Measure.Manhattan,
  centre: "median",
  isSquared: false,
};
