export { assign, assignSync } from "./assignment/assign.js";
export type * from "./assignment/types.js";
export type { Matrix, Tensor, Vector } from "./core/input/matrix.js";
export type { SparseMatrix } from "./core/input/sparse.js";
export type * from "./core/types.js";
export { dbscan, dbscanSync } from "./density/dbscan.js";
export { hdbscan, hdbscanSync } from "./density/hdbscan.js";
export type * from "./density/types.js";
export { discover, discoverSync } from "./discover/discover.js";
export type {
  Changes,
  Cluster,
  DiscoveredModel,
  DiscoverOptions,
  Discovery,
  Level,
  Structure,
} from "./discover/types.js";
export { agglomerative, agglomerativeSync } from "./hierarchical/agglomerative/agglomerative.js";
export type * from "./hierarchical/agglomerative/types.js";
export { hungarianClustering, hungarianClusteringSync } from "./hierarchical/hungarian-clustering.js";
export type * from "./hierarchical/types.js";
export { cluster, clusterSync } from "./kmeans/cluster.js";
export { hgMeans, hgMeansSync } from "./kmeans/genetic/hg-means.js";
export { kmeans, kmeansSync } from "./kmeans/kmeans.js";
export { MiniBatchKMeans, type MiniBatchOptions } from "./kmeans/streaming/mini-batch.js";
export { type NearestCentroids, nearestCentroids } from "./models/nearest-centroids.js";
export {
  type CentrePrediction,
  type GroupPrediction,
  type Prediction,
  type PredictOptions,
  predict,
} from "./models/predict.js";
export { parseModel, serializeModel } from "./models/serialize.js";
export { PartitaError, type PartitaErrorCode } from "./runtime/errors.js";
export { type AggregateOptions, aggregate } from "./tables/aggregate/aggregate.js";
export type { Aggregated } from "./tables/aggregate/records.js";
export type * from "./tables/profile/types.js";
export type * from "./tables/types.js";
