import type { CommonOptions } from "../core/types.js";

/** The state of `hungarianClustering` after a round. */
export interface HierarchyProgress {
  /** How many times progress has been reported before, in this call. It is the index of `labels` in `levels`. */
  step: number;
  /** The total length of the links that the round chose. */
  objective: number;
  /** The number of clusters so far. */
  k: number;
  /** Each row's cluster so far. */
  labels: Int32Array;
  /** An estimate, from 0 to 1, of how much of the call is done. */
  fraction: number;
  /** How many threads have worked on the call so far. */
  threads: number;
}

export interface HungarianClusteringOptions extends Pick<CommonOptions, "threads" | "signal"> {
  /**
   * Two clusters do not link if either of their closest points has more than this many points of its own cluster
   * nearer than the other. A larger value gives fewer clusters. The default is 7.
   */
  neighbors?: number;
  /** The distance, `"euclidean"` by default. The other two measure the chord between points on a sphere. */
  metric?: "euclidean" | "cosine" | "geographic";
  /** The method makes no random choice, so every seed gives the same result. */
  seed?: number;
  /** Ends the call early, with the clusters of the last finished round. */
  stopSignal?: AbortSignal;
  /** Milliseconds after which the call ends with the clusters of the last finished round. */
  timeLimit?: number;
  /** Called after each round that merges clusters. */
  onProgress?: (progress: HierarchyProgress) => void;
}

/** Nested partitions of the rows, as plain data. */
export interface Hierarchy {
  /** The number of clusters. */
  k: number;
  /** Each row's cluster. Clusters are numbered by their first row. */
  labels: Int32Array;
  /** The number of rows in each cluster. */
  sizes: number[];
  /** The labels after each round that merged clusters, from the finest. The last equals `labels`. */
  levels: Int32Array[];
  /** `"converged"` when no more clusters can merge, or else the option that ended the call. */
  stoppedBy: "converged" | "timeLimit" | "stopSignal";
}
