import { Measure } from "../../runtime/generated/kernels.js";
import { MEDIAN } from "./centres.js";
import { EUCLIDEAN, type MetricDefinition } from "./definition.js";

export const MANHATTAN: MetricDefinition = {
  ...EUCLIDEAN,
  measure: Measure.Manhattan,
  centre: MEDIAN,
  isSquared: false,
};
