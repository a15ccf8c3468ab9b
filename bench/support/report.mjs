// Markdown for standard output. Rows are printed as they are measured, so a long run shows its progress.
import { mean } from "./timing.mjs";

/** Stands for a peer or a data set that this machine lacks, or that the flags left out. */
export const ABSENT = "absent";

/** @param {string} text */
const printParagraph = (text) => console.log(`${text}\n`);

/**
 * @param {string} title
 * @param {string} description
 */
export const printHeading = (title, description) => printParagraph(`## ${title}\n\n${description}`);

/**
 * Prints the table that `fill` makes by calling `addRow` with the cells of each row.
 * @param {string[]} columns
 * @param {(addRow: (...cells: unknown[]) => void) => void | Promise<void>} fill
 */
export async function printTable(columns, fill) {
  const addRow = (...cells) => console.log(`| ${columns.map((_, index) => cells[index] ?? "").join(" | ")} |`);
  addRow(...columns);
  addRow(...columns.map(() => "---"));
  await fill(addRow);
  console.log();
}

/** Missing measurements are `undefined`, and whatever is computed from one is NaN. */
const orAbsent = (format) => (value) => (value === undefined || Number.isNaN(value) ? ABSENT : format(value));
const threeDigits = (value) => (value >= 99.95 ? value.toFixed(0) : value.toPrecision(3));

/** @type {(milliseconds?: number) => string} */
export const time = orAbsent((value) =>
  value < 999.5 ? `${threeDigits(value)} ms` : `${threeDigits(value / 1000)} s`,
);
/** @type {(factor?: number) => string} */
export const ratio = orAbsent((value) => `${threeDigits(value)}×`);
/** @type {(share?: number) => string} */
export const percent = orAbsent((value) => `${value < 0 ? "−" : "+"}${Math.abs(100 * value).toFixed(3)}%`);
/** @type {(value?: number) => string} */
export const objective = orAbsent((value) => value.toPrecision(7));
/** @type {(value?: number) => string} */
export const score = orAbsent((value) => value.toFixed(3));
/** @type {(rows: unknown[][]) => string[]} The mean of each column of scores. */
export const meanScores = (rows) => rows[0].map((_, column) => score(mean(rows.map((row) => Number(row[column])))));
/** @type {(bytes?: number) => string} */
export const megabytes = orAbsent((value) => `${threeDigits(value / 1e6)} MB`);

const verdict = (value, isMet, target, format) =>
  orAbsent(() => `${format(value)} (${target}: ${isMet ? "met" : "**missed**"})`)(value);

/** A figure beside the least that it should be. */
export const atLeast = (value, target, format = ratio) =>
  verdict(value, value >= target, `≥ ${format(target)}`, format);
/** A figure beside the most that it should be. */
export const atMost = (value, target, format = ratio) => verdict(value, value <= target, `≤ ${format(target)}`, format);
