// The cells that the page shows: which columns, and each value as a number or a short text.

import { spaced } from "../../math/sampling.js";
import { shorten } from "../../plot/text.js";
import type { Job, Steps } from "../../runtime/job.js";
import { formatClock } from "../../tables/cells/dates.js";
import { forEach, TEXT_COST } from "../../tables/convert.js";
import { findSeries } from "../../tables/prepare/select.js";
import type { Column } from "../../tables/recognize/recognize.js";
import type { Level } from "./levels.js";
import type { Cells } from "./payload.js";
import { formatTime } from "./scale.js";
import type { Subject } from "./subject.js";

/** More would not fit beside the pointer. */
const MOST_COLUMNS = 14;
/** The letters of all cells together, which take about two thirds as many bytes in the file. */
const MOST_LETTERS = 6_000_000;
/** No one column may take more than this share of them. */
const LARGEST_SHARE = 0.5;
const LONGEST_CELL = 200;

export function cellOf({ data, kind }: Column, row: number, letters = LONGEST_CELL): Cells["values"][number] {
  if (data.type === "text") return data.codes[row] < 0 ? null : shorten(data.dictionary[data.codes[row]], letters);
  const value = data.values[row];
  if (Number.isNaN(value)) return null;
  if (data.type === "boolean") return value ? "true" : "false";
  if (data.type === "date") return formatTime(value, 0);
  if (kind === "time") return formatClock(value);
  if (kind === "identifier") return `${value}`;
  // A number that was typed keeps its digits. One that was computed has more than anybody reads.
  return Number.isInteger(value) || Number(value.toPrecision(12)) === value ? value : Number(value.toPrecision(6));
}

/** The columns worth showing, the most wanted first: a name for the row, its text, and what tells the groups apart. */
export function rankColumns({ columns, preparation }: Subject, levels: Level[]): Column[] {
  const scores = new Map(preparation.map(({ column, used }) => [column, +used / 2]));
  for (const { profiles } of levels) {
    for (const { column, effect } of profiles.flatMap(({ traits }) => traits)) {
      scores.set(column, (scores.get(column) ?? 0) + effect / profiles.length / levels.length);
    }
  }
  const told = new Set(
    levels.flatMap(({ profiles }) => profiles.flatMap(({ traits }) => traits.map(({ column }) => column))),
  );
  const series = findSeries(columns);
  const isPlace = (column: Column): boolean => series.has(column) || (column.kind === "constant" && series.size > 0);
  const shown = columns.filter(
    (column) =>
      column.data.type !== "vector" &&
      column.treatment !== "ignore" &&
      column.role !== "output" &&
      (told.has(column.name) || !isPlace(column)),
  );
  const first = ["identifier", "text"].flatMap((wanted) => shown.find(({ kind }) => kind === wanted) ?? []);
  const scoreOf = ({ name, kind }: Column): number => (kind === "constant" ? -1 : (scores.get(name) ?? 0));
  return [...new Set([...first, ...shown.sort((one, other) => scoreOf(other) - scoreOf(one))])];
}

/** The cells of the drawn rows, for as many ranked columns as the file has room for, in the table's order. */
export function* collectCells(job: Job, { columns }: Subject, ranked: Column[], rows: Int32Array): Steps<Cells[]> {
  const letters = Math.min(LONGEST_CELL, Math.floor((LARGEST_SHARE * MOST_LETTERS) / rows.length));
  const some = spaced(rows, 256);
  let room = MOST_LETTERS / rows.length;
  const kept = ranked.slice(0, MOST_COLUMNS).filter((column) => {
    room -= some.reduce((sum, row) => sum + `${cellOf(column, row, letters)},`.length, 0) / some.length;
    return room >= 0;
  });
  const cells: Cells[] = [];
  for (const column of columns.filter((each) => kept.includes(each))) {
    const values: Cells["values"] = [];
    yield* forEach(job, rows.length, TEXT_COST, (point) => values.push(cellOf(column, rows[point], letters)));
    cells.push({ name: shorten(column.name, LONGEST_CELL), values });
  }
  return cells;
}
