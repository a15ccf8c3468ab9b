import type { Criterion, Effort, MetricName } from "../../../core/types.js";
import type { HdbscanOptions } from "../../../density/types.js";
import type { AgglomerativeOptions } from "../../../hierarchical/agglomerative/types.js";
import type { Method } from "../../shared/run.js";
import type { LabelingFlags, ProductFlags, SizeFlags } from "../labeling/flags.js";

export type DensityMethod = "hdbscan" | "dbscan";
export type ClusterMethod = Method | DensityMethod | "agglomerative";

/** The flags that are options of the library, by the same names. */
export interface MethodFlags extends SizeFlags {
  minWeight?: number | number[];
  maxWeight?: number | number[];
  seed?: number;
  threads?: number;
  metric?: MetricName;
  timeLimit?: number;
  effort?: Effort;
  minK?: number;
  maxK?: number;
  criterion?: Criterion;
  init?: string;
  restarts?: number;
  maxIterations?: number;
  tolerance?: number;
  populationSize?: number;
  maxStagnation?: number;
  neighbors?: number;
}

export interface DensityFlags extends Pick<HdbscanOptions, "allowSingleCluster" | "selectionEpsilon" | "selection"> {
  minClusterSize?: number;
  minSamples?: number;
  epsilon?: number;
}

export interface ClusterFlags
  extends LabelingFlags,
    ProductFlags,
    MethodFlags,
    DensityFlags,
    Pick<AgglomerativeOptions, "linkage" | "threshold"> {
  clusters?: number[] | "auto";
  method?: ClusterMethod;
  stream?: boolean;
  truthFile?: string;
  watch?: boolean;
}
