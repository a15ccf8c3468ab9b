// The data on which the score's weights and the test for one cloud are fitted.
import { generateAnswers } from "../labelled/answers.mjs";
import { oneCloud } from "../labelled/clouds.mjs";
import { add, createDraws, dot, repeat } from "../labelled/draws.mjs";
import { generateLabelled } from "../labelled/index.mjs";
import { countGroups, readBattery, readLabelledTables, readMore, readTablesToSegment } from "../support/labelled.mjs";

/**
 * @typedef {object} Entry
 * @property {"table" | "variant" | "battery" | "generated" | "draws" | "segments" | "cloud"} role
 * @property {string} source Entries that come from one real set share it, and are left out together.
 * @property {() => { data: unknown, truths?: number[][], rows?: number[] }[]} load One set, or draws of the same `rows`.
 */

const GENERATED = {
  shapes: 200,
  clouds: 160,
  touching: 60,
  crossing: 30,
  background: 60,
  overlapping: 50,
  short: 50,
  tiny: 160,
  tables: 120,
  measurements: 200,
};
const ANSWERS = 80;
const CLOUDS = {
  plain: 1800,
  narrow: 1600,
  large: 50,
  varied: 200,
  skewed: 400,
  curves: 100,
  answers: 100,
  discrete: 400,
};
/** The benchmark's sets have other seeds, and so have those on which the borders are fitted. */
const FIRST_SEED = 20_000;
/** Of each real table: sets of some of its classes, and sets of some of its columns for steadiness. */
const VARIANTS = { classes: 8, columns: 2 };
const DRAWS = { count: 4, share: 0.9, rows: 2500 };

function shuffled(draws, values) {
  const keys = values.map(draws.uniform);
  return [...values.keys()].sort((left, right) => keys[left] - keys[right]).map((index) => values[index]);
}

function someColumns(draws, records, share) {
  const names = Object.keys(records[0]);
  const kept = shuffled(draws, names).slice(0, Math.max(3, Math.round(share * names.length)));
  return records.map((record) => Object.fromEntries(kept.map((name) => [name, record[name]])));
}

/** Some of a table's classes, rows and columns. */
function variantOf(draws, { data, truth }) {
  const k = countGroups(truth);
  const classes = shuffled(draws, [...new Set(truth)]).slice(0, 2 + draws.below(k - 1));
  const among = [...truth.keys()].filter((row) => classes.includes(truth[row]));
  const rows = shuffled(draws, among).slice(0, Math.max(0.8 * Math.min(among.length, draws.logBetween(150, 2000)), 30));
  const records = rows.map((row) => data[row]);
  return { data: someColumns(draws, records, draws.pick([1, 1, 0.7])), truths: [rows.map((row) => truth[row])] };
}

function drawsOf(draws, records) {
  const pool = shuffled(draws, [...records.keys()]).slice(0, DRAWS.rows);
  return repeat(DRAWS.count, () => {
    const rows = shuffled(draws, pool).slice(0, DRAWS.share * pool.length);
    return { data: rows.map((row) => records[row]), rows };
  });
}

const asMatrix = (rows) => ({ data: Float64Array.from(rows.flat()), shape: [rows.length, rows[0].length] });

/** Normal or uniform columns: as they are, or each in a unit of its own, and at times rounded or correlated. */
function plainCloud(
  draws,
  count,
  columns = draws.chance(0.3) ? 1 + draws.below(3) : Math.round(draws.logBetween(3, 120)),
) {
  const law = draws.pick([draws.normal, draws.uniform]);
  const spread = draws.pick([1, 1, 1000]);
  const units = repeat(columns, () => draws.logBetween(1, spread));
  const grid = draws.chance(0.15) && draws.logBetween(5, 100);
  const cell = () => (grid ? Math.round(grid * law()) : law());
  const rows = repeat(count, () => units.map(cell));
  const strength = draws.chance(0.25) && draws.logBetween(0.2, 3);
  const factors = repeat(1 + draws.below(3), () => draws.direction(columns));
  const mix = (row) =>
    factors.reduce((sum, factor) => add(sum, factor, strength * Math.sqrt(columns) * dot(row, factor)), row);
  return asMatrix((strength ? rows.map(mix) : rows).map((row) => row.map((value, column) => value * units[column])));
}

