import { discover } from "partita";
import {
  agreement,
  countGroups,
  readLabelledTables,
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

const printAgreement = (sets, peers) =>
  printTable(["Data", "Rows", "Classes", "Found", "No k", "Given k", ...Object.values(peers)], async (addRow) => {
    if (!sets) return addRow(ABSENT);
    const rows = [];
    for (const { name, data, truth, ...reference } of sets) {
      const k = countGroups(truth);
      const results = [await discover(data), await discover(data, { k })];
      const own = results.map(({ labels }) => agreement(truth, labels));
      rows.push([...own, ...Object.keys(peers).map((peer) => Number(reference[peer]))]);
      addRow(name, truth.length, k, `${results[0].k}, ${results[0].structure}`, ...rows.at(-1).map(score));
    }
    addRow("Mean", "", "", "", ...meanScores(rows));
  });

const printSteadiness = (folder) =>
  printTable(["Table", "Found", `Smallest of ${SEGMENTS}`, "No k", `Given k ${SEGMENTS}`], async (addRow) => {
    const tables = readTablesToSegment(folder);
    if (!tables) return addRow(ABSENT);
    const rows = [];
    for (const { name, data: records } of tables) {
      const { k, structure } = await discover(records);
      const { sizes } = await discover(records, { k: SEGMENTS });
      const steadinessWith = (options) =>
        measureSteadiness(records, async (rows) => (await discover(rows, options)).labels);
      rows.push([await steadinessWith({}), await steadinessWith({ k: SEGMENTS })]);
      const smallest = `${((100 * Math.min(...sizes)) / records.length).toFixed(1)}%`;
      addRow(name, `${k}, ${structure}`, smallest, ...rows.at(-1).map(score));
    }
    addRow("Mean", "", "", ...meanScores(rows));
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
  await printSteadiness(settings.data);
}
