// Which options each method takes. The command refuses the others, and the page hides them.

import type { DbscanOptions, HdbscanOptions } from "../../density/types.js";
import type { AgglomerativeOptions } from "../../hierarchical/agglomerative/types.js";
import type { Method, MethodOptions } from "./run.js";

export type OptionName = Exclude<
  keyof (MethodOptions & HdbscanOptions & DbscanOptions & AgglomerativeOptions),
  "signal" | "stopSignal" | "onProgress" | "weights" | "k"
>;

const ALWAYS: OptionName[] = ["seed", "threads", "metric", "timeLimit"];
export const CHOOSING_K: OptionName[] = ["minK", "maxK", "criterion"];
const SIZES: OptionName[] = ["minSize", "maxSize", "minWeight", "maxWeight", "loads"];
const TUNED: OptionName[] = [...ALWAYS, ...CHOOSING_K, "init", "restarts", "maxIterations"];

export const OPTIONS: Record<Method | "hdbscan" | "dbscan" | "agglomerative" | "stream", OptionName[]> = {
  auto: [...ALWAYS, ...CHOOSING_K, ...SIZES, "effort"],
  kmeans: [...TUNED, ...SIZES, "tolerance"],
  "hg-means": [...TUNED, "populationSize", "maxStagnation"],
  hungarian: [...ALWAYS, "neighbors"],
  hdbscan: [...ALWAYS, "minClusterSize", "minSamples", "allowSingleCluster", "selectionEpsilon", "selection"],
  dbscan: [...ALWAYS, "epsilon", "minSamples"],
  agglomerative: [...ALWAYS, "linkage", "threshold"],
  stream: [...ALWAYS, ...CHOOSING_K],
};
