import type { Clustering, KMeansOptions } from "../core/types.js";
import type { ReadOptions } from "../formats/options.js";
import type { SelectOptions } from "../formats/tables/choice.js";

/** How the workers read each shard. Whatever is left out is detected from the file. */
export interface Reading extends ReadOptions, Pick<SelectOptions, "columns" | "drop" | "skipColumns"> {}

/** The metrics whose centres follow from sums of points. */
export type SummedMetric = "euclidean" | "cosine" | "geographic";

/** The state of a run. Each stage makes one or more passes over the shards. */
export interface DistributedProgress {
  /** How many times progress has been reported before, in this call. */
  step: number;
  stage: "reading" | "seeding" | "iterating" | "labelling";
  /** The centre updates so far, those before a resumption included. */
  iterations: number;
  /** An estimate, from 0 to 1, of how much of the run is done. */
  fraction: number;
  shards: number;
  /** How many shards the current pass has finished. */
  shardsDone: number;
  /** How many workers are alive. */
  workers: number;
  /** Why the run cannot go on for now, if it cannot: there is no worker, or Redis does not answer. */
  waiting?: string;
}

export interface DistributedOptions
  extends Reading,
    Pick<KMeansOptions, "init" | "maxIterations" | "tolerance" | "seed" | "signal"> {
  /** The server's URL: `redis://` or `rediss://`, with any user, password and database number. */
  redis: string;
  /** The distance, `"euclidean"` by default. */
  metric?: SummedMetric;
  /** A folder under the workers' root, for a file of labels for each shard and their `manifest.json`. */
  labels?: string;
  /** A name of letters, digits, `_`, `.` and `-`. A run that was cut short resumes when its name is given again. */
  run?: string;
  /** Called as each pass begins, as each shard ends, and when workers come or go. */
  onProgress?: (progress: DistributedProgress) => void;
}

/** A clustering whose labels are in files. It is a model for `predict` and `serializeModel`. */
export type DistributedClustering = Omit<Clustering, "labels" | "criterion" | "candidates">;

export interface WorkerOptions {
  /** The server's URL: `redis://` or `rediss://`, with any user, password and database number. */
  redis: string;
  /** The folder that holds the shards. Nothing outside it is read or written. */
  root: string;
  /** The most threads to use. It never changes the result. */
  threads?: number;
  /** MiB for the shards that stay loaded: 672 by default, and at most 3072. The rest are read at every pass. */
  memory?: number;
}

export interface RunningWorker {
  /** Hands its shards back to any run, frees them, and disconnects. */
  close(): Promise<void>;
}
