import type { MetricName } from "../core/metrics/types.js";
import type { CommonOptions } from "../core/types.js";
import type { DensityProgress } from "../density/types.js";
import type { Projection } from "../math/projection.js";
import type { Rows } from "../math/rows.js";
import type { Transform } from "../tables/prepare/transform.js";
import type { ClusterProfile } from "../tables/profile/types.js";
import type { ColumnPreparation, PreparationOptions } from "../tables/types.js";

export interface DiscoverOptions
  extends PreparationOptions,
    Pick<CommonOptions, "threads" | "signal" | "stopSignal" | "timeLimit"> {
  /** The number of groups, when it is known. */
  k?: number;
  /** Bounds on the number of groups. With `minK` above 1 the rows are always divided. */
  minK?: number;
  maxK?: number;
  /** The fewest rows of a group. Those of a smaller one join their neighbours. The default grows slowly with the data. */
  minSize?: number;
  /** Labels outliers −1. By default every row gets a group. */
  noise?: boolean;
  /** An earlier result, or a parsed model of one. A group that continues one of its groups takes that one's `id` and `givenName`. */
  previous?: DiscoveredModel;
  /** The distance. The default is `"euclidean"`, or `"cosine"` for what is plainly embeddings. */
  metric?: MetricName;
  /** The method's random numbers have fixed seeds, so every seed gives the same result. */
  seed?: number;
  /** Called as the work goes on, at most once for each hundredth of it. */
  onProgress?: (progress: DensityProgress) => void;
}

/**
 * `"clear"` groups stand apart, and nearly the same ones come back from 90% of the rows. `"weak"` ones overlap, rest on
 * few rows, or are segments of a continuum. `"none"` is one group. A run that was cut short is never `"clear"`.
 */
export type Structure = "clear" | "weak" | "none";

/** Another grouping that the data supports. Those of embeddings nest with the main one, and others need not. */
export interface Level {
  k: number;
  labels: Int32Array;
  structure: Structure;
  /** Each group's name, as `clusters` would give it. */
  names: string[];
}

/** What `predict` needs of a {@link Discovery}. Its fields may change between releases: save it with `serializeModel`. */
export interface Classifier {
  metric: MetricName;
  transform: Transform;
  projection?: Required<Projection>;
  /** The distinct rows that were fitted, after the transform and the projection, and their groups. */
  references: Rows;
  labels: Int32Array;
  /** If they are given, a row is matched among the references that are nearest to its own nearest few of these. */
  listCentroids?: Rows | undefined;
  /** For each group, the distance from its references beyond which a row is an outlier. */
  reaches: number[];
  /** With `noise`: 1 for each reference that is an outlier. */
  outliers?: Uint8Array;
  /** Each reference's strength, in thousandths. Format 2 had none. */
  strengths?: Uint16Array;
  /** If it is given, a row further than this from every reference is also as far off as it lies outside the axes. */
  tolerance?: number;
  /** Each group's id, and the least that no group has had yet. In format 2 the ids were the labels. */
  ids?: number[];
  nextId?: number;
}

/** A group, and what it is like. */
export interface Cluster extends ClusterProfile {
  /** Its lasting number. That is its label, unless `previous` was given; a new group then takes one never used before. */
  id: number;
  /** A name of your own. Set it, and it is saved with the model and passed on through `previous`. */
  givenName?: string;
}

/** How the groups differ from those of `previous`. */
export interface Changes {
  /** The ids of the groups that continue none. */
  added: number[];
  /** The earlier groups that none continues, with the names that they had. */
  gone: { id: number; name: string }[];
}

/** What `predict` and `serializeModel` take of a {@link Discovery}, and `parseModel` gives back. */
export interface DiscoveredModel {
  /** The number of groups. */
  k: number;
  classifier: Classifier;
  /** What each group is like. A model of format 2 does not say. */
  clusters?: Cluster[];
}

/** The groups that are in the data, and what they are, as plain data. */
export interface Discovery extends DiscoveredModel {
  /** Each row's group, numbered by first row. With `noise`, an outlier is −1. */
  labels: Int32Array;
  /** Each row's `id`, or −1. */
  ids: Int32Array;
  /** The number of rows in each group. */
  sizes: number[];
  /** From 0 to 1, how firmly each row belongs: near 1 at the heart of its group, less at a border or an outskirt. */
  strength: Float64Array;
  structure: Structure;
  /** Coarser and finer groupings, by rising k. With one group, they are the best divisions into segments. */
  levels: Level[];
  /** What each group is like. */
  clusters: Cluster[];
  /** With `previous`. */
  changes?: Changes;
  /** What was done with each column. */
  preparation: ColumnPreparation[];
  /** The distance that was used. */
  metric: MetricName;
  /** `"converged"` for the full answer, or else the option that ended the call. */
  stoppedBy: "converged" | "timeLimit" | "stopSignal";
  /** Anything about the result that may surprise. */
  warnings: string[];
}
