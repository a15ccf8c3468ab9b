import type { CommonOptions, MetricName } from "../../core/types.js";

/** How far apart two clusters are: by their nearest rows, their farthest, the mean of all pairs, or Ward's rise in variance. */
export type Linkage = "single" | "complete" | "average" | "ward";

export interface AgglomerativeOptions extends Pick<CommonOptions, "threads" | "signal"> {
  /** `"average"` by default. `"ward"` needs Euclidean distance. */
  linkage?: Linkage;
  /** The number of clusters at which the tree is cut. Not with `threshold`. */
  k?: number;
  /** Only the merges at or below this height are made. It is in the metric's own unit. */
  threshold?: number;
  /** `"euclidean"` by default. With `"precomputed"` the data is a square matrix of distances. */
  metric?: MetricName | "precomputed";
  /** The method makes no random choice, so every seed gives the same result. */
  seed?: number;
  /** Ends the call early. The method has no partial answer, so no merge is then made. */
  stopSignal?: AbortSignal;
  /** Milliseconds after which the call ends, as for `stopSignal`. */
  timeLimit?: number;
  /** Called as the work goes on, at most once for each hundredth of it. */
  onProgress?: (progress: { step: number; fraction: number; threads: number }) => void;
}

/** A tree of merges and its cut, as plain data. */
export interface Agglomeration {
  k: number;
  /** Each row's cluster. Clusters are numbered by their first row. */
  labels: Int32Array;
  sizes: number[];
  /** SciPy's linkage matrix, by rising height. Of n rows, a number below n is a row, and n + i is the cluster of merge i. */
  merges: [first: number, second: number, height: number, size: number][];
  /** `"converged"` for the full answer, or else the option that ended the call. */
  stoppedBy: "converged" | "timeLimit" | "stopSignal";
  warnings: string[];
}
