// Public data with known groups, and the agreement with those groups. Each reader returns `undefined` without its files.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { readTable, selectPoints } from "partita/formats";
import { adjustedRandIndex } from "partita/scores";
import { findFile, readRecords } from "./data.mjs";

const unzipped = (folder, name) => gunzipSync(readFileSync(findFile(folder, name)));
const numbersOf = (text) => String(text).trim().split(/\s+/).map(Number);

/** Each set has `points`, the peers' scores, and `truths`: its authors' labellings, with −1 for noise. */
export const readBattery = (folder) =>
  readRecords(folder, "battery/reference.csv")?.map((set) => ({
    ...set,
    points: {
      data: Float64Array.from(numbersOf(unzipped(folder, `battery/${set.name}.data.gz`))),
      shape: [Number(set.rows), Number(set.columns)],
    },
    truths: readdirSync(findFile(folder, "battery"))
      .filter((file) => file.startsWith(`${set.name}.labels`))
      .map((file) => numbersOf(unzipped(folder, `battery/${file}`)).map((label) => label - 1)),
  }));

const linesOf = (folder, name) => readFileSync(findFile(folder, name), "utf8").trim().split(/\r?\n/);

function numberClasses(names) {
  const distinct = [...new Set(names)];
  return names.map((each) => distinct.indexOf(each));
}

export function readVectors(folder, name) {
  const { data, shape } = selectPoints(readTable(readFileSync(findFile(folder, name)))).points;
  return { data: Float32Array.from(data), shape };
}

export function readEmbeddings(folder, name) {
  if (!findFile(folder, `embeddings/${name}.npy`)) return undefined;
  const truth = numberClasses(linesOf(folder, `embeddings/${name}.label`));
  return { points: readVectors(folder, `embeddings/${name}.npy`), truth };
}

/** Each table has its records as `data`, its `truth`, and the peers' scores. */
export const readLabelledTables = (folder, sets = readRecords(folder, "labelled/reference.csv")) =>
  sets?.map((set) => ({
    ...set,
    data: readRecords(folder, `labelled/${set.name}.csv`),
    truth: numberClasses(linesOf(folder, `labelled/${set.name}.label`)),
  }));

const TO_SEGMENT = "rfm credit-cards marketing countries personality steak-survey spotify load-curves airports";

/** Tables with no known classes. Each has its records as `data`. */
export const readTablesToSegment = (folder) =>
  findFile(folder, "tables/rfm.csv") &&
  TO_SEGMENT.split(" ").map((name) => ({ name, data: readRecords(folder, `tables/${name}.csv`) }));

/** A cut of a set of sentence vectors is its first `rows` rows whose label is below `topics`. */
export const readSentenceCuts = (folder, cuts = readRecords(folder, "sentences/reference.csv")) =>
  cuts?.map((cut) => {
    const { data, shape } = readVectors(folder, `sentences/${cut.name}.npy`);
    const labels = linesOf(folder, `sentences/${cut.name}.label`).map(Number);
    const rows = [...labels.keys()].filter((row) => labels[row] < Number(cut.topics)).slice(0, Number(cut.rows));
    return {
      ...cut,
      data: rows.map((row) => data.subarray(row * shape[1], (row + 1) * shape[1])),
      truth: rows.map((row) => labels[row]),
    };
  });

/** The rows and topics of each cut, as in `sentences/reference.csv`. */
const CUTS = [
  [Infinity, Infinity],
  [1000, Infinity],
  [200, 20],
  [200, 5],
  [50, 10],
];

/** One half, "fitted" or "held out", of the further sets that `more-data.csv` lists. */
export function readMore(folder, half) {
  if (folder === undefined) return undefined;
  const listed = readRecords(fileURLToPath(new URL(".", import.meta.url)), "more-data.csv");
  const setsIn = (name) => listed.filter((set) => set.half === half && set.folder === name);
  const cuts = setsIn("sentences").flatMap(({ name }) => CUTS.map(([rows, topics]) => ({ name, rows, topics })));
  // Where a set has few topics, two cuts are the same rows.
  const isNew = (cut, place, all) => place === 0 || `${cut.truth}` !== `${all[place - 1].truth}`;
  return {
    tables: readLabelledTables(folder, setsIn("labelled")),
    toSegment: setsIn("segment").map(({ name }) => ({ name, data: readRecords(folder, `segment/${name}.csv`) })),
    sentences: readSentenceCuts(folder, cuts).filter(isNew),
  };
}

export function readFashionTest(folder) {
  if (!findFile(folder, "t10k-images-idx3-ubyte.gz")) return undefined;
  const truth = [...unzipped(folder, "t10k-labels-idx1-ubyte.gz").subarray(8)];
  const data = new Float32Array(unzipped(folder, "t10k-images-idx3-ubyte.gz").subarray(16));
  return { points: { data, shape: [truth.length, 28 * 28] }, truth };
}

/** The adjusted Rand index, on the rows that are not noise in truth. */
export function agreement(truth, labels) {
  const isKnown = (_, row) => truth[row] >= 0;
  return adjustedRandIndex(Array.from(truth).filter(isKnown), Array.from(labels).filter(isKnown));
}

export const countGroups = (truth) => new Set(Array.from(truth).filter((label) => label >= 0)).size;
