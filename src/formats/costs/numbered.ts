// Rows and columns of a cost matrix may be named by numbers, which then look like costs.

import { invalid } from "../../core/input/invalid.js";
import type { Words } from "../../runtime/message.js";
import { say, setting } from "../../runtime/message.js";
import { CORNER } from "../tables/header.js";
import { isRun, type SampleRow } from "../tables/sample.js";

/** Fewer numbers than this count up by chance too often. */
const SHORTEST_COUNT = 3;

const isWhole = (text: string): boolean => /^\d+$/.test(text);

const areIds = (texts: string[]): boolean =>
  texts.length > 1 && texts.every(isWhole) && new Set(texts).size === texts.length;

const counts = (texts: string[]): boolean => areIds(texts) && /^[01]$/.test(texts[0]) && isRun(texts.map(Number));

const cellsOf = (rows: SampleRow[], column: number): string[] => rows.map(({ cells }) => cells[column] ?? "");

/**
 * Whether a first row of numbers names the columns. `corner` is the first column, and `named` is whether it holds
 * words. Any doubt goes into `warnings`.
 */
export function numbersNameColumns(
  [top, ...rows]: SampleRow[],
  corner: number,
  named: boolean,
  warnings: Words[],
): boolean {
  const names = top.cells.slice(corner + 1, top.filled);
  const side = cellsOf(rows, corner);
  const isEmpty = top.cells[corner] === "";
  if (named && isEmpty) return true;
  // pandas writes a matrix with both edges counting round an empty corner.
  if (named ? areIds(names) && CORNER.test(top.cells[corner]) : isEmpty && counts(names) && counts(side)) {
    const edges = named ? "row was" : "row and column were";
    warnings.push(say`the first ${edges} read as names; if they are costs, add ${setting("header", false)}`);
    return true;
  }
  const whole = named ? names : top.cells.slice(corner, top.filled);
  if (
    (counts(whole) && whole.length >= SHORTEST_COUNT && rows.length === whole.length) ||
    (isEmpty && areIds(names) && areIds(side))
  ) {
    warnings.push(say`${top.place} was read as costs; if it names the columns, add ${setting("header", true)}`);
  }
  return false;
}

/** Whether a first column of numbers, under a `name` in the header, names the rows. */
export function numbersNameRows(name: string, rows: SampleRow[], corner: number, warnings: Words[]): boolean {
  const side = cellsOf(rows, corner);
  if (!areIds(side)) return false;
  if (CORNER.test(name)) {
    warnings.push(`column ${corner + 1} was read as the rows' names, since it is headed ${JSON.stringify(name)}`);
    return true;
  }
  if (counts(side) && side.length === rows[0].filled - corner - 1) {
    warnings.push(`column ${corner + 1} was read as costs; if it names the rows, empty its cell in the header`);
  }
  return false;
}

/** A list of pairs, each with its cost, would pass for a narrow matrix. */
export function checkPairList(rows: SampleRow[], corner: number, worded: number[], warnings: Words[]): void {
  const ends = [corner, corner + 1].map((column) => cellsOf(rows, column));
  const pairs = new Set(ends[0].map((first, row) => `${first}\n${ends[1][row]}`));
  const isList =
    rows.length > 3 &&
    rows.every(({ filled }) => filled === corner + 3) &&
    pairs.size === rows.length &&
    ends.every((texts) => new Set(texts).size < rows.length);
  if (!isList) return;
  const remedy = "Lay it out as a matrix, or as a payoff graph under a line with the number of bidders";
  if (worded.length === 2) throw invalid(`this is a list of pairs, in which a row's name repeats. ${remedy}`);
  if (ends.flat().every((text) => isWhole(text) && Number(text) <= rows.length)) {
    warnings.push(`this was read as a matrix of 3 columns, but may be a list of pairs. ${remedy}`);
  }
}