/** Unrelated columns of ratings, flags or counts. */
function discreteCloud(draws, count) {
  const [top, spread, share] = [draws.pick([5, 5, 7]), draws.between(0.6, 1.6), draws.between(0.15, 0.6)];
  const rating = () => Math.min(Math.max(Math.round(top * (0.4 + share / 2) + spread * draws.normal()), 1), top);
  const laws = [
    rating,
    rating,
    () => 1 + draws.below(top),
    () => draws.chance(share),
    () => repeat(12, () => draws.chance(share / 3)).filter(Boolean).length,
  ];
  const [cell, columns] = [draws.pick(laws), Math.round(draws.logBetween(4, 30))];
  return repeat(count, () => Object.fromEntries(repeat(columns, (column) => [`q${column}`, cell()])));
}

function skewedCloud(draws, count) {
  const [columns, sigma] = [Math.round(draws.logBetween(1, 120)), draws.pick([0.25, 0.5, 1, 1, 2])];
  return asMatrix(repeat(count, () => draws.normals(columns).map((value) => Math.exp(sigma * value))));
}

const entries = (role, source, count, load) =>
  repeat(count, (index) => ({
    role,
    source,
    load: () => [load(createDraws(FIRST_SEED + 7919 * index + source.length), index)].flat(),
  }));

function generated(family, index) {
  const { labels, ...data } = generateLabelled(family, FIRST_SEED + index);
  return { data, truths: [labels] };
}

/** @returns {Entry[]} */
export function labelledEntries(tables, role = "table") {
  return tables.flatMap((table) => [
    ...entries(role, table.name, 1, () => ({ data: table.data, truths: [table.truth] })),
    ...entries("variant", table.name, VARIANTS.classes, (draws) => variantOf(draws, table)),
  ]);
}

/** @returns {Entry[]} */
export const drawnEntries = (tables, variants, role = "draws") =>
  tables.flatMap(({ name, data }) =>
    entries(role, name, 1 + variants, (draws, index) => drawsOf(draws, index ? someColumns(draws, data, 0.6) : data)),
  );

/** @returns {Entry[]} */
export function listEntries({ data: folder, more: moreFolder }) {
  const [tables, toSegment, battery] = [readLabelledTables, readTablesToSegment, readBattery].map((read) =>
    read(folder),
  );
  if (!tables || !toSegment || !battery) throw new Error("give --data, with labelled/, tables/ and battery/ in it");
  const more = readMore(moreFolder, "fitted");
  tables.push(...(more?.tables ?? []));
  toSegment.push(...(more?.toSegment ?? []));
  const size = (draws, least, most) => Math.round(draws.logBetween(least, most));
  return [
    ...labelledEntries(tables),
    ...drawnEntries(tables, 0),
    ...drawnEntries(toSegment, VARIANTS.columns, "segments"),
    ...battery.flatMap(({ name, points, truths }) => entries("battery", name, 1, () => ({ data: points, truths }))),
    ...Object.entries(GENERATED).flatMap(([family, count]) =>
      entries("generated", family, count, (_, index) => generated(family, index)),
    ),
    ...entries("generated", "answers", ANSWERS, (_, index) => {
      const { data, labels } = generateAnswers(FIRST_SEED + index);
      return { data, truths: [labels] };
    }),
    ...entries("cloud", "plain", CLOUDS.plain, (draws) => ({ data: plainCloud(draws, size(draws, 6, 1500)) })),
    // Chance gaps are widest among few rows in one or two columns.
    ...entries("cloud", "narrow and plain", CLOUDS.narrow, (draws) => ({
      data: plainCloud(draws, size(draws, 25, 300), 1 + draws.below(2)),
    })),
    ...entries("cloud", "large and plain", CLOUDS.large, (draws) => ({
      data: plainCloud(draws, size(draws, 1500, 20_000)),
    })),
    ...entries("cloud", "varied", CLOUDS.varied, (draws) => ({
      data: asMatrix(oneCloud(draws, size(draws, 1, 30), size(draws, 12, 3000)).rows),
    })),
    ...entries("cloud", "curve", CLOUDS.curves, (_, index) => ({ data: generated("curve", index).data })),
    ...entries("cloud", "idle answers", CLOUDS.answers, (_, index) => ({
      data: generateAnswers(2 * FIRST_SEED + index, true).data,
    })),
    ...entries("cloud", "log-normal", CLOUDS.skewed, (draws) => ({
      data: skewedCloud(draws, size(draws, 25, 3000)),
    })),
    ...entries("cloud", "discrete and plain", CLOUDS.discrete, (draws) => ({
      data: discreteCloud(draws, size(draws, 60, 1500)),
    })),
  ];
}
