// Only type-checked. It uses each type of the first release by name, and pins the types of results exactly.
import * as p from "partita";
import * as distributed from "partita/distributed";
import * as formats from "partita/formats";
import { type PlotOptions, type Plottable, plot } from "partita/plot";
import * as scores from "partita/scores";

/** Unlike assignment, this tells `any` and wider unions from the type that is meant. */
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...wrong: Same<Actual, Expected> extends true ? [] : [never]
) => void;
declare const anything: ReturnType<typeof JSON.parse>;
// @ts-expect-error The check itself must refuse any.
is<number>()(anything);

const rows = [[1, 2]];
const vectors: p.Vector[] = [[1], new Float32Array(1), new Uint8Array(1), new BigInt64Array(1)];
const tensors: p.Tensor[] = [
  { data: [1], shape: [1, 1], stride: [1, 1], offset: 0 },
  { data: [1], dims: [1, 1], strides: [1, 1] },
];
const matrices: p.Matrix[] = [rows, [[1, 2]] as const, vectors, ...vectors, ...tensors];
const names: p.MetricName[] = ["euclidean", "manhattan", "cosine", "geographic"];
const distance: p.DistanceFunction = (point, centroid) => {
  is<Float64Array>()(point);
  return point[0] - centroid[0];
};
const metrics: p.Metric[] = [...names, distance];
const efforts: p.Effort[] = ["draft", "fast", "balanced", "best"];
const criteria: p.Criterion[] = ["valleys", "bic", "calinski-harabasz", "silhouette", "elbow"];
export const stops: p.StoppedBy[] = [
  "converged",
  "budget",
  "tolerance",
  "maxIterations",
  "maxStagnation",
  "timeLimit",
  "stopSignal",
];
export const codes: p.PartitaErrorCode[] = [
  "INVALID_INPUT",
  "INVALID_OPTION",
  "INFEASIBLE",
  "TOO_LARGE",
  "UNSUPPORTED_HOST",
  "WORKER_FAILED",
];

const { signal } = new AbortController();
const running = { seed: 1, threads: 1, signal, stopSignal: signal, timeLimit: 1 } satisfies p.CommonOptions;
const common = {
  ...running,
  weights: vectors[0],
  metric: metrics[0],
  minSize: 1,
  maxSize: 1,
  minWeight: 1,
  maxWeight: 1,
  onProgress(progress) {
    is<p.Progress>()(progress);
    is<number[][]>()(progress.centroids);
    is<number[]>()([progress.step, progress.objective, progress.fraction, progress.threads]);
  },
} satisfies p.CommonOptions;
const kmeans: p.KMeansOptions = { ...common, init: "farthest", restarts: 1, maxIterations: 1, tolerance: 0 };
const hgMeans: p.HgMeansOptions = { init: rows, populationSize: 1, maxIterations: 1, maxStagnation: 1, restarts: 1 };
const cluster: p.ClusterOptions = { minK: 1, maxK: 2, criterion: criteria[0], effort: efforts[0] };

const result = p.clusterSync(matrices[0], "auto", cluster);
is<p.Clustering[]>()([result, p.kmeansSync(rows, 1, kmeans), p.hgMeansSync(rows, 1, hgMeans)]);
is<Promise<p.Clustering>[]>()([p.cluster(rows, 1), p.kmeans(rows, 1, { init: rows }), p.hgMeans(rows, 1)]);
is<number[]>()([result.k, result.inertia, result.iterations, result.sizes[0], result.centroids[0][0]]);
is<Int32Array>()(result.labels);
is<p.Metric>()(result.metric);
is<p.StoppedBy>()(result.stoppedBy);
is<string[]>()(result.warnings);
is<p.Criterion | undefined>()(result.criterion);
is<p.Candidate[] | undefined>()(result.candidates);

const model: p.Model = { centroids: rows, metric: "cosine", columns: ["x"], scaling: { means: [0], deviations: [1] } };
const streaming: p.MiniBatchOptions = { seed: 1, metric: "geographic" };
is<Int32Array[]>()([p.predict(result, rows), p.predict(model, rows, { minSize: 1, maxSize: 1 })]);
is<string>()(p.serializeModel(result));
is<number[][]>()(p.parseModel("").centroids);
is<p.Model>()(new p.MiniBatchKMeans(1, streaming).update(rows, [1]).model());
is<p.PartitaErrorCode>()(new p.PartitaError("INFEASIBLE", "").code);

const onProgress = ({ labels, k }: p.HierarchyProgress): number => labels[k];
const hungarian: p.HungarianClusteringOptions = { ...running, neighbors: 1, metric: "cosine", onProgress };
is<Promise<p.Hierarchy>>()(p.hungarianClustering(rows, hungarian));
is<Int32Array[]>()(p.hungarianClusteringSync(rows).levels);

