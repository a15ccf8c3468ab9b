// What users write against. A name may be added here, but none may be changed or taken away.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createProgram } from "../../src/apps/cli/program.js";
import * as distributed from "../../src/distributed/index.js";
import * as formats from "../../src/formats/index.js";
import * as partita from "../../src/index.js";
import * as plots from "../../src/plot/index.js";
import { flagOf } from "../../src/runtime/flag-wording.js";
import * as scores from "../../src/scores/index.js";

const words = (text) => text.trim().split(/\s+/).sort();

const EXPORTS = {
  ".": [
    partita,
    `agglomerative agglomerativeSync aggregate assign assignSync cluster clusterSync dbscan dbscanSync discover discoverSync hdbscan hdbscanSync hgMeans hgMeansSync
    hungarianClustering hungarianClusteringSync kmeans kmeansSync MiniBatchKMeans nearestCentroids parseModel PartitaError predict serializeModel`,
  ],
  "./scores": [
    scores,
    `adjustedRandIndex bic calinskiHarabasz centroidDistances centroidIndex daviesBouldin
    normalizedMutualInformation silhouette`,
  ],
  "./formats": [
    formats,
    "labelRows loadColumnarFormats readCosts readLabels readRows readTable selectPoints writeLabeled",
  ],
  "./plot": [plots, "layout plot"],
  "./distributed": [distributed, "distributedKMeans startWorker"],
};

test("the package has these entry points", () => {
  const { exports, bin } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect(Object.keys(exports)).toEqual([...Object.keys(EXPORTS), "./package.json"]);
  expect(Object.keys(bin)).toEqual(["partita"]);
});

test.each(Object.entries(EXPORTS))("the exports of %s", (_, [module, names]) => {
  expect(Object.keys(module).sort()).toEqual(words(names));
});

test("the methods of MiniBatchKMeans", () => {
  expect(Object.getOwnPropertyNames(partita.MiniBatchKMeans.prototype).sort()).toEqual(
    words("constructor model update"),
  );
});

const RUNNING = "threads signal";
const CLUSTERING = `${RUNNING} seed metric stopSignal timeLimit onProgress`;
const CENTRES = `${CLUSTERING} weights minSize maxSize minWeight maxWeight loads`;
const READING = "inputFormat sheet encoding separator decimal header skipRows";
const table = formats.readTable("x\n1\n");

/** For each function: its arguments before the options, the options, and the command that has flags for them. */
const OPTIONS = {
  cluster: [[[1], 1], `${CENTRES} effort minK maxK criterion`, "cluster"],
  kmeans: [[[1], 1], `${CENTRES} init restarts maxIterations tolerance`, "cluster"],
  hgMeans: [[[1], 1], `${CENTRES} init restarts maxIterations populationSize maxStagnation`, "cluster"],
  hungarianClustering: [[[1]], `${CLUSTERING} neighbors`, "cluster"],
  discover: [
    [[1]],
    `${CLUSTERING} k minK maxK minSize noise scale columns treat missingValues importance weights previous`,
    "discover",
  ],
  aggregate: [[[{}]], "by asOf missing treat missingValues"],
  hdbscan: [[[1]], `${CLUSTERING} minClusterSize minSamples allowSingleCluster selectionEpsilon selection`, "cluster"],
  dbscan: [[[1]], `${CLUSTERING} epsilon minSamples weights`, "cluster"],
  agglomerative: [[[1]], `${CLUSTERING} linkage k threshold`],
  layout: [[[1]], `${RUNNING} metric onProgress`],
  assign: [[[[1]]], `${RUNNING} maximize method partial unmatchedCost capacities bidders blocks`, "assign"],
  predict: [[{ centroids: [[1]] }, [1]], "minSize maxSize details", "predict"],
  MiniBatchKMeans: [[1], "seed metric", "cluster"],
  silhouette: [
    [
      [1, 2, 3],
      [0, 0, 1],
    ],
    "metric sampleSize seed",
  ],
  readTable: [["1"], READING, "cluster"],
  selectPoints: [[table], "columns drop skipColumns weights loads truth missing standardize", "cluster"],
  readCosts: [["1"], `${READING} maximize`, "assign"],
  writeLabeled: [[table, [0]], "format separator dimensions keepFormulas"],
  plot: [[[1], { labels: [0] }], "format title columns scaling history"],
};
const functions = {
  ...partita,
  ...scores,
  ...formats,
  ...plots,
  MiniBatchKMeans: (...given) => new partita.MiniBatchKMeans(...given),
};

