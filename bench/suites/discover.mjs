import { discover } from "partita";
import { FAMILIES, generateLabelled } from "../labelled/index.mjs";
import { createRandom } from "../support/generate.mjs";
import { agreement, countGroups, readBattery } from "../support/labelled.mjs";
import { ABSENT, meanScores, printHeading, printTable } from "../support/report.mjs";

const GENERATED_SETS = 30;
/** Rows, and the draws of each law at that size. */
const SINGLE_CLOUDS = [
  [30, 200],
  [300, 50],
  [3000, 10],
  [30_000, 2],
];
const COLUMNS = [1, 2, 10, 100];

/** The best agreement with any of the labellings, without k and with each one's k. */
async function scoresOn(points, truths) {
  const { labels } = await discover(points);
  const told = new Map();
  for (const k of new Set(truths.map(countGroups))) told.set(k, (await discover(points, { k })).labels);
  return [() => labels, (truth) => told.get(countGroups(truth))].map((labelsFor) =>
    Math.max(...truths.map((truth) => agreement(truth, labelsFor(truth)))),
  );
}

async function addBattery(settings, addRow) {
  const sets = readBattery(settings.data);
  if (!sets) return addRow("Public battery", ABSENT);
  const rows = [];
  for (const { points, truths, hdbscan, genie } of sets)
    rows.push([...(await scoresOn(points, truths)), hdbscan, genie]);
  addRow("Public battery", sets.length, ...meanScores(rows));
}

async function addGenerated(family, addRow) {
  const rows = [];
  for (let seed = 0; seed < GENERATED_SETS; seed++) {
    const { labels, ...points } = generateLabelled(family, seed);
    if (countGroups(labels) > 1) rows.push(await scoresOn(points, [labels]));
  }
  if (rows.length > 0) addRow(`Generated: ${family}`, rows.length, ...meanScores(rows));
}

async function countWhole(count, columns, draws, law) {
  const random = createRandom(count + columns);
  let whole = 0;
  for (let draw = 0; draw < draws; draw++) {
    const data = Float64Array.from({ length: count * columns }, random[law]);
    whole += +((await discover({ data, shape: [count, columns] })).k === 1);
  }
  return whole;
}

export default async function (settings) {
  printHeading(
    "Finding the groups",
    "The mean adjusted Rand index of `discover` with the known groups, leaving out rows that are known to be noise. " +
      "The battery is Gagolewski's, with its authors' labels; where a set has several labellings the best counts. " +
      "HDBSCAN is R's with `minPts` 15, and Genie's labels are the published ones. The generated families are those " +
      "of the calibration, with other seeds.",
  );
  await printTable(["Data", "Sets", "No k", "Given k", "HDBSCAN", "Genie, given k"], async (addRow) => {
    await addBattery(settings, addRow);
    for (const family of Object.keys(FAMILIES)) await addGenerated(family, addRow);
  });
  console.log("The draws of one normal / one uniform cloud that `discover` leaves as one group:\n");
  await printTable(["Rows", "Draws", ...COLUMNS.map((columns) => `${columns}-D`)], async (addRow) => {
    for (const [count, draws] of SINGLE_CLOUDS) {
      const cells = [];
      for (const columns of COLUMNS) {
        const normal = await countWhole(count, columns, draws, "normal");
        cells.push(`${normal} / ${await countWhole(count, columns, draws, "uniform")}`);
      }
      addRow(count, draws, ...cells);
    }
  });
}
