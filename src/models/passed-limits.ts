import type { Model } from "../core/types.js";
import { boundAt, totalBound } from "../kmeans/limits/bounds.js";
import { findOutsized } from "../kmeans/limits/limits.js";
import { sum } from "../math/statistics.js";
import { type Message, option, say } from "../runtime/message.js";

/** The warning for clusters of these sizes, if one passes a limit that the model was fitted with. */
export function warnOfLimits({ limits, centroids }: Model, found: number[]): Message[] {
  if (!limits) return [];
  const sizes = Array.from(centroids, (_, cluster) => found[cluster] ?? 0);
  // Too few rows to fill every cluster say nothing of the least size.
  const minSize = limits.minSize && totalBound(limits.minSize, sizes.length) <= sum(sizes) ? limits.minSize : 0;
  const cluster = findOutsized({ ...limits, minSize }, sizes);
  if (cluster < 0) return [];
  const name = sizes[cluster] < boundAt(minSize, cluster) ? "minSize" : "maxSize";
  const limit = boundAt(limits[name] ?? 0, cluster);
  return [
    say`cluster ${cluster} gets ${sizes[cluster]} of these rows, and the model was fitted with ${option(name)} ${limit}; each row goes to its nearest centroid unless the limits are given again`,
  ];
}