/** The error for an unknown option lists the known ones. */
async function optionsOf(name, given) {
  const call = async () => functions[name](...given, { unknown: 1 });
  const message = await call().catch(String);
  return message.split("it takes ")[1].split(", ").sort();
}

test.each(Object.entries(OPTIONS))("the options of %s", async (name, [given, options]) => {
  for (const twin of [name, `${name}Sync`].filter((other) => other in functions)) {
    expect(await optionsOf(twin, given)).toEqual(words(options));
  }
});

const READ_FLAGS = "--input-format --sheet --encoding --separator --decimal --header --no-header --skip-rows";
const LABEL_FLAGS = `${READ_FLAGS} -o,--output --format -c,--columns --drop --skip-columns --missing --min-size
  --max-size --keep-formulas`;
const FLAGS = {
  partita: "-V,--version",
  cluster: `${LABEL_FLAGS} -k,--clusters --method --effort --metric --seed --threads --time-limit --stream --min-k --max-k
    --criterion --init --restarts --max-iterations --tolerance --population-size --max-stagnation --neighbors
    --min-cluster-size --min-samples --epsilon --allow-single-cluster --selection-epsilon --selection --linkage --threshold --report --report-rows --save-model --plot --watch --standardize --weights --loads --min-weight --max-weight --truth --truth-file --redis --labels --run`,
  discover: `${READ_FLAGS} -k,--k --clusters --min-k --max-k --min-size --noise --metric --threads --time-limit --seed -o,--output --format
    --keep-formulas --report --report-rows --plot --save-model --details -c,--columns --drop --skip-columns --treat --scale --no-scale
    --truth --truth-file --order --missing-values --importance --weights --by --as-of --previous --name`,
  predict: `${LABEL_FLAGS} --by --as-of --details`,
  assign: `${READ_FLAGS} -f,--file --maximize --minimize --partial --unmatched-cost --capacities --method -b,--blocks -s,--bidders
    --block --sim --threads -i,--summary -n,--no-print -p,--print-matrix --format -o,--output`,
  points: "-n,--count -d,--dimensions --min --max --blobs --spread --seed -o,--output",
  graph: "-n,--count -l,--min -h,--max --seed -f,--file -o,--output",
  playground: "--port",
  worker: "--redis --root --threads --memory",
};
const everyCommand = (command) => [command, ...command.commands.flatMap(everyCommand)];
const commands = Object.fromEntries(everyCommand(createProgram()).map((command) => [command.name(), command]));

test("the commands", () => {
  const below = (name) => commands[name].commands.map((command) => command.name());
  expect(below("partita")).toEqual(["discover", "cluster", "predict", "assign", "generate", "playground", "worker"]);
  expect(below("generate")).toEqual(["points", "graph"]);
});

test.each(Object.entries(FLAGS))("the flags of %s", (name, flags) => {
  expect(commands[name].options.map(({ short, long }) => (short ? `${short},${long}` : long)).sort()).toEqual(
    words(flags),
  );
});

test.each([
  ["cluster", "--method", "auto kmeans hg-means hungarian hdbscan dbscan agglomerative"],
  ["cluster", "--effort", "draft fast balanced best"],
  ["cluster", "--metric", "euclidean manhattan cosine geographic"],
  ["cluster", "--criterion", "valleys bic calinski-harabasz silhouette elbow"],
  ["cluster", "--format", "csv json labels groups xlsx parquet arrow geojson"],
  ["cluster", "--missing", "error skip mean"],
  ["cluster", "--input-format", "csv xlsx json jsonl npy ods parquet arrow counted points-with-k"],
  ["assign", "--method", "auto auction hungarian"],
  ["assign", "--format", "text json"],
  ["assign", "--input-format", "graph csv xlsx json jsonl npy ods parquet arrow"],
])("the choices of %s %s", (name, flag, choices) => {
  expect(commands[name].options.find(({ long }) => long === flag).argChoices.toSorted()).toEqual(words(choices));
});

test.each(Object.entries(OPTIONS).filter(([, [, , command]]) => command))(
  "each option of %s has a flag of its name, but for signals and callbacks",
  (_, [, options, command]) => {
    const flags = words(options)
      .filter((option) => !/^(signal|stopSignal|onProgress)$/.test(option))
      .map(flagOf);
    expect(commands[command].options.map(({ long }) => long)).toEqual(expect.arrayContaining(flags));
  },
);