const edges: p.Edges = { shape: [1, 1], rows: [0], columns: [0], values: [1] };
const costs: p.Costs[] = [rows, edges, formats.readCosts("").costs];
const assign: p.AssignOptions = {
  maximize: true,
  method: "auction",
  partial: true,
  unmatchedCost: 1,
  bidders: 1,
  blocks: 1,
};
const pairs = p.assignSync(costs[0], assign);
is<Promise<p.Assignment>>()(p.assign(edges));
is<Int32Array[]>()([pairs.rowToColumn, pairs.columnToRow]);
is<Float64Array[]>()([pairs.rowDuals, pairs.columnDuals]);
is<number[]>()([pairs.cost, pairs.iterations]);

const labels: scores.Labels = [1, "a", 2n, true];
const silhouette: scores.SilhouetteOptions = { metric: "manhattan", sampleSize: 3, seed: 1 };
is<number[]>()([scores.silhouette(rows, labels, silhouette), scores.centroidIndex(rows, labels, labels)]);
is<number[]>()([scores.bic(rows, labels), scores.calinskiHarabasz(rows, labels), scores.daviesBouldin(rows, labels)]);
is<number[]>()([scores.adjustedRandIndex(labels, labels), scores.normalizedMutualInformation(labels, labels)]);
is<Float64Array>()(scores.centroidDistances(model, rows, result.labels));

const source: formats.ByteSource = { size: 0, read: (start, end) => new Uint8Array(end - start) };
const contents: formats.FileContent[] = ["", new Uint8Array(1), new ArrayBuffer(1), source];
const reading: formats.ReadOptions = {
  sheet: 1,
  encoding: "",
  separator: ",",
  decimal: ",",
  header: true,
  skipRows: 1,
};
const table = formats.readTable(contents[0], { ...reading, inputFormat: "npy" satisfies formats.InputFormat });
const columns: formats.ColumnName[] = ["x", 1];
const selecting: formats.SelectOptions = {
  columns,
  drop: columns,
  skipColumns: 1,
  weights: 1,
  truth: "t",
  missing: "mean",
};
const selection = formats.selectPoints(table, { ...selecting, standardize: true });
const writing: formats.WriteOptions = { format: "groups", separator: ";", dimensions: 1 };
const costing: formats.CostOptions = { inputFormat: "graph" satisfies formats.CostFormat, maximize: true };
is<formats.Table>()(table);
is<formats.Column[]>()(table.columns);
is<formats.ColumnKind>()(table.columns[0].kind);
is<string[][]>()(formats.readRows(table, 0, 1));
is<formats.Selection>()(selection);
is<formats.LeftOut[]>()(selection.leftOut);
is<formats.Scaling | undefined>()(selection.scaling);
is<Int32Array[]>()([formats.labelRows(selection, p.predict(model, selection.points)), formats.readLabels("", 1)]);
is<formats.CostFile>()(formats.readCosts("", costing));
new Blob([...formats.writeLabeled(table, result.labels, writing)]);

const plottables: Plottable[] = [result, p.hungarianClusteringSync(rows), { labels: [0] }];
const plotting: PlotOptions = { format: "html", title: "", columns: ["x"], scaling: selection.scaling, history: [] };
is<string>()(plot(rows, plottables[0], plotting));

const sharding: distributed.DistributedOptions = { redis: "", onProgress: ({ workers }) => is<number>()(workers) };
distributed.distributedKMeans(["a.npy"], 1, sharding).then((model) => p.predict(model, rows));
is<Promise<distributed.RunningWorker>>()(distributed.startWorker({ redis: "", root: "" }));

const discovery = p.discoverSync(table, { treat: { heading: "angle", start: "time" } });
is<Int32Array>()(p.predict(discovery, table));
is<p.GroupPrediction>()(p.predict(discovery, table, { details: true }));
p.predict(discovery, table, { details: true }) satisfies p.Prediction;

// @ts-expect-error Cells are numbers.
p.kmeans([["1"]], 1);
// @ts-expect-error A tensor needs its shape.
p.kmeans({ data: [1] }, 1);
// @ts-expect-error Only cluster chooses k.
p.kmeans(rows, "auto");
// @ts-expect-error An option of another function.
p.kmeans(rows, 1, { populationSize: 1 });
// @ts-expect-error No such metric.
p.cluster(rows, 1, { metric: "nearest" });
// @ts-expect-error A distance is a number.
p.cluster(rows, 1, { metric: () => "far" });
// @ts-expect-error hgMeans starts only from centres.
p.hgMeans(rows, 1, { init: "random" });
// @ts-expect-error Medians cannot be streamed.
new p.MiniBatchKMeans(1, { metric: "manhattan" });
// @ts-expect-error Labels alone are no model.
p.predict({ labels: [0] }, rows);
// @ts-expect-error No such method.
p.assign(rows, { method: "greedy" });
// @ts-expect-error A score takes no function.
scores.silhouette(rows, labels, { metric: distance });
// @ts-expect-error No such remedy.
formats.selectPoints(table, { missing: "guess" });
