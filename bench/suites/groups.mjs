import { readdirSync } from "node:fs";
import { discover, kmeans, parseModel, predict, serializeModel } from "partita";
import { findFile, readRecords } from "../support/data.mjs";
import { blobs, createRandom, embeddings } from "../support/generate.mjs";
import { readLabelledTables, readSentenceCuts } from "../support/labelled.mjs";
import { ABSENT, atLeast, atMost, megabytes, printHeading, printTable, score, time } from "../support/report.mjs";
import { mean, measure, median } from "../support/timing.mjs";

/** `discover` reports this progress when only the description of the groups is left. */
const LABELLED = 0.95;
const share = (value) => `${(100 * value).toFixed(0)}%`;

function readTables(folder) {
  const path = findFile(folder, "tables");
  return path && readdirSync(path).map((name) => ({ name, data: readRecords(folder, `tables/${name}`) }));
}

/** The result, and the share of the time that its description took, that of the levels' names included. */
async function timeDescription(data, options) {
  const start = performance.now();
  let labelled;
  const onProgress = ({ fraction }) => {
    if (fraction >= LABELLED) labelled ??= performance.now();
  };
  const found = await discover(data, { ...options, onProgress });
  return [found, (performance.now() - labelled) / (performance.now() - start)];
}

function shuffled(rows) {
  const { uniform } = createRandom(rows.length);
  const keys = rows.map(uniform);
  return [...rows.keys()].sort((first, second) => keys[first] - keys[second]).map((row) => rows[row]);
}

/** The share of the old rows that keep their id when a tenth more come, and all are shuffled. */
async function keptIds(rows) {
  const old = shuffled(rows).slice(0, Math.round(rows.length / 1.1));
  const first = await discover(old);
  const { ids } = await discover(rows, { previous: parseModel(serializeModel(first)) });
  const idOf = new Map(rows.map((row, place) => [row, ids[place]]));
  return mean(old.map((row, place) => +(idOf.get(row) === first.ids[place])));
}

async function addRules(tables, addRow) {
  const [scores, shares] = [[], []];
  for (const { data } of tables) {
    const [{ clusters }, spent] = await timeDescription(data, { k: 4 });
    scores.push(...clusters.map(({ rule }) => rule.precision * rule.recall));
    shares.push(spent);
  }
  addRow(
    `Median precision × recall of the rules of ${tables.length} tables, given k 4`,
    atLeast(median(scores), 0.7, score),
  );
  addRow(
    "Share of the time that describing them takes: median, and most",
    `${share(median(shares))}, ${atMost(Math.max(...shares), 0.2, share)}`,
  );
}

async function addKeptIds(name, sets, addRow) {
  const shares = [];
  for (const { data } of sets) shares.push(await keptIds(data));
  const each = sets.map((set, place) => `${set.name.replace(".csv", "")} ${share(shares[place])}`).join(", ");
  addRow(`Rows that keep their id: ${name}`, `${atLeast(mean(shares), 0.8, share)}: ${each}`);
}

async function addRejections(sets, addRow) {
  for (const { name, data } of sets) {
    const fitted = Math.round(0.75 * data.length);
    const model = await discover(data.slice(0, fitted), { noise: true });
    const rejected = (rows) => mean(Array.from(predict(model, rows), (label) => +(label < 0)));
    const others = sets
      .filter((other) => other.name !== name)
      .map((other) => `${other.name} ${atLeast(rejected(other.data), 0.7, share)}`);
    addRow(
      `Texts that a model of ${name} rejects`,
      `its own ${atMost(rejected(data.slice(fitted)), 0.12, share)}; ${others.join(", ")}`,
    );
  }
}

async function addModels(name, rows, addRow) {
  const found = await discover(rows);
  const text = serializeModel(found);
  const model = parseModel(text);
  const wrong = predict(model, rows).filter((label, row) => label !== found.labels[row]).length;
  addRow(`A model of ${name}`, `${atMost(text.length, 1.5e6, megabytes)}; ${wrong} fitted rows get another label`);
  let turn = 0;
  const unseen = rows.slice(0, 64).map((row, place) => row.map((value, at) => value + 0.5 * rows[place + 64][at]));
  const { milliseconds } = await measure(() => predict(model, [unseen[turn++ % unseen.length]]));
  addRow("`predict` on one row with it", atMost(milliseconds, 0.5, time));
}

const rowsOf = ({ data, shape: [count, width] }) =>
  Array.from({ length: count }, (_, row) => data.subarray(row * width, (row + 1) * width));

export default async function (settings) {
  printHeading("Rules, ids and models", "What `discover` says of its groups, and what its models do with new rows.");
  const tables = readTables(settings.data);
  const cuts = readSentenceCuts(settings.data);
  const sentences = cuts?.filter((cut) =>
    cuts.every(({ name, data }) => name !== cut.name || data.length <= cut.data.length),
  );
  await printTable(["Measure", "Result"], async (addRow) => {
    if (tables) {
      await addRules([...tables, ...readLabelledTables(settings.data)], addRow);
      await addKeptIds("tables", tables, addRow);
      await addKeptIds("sentences", sentences, addRow);
      await addRejections(sentences, addRow);
      await addModels("4,000 sentences × 512", sentences.flatMap(({ data }) => data).slice(0, 4000), addRow);
    } else addRow("Public data", ABSENT);
    await addModels("4,000 generated embeddings × 512", rowsOf(embeddings(4000, 512, 30)), addRow);
    const points = blobs(5000, 128, 256);
    const [model, [row]] = [await kmeans(points, 256), rowsOf(points)];
    addRow(
      "`predict` on one row with 256 centres × 128",
      atMost((await measure(() => predict(model, [row]))).milliseconds, 0.1, time),
    );
  });
}
