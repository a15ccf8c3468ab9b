import type { CommonOptions, MetricName } from "../core/types.js";

/** The state of a running `hdbscan` or `dbscan`. */
export interface DensityProgress {
  /** How many times progress has been reported before, in this call. */
  step: number;
  /** An estimate, from 0 to 1, of how much of the call is done. */
  fraction: number;
  /** How many threads have worked on the call so far. */
  threads: number;
}

/** Options of both `hdbscan` and `dbscan`. */
export interface DensityOptions extends Pick<CommonOptions, "threads" | "signal"> {
  /** The distance, `"euclidean"` by default. `"cosine"` is 1 − cosine, and `"geographic"` great-circle kilometres. */
  metric?: MetricName;
  /** The methods make no random choice, so every seed gives the same result. */
  seed?: number;
  /** Ends the call early. The methods have no partial answer, so every row is then noise. */
  stopSignal?: AbortSignal;
  /** Milliseconds after which the call ends, as for `stopSignal`. */
  timeLimit?: number;
  /** Called as the work goes on, at most once for each hundredth of it. */
  onProgress?: (progress: DensityProgress) => void;
}

interface DistanceOptions extends Omit<DensityOptions, "metric"> {
  /**
   * The distance, `"euclidean"` by default. `"cosine"` is 1 − cosine, and `"geographic"` great-circle kilometres. With
   * `"precomputed"` the data is a square matrix of distances.
   */
  metric?: MetricName | "precomputed";
}

export interface HdbscanOptions extends DistanceOptions {
  /** The fewest rows that make a cluster, from 2. The default is 5. */
  minClusterSize?: number;
  /**
   * The density at a row is judged by the distance that reaches this many rows, itself included. A larger value
   * calls more rows noise. The default is `minClusterSize`.
   */
  minSamples?: number;
  /** Lets all the dense rows be one cluster. */
  allowSingleCluster?: boolean;
  /** Clusters that split only below this distance stay whole. The default is 0. */
  selectionEpsilon?: number;
  /** `"eom"`, the default, keeps the clusters with the greatest excess of mass, and `"leaf"` the finest ones. */
  selection?: "eom" | "leaf";
}

export interface DbscanOptions extends DistanceOptions {
  /** How much each row counts towards `minSamples`, so that a weight of 3 stands for three equal rows. */
  weights?: CommonOptions["weights"];
  /** Rows at most this far apart are neighbours. It is in the metric's own unit. */
  epsilon: number;
  /** A core point has at least this many neighbours, itself included. The default is 5. */
  minSamples?: number;
}

/** Dense groups of rows and the noise between them, as plain data. */
export interface DensityClustering {
  /** The number of clusters. It is 0 if every row is noise. */
  k: number;
  /** Each row's cluster, or −1 for noise. Clusters are numbered by their first row. */
  labels: Int32Array;
  /** The number of rows in each cluster. */
  sizes: number[];
  /** `"converged"` for the method's full answer, or else the option that ended the call. */
  stoppedBy: "converged" | "timeLimit" | "stopSignal";
  /** Anything about the result that may surprise. Usually empty. */
  warnings: string[];
}

export interface DbscanClustering extends DensityClustering {
  /** 1 for each core row, and 0 for any other. */
  isCore: Uint8Array;
}

export interface HdbscanClustering extends DensityClustering {
  /** How firmly each row belongs: 1 at the heart of its cluster, less towards the edge, and 0 for noise. */
  strength: Float64Array;
}
