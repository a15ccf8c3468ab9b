import { discover } from "partita";
import {
  agreement,
  countGroups,
  readLabelledTables,
  readMore,
  readSentenceCuts,
  readTablesToSegment,
} from "../support/labelled.mjs";
import { ABSENT, meanScores, printHeading, printTable, score } from "../support/report.mjs";
import { measureSteadiness } from "../support/steadiness.mjs";

/** The peers' headings, by their columns in `reference.csv`. */
const TABLE_PEERS = {
  kmeans_silhouette: "k-means by silhouette",
  gmm_bic: "Mixture by BIC",
  hdbscan: "HDBSCAN",
  kmeans_given_k: "k-means, given k",
};
const SENTENCE_PEERS = {
  umap_hdbscan: "UMAP and HDBSCAN",
  evoc: "EVoC",
  leiden_by_silhouette: "Leiden by silhouette",
  kmeans_given_k: "k-means, given k",
};
const SEGMENTS = 4;

/** What is found with no k, and the agreement with the known classes without their number and with it. */
async function measureAgreement({ data, truth }) {
  const results = [await discover(data), await discover(data, { k: countGroups(truth) })];
  return { found: results[0], scores: results.map(({ labels }) => agreement(truth, labels)) };
}

/** What is found with no k, and its steadiness without a k and with one. */
async function measureSegments({ data }) {
  const scores = [];
  for (const options of [{}, { k: SEGMENTS }])
    scores.push(await measureSteadiness(data, async (rows) => (await discover(rows, options)).labels));
  return { found: await discover(data), scores };
}

const verdictOf = ({ k, structure }) => `${k}, ${structure}`;

const printAgreement = (sets, peers) =>
  printTable(["Data", "Rows", "Classes", "Found", "No k", "Given k", ...Object.values(peers)], async (addRow) => {
    if (!sets) return addRow(ABSENT);
    const rows = [];
    for (const set of sets) {
      const { found, scores } = await measureAgreement(set);
      rows.push([...scores, ...Object.keys(peers).map((peer) => Number(set[peer]))]);
      addRow(set.name, set.truth.length, countGroups(set.truth), verdictOf(found), ...rows.at(-1).map(score));
    }
    addRow("Mean", "", "", "", ...meanScores(rows));
  });

const printSteadiness = (tables) =>
  printTable(["Table", "Found", `Smallest of ${SEGMENTS}`, "No k", `Given k ${SEGMENTS}`], async (addRow) => {
    if (!tables) return addRow(ABSENT);
    const rows = [];
    for (const table of tables) {
      const { found, scores } = await measureSegments(table);
      const { sizes } = await discover(table.data, { k: SEGMENTS });
      rows.push(scores);
      const smallest = `${((100 * Math.min(...sizes)) / table.data.length).toFixed(1)}%`;
      addRow(table.name, verdictOf(found), smallest, ...scores.map(score));
    }
    addRow("Mean", "", "", ...meanScores(rows));
  });

const FURTHER = [
  ["Labelled tables", "tables", measureAgreement],
  ["Cuts of sentences", "sentences", measureAgreement],
  ["Steadiness of tables to segment", "toSegment", measureSegments],
];

const printMore = (folder) =>
  printTable(["Further data", "Half", "Sets", "No k", "Given k", 'No k, the lowest of the "clear"'], async (addRow) => {
    if (!folder) return addRow(ABSENT);
    for (const half of ["fitted", "held out"]) {
      const more = readMore(folder, half);
      for (const [title, name, measure] of FURTHER) {
        const results = [];
        for (const set of more[name]) results.push(await measure(set));
        const clear = results.filter(({ found }) => found.structure === "clear").map(({ scores }) => scores[0]);
        const lowest = clear.length > 0 ? `${score(Math.min(...clear))} of ${clear.length}` : "";
        addRow(title, half, results.length, ...meanScores(results.map(({ scores }) => scores)), lowest);
      }
    }
  });

export default async function (settings) {
  printHeading(
    "Real tables and sentences",
    "The adjusted Rand index of `discover` with the known classes. The peers' figures come with the data: those for " +
      "tables are scikit-learn's, on standardised and one-hot columns.",
  );
  await printAgreement(readLabelledTables(settings.data), TABLE_PEERS);
  await printAgreement(readSentenceCuts(settings.data), SENTENCE_PEERS);
  console.log("Steadiness: the mean index between the results on four random draws of 90% of the rows.\n");
  await printSteadiness(readTablesToSegment(settings.data));
  await printMore(settings.more);
}
