// Turns a table and the flags about its columns into what the library's `discover` takes.
// The page and the command share this, so that their groups are the same.

import { badOption } from "../../core/input/invalid.js";
import type { ColumnName, SelectOptions, Table } from "../../formats/index.js";
import { findDropped } from "../../formats/tables/choice.js";
import { findColumn, findColumns } from "../../formats/tables/column-names.js";
import { spaced } from "../../math/sampling.js";
import { runSync } from "../../runtime/job.js";
import type { Frame, FrameColumn } from "../../tables/frame.js";
import { recognize } from "../../tables/recognize.js";
import type { PreparationOptions, Treatment } from "../../tables/types.js";
import { quote } from "../../tables/wording.js";
import { isMatrix, readFrame, readMatrix } from "./frames.js";

export interface ColumnFlags extends Pick<SelectOptions, "columns" | "drop" | "skipColumns" | "truth"> {
  scale?: boolean;
  treat?: [columns: ColumnName, treatment: Treatment][];
}

export interface Request {
  data: Frame;
  options: PreparationOptions;
  /** By name, why the command has left a column out. */
  reasons: Map<string, string>;
  /** By the index of a column of the table: the name by which the library knows it, if it does. */
  names: (string | undefined)[];
  /** The reader's doubts. */
  warnings: string[];
  /** By name, the first cell that is no number, in each column that is mostly numbers. */
  strays?: Map<string, string>;
  /** Puts the file's names for a matrix's columns in a text, since the library counts those from 0. */
  rename?: (text: string) => string;
}

/** What the flags say of the columns, each by its index in the table. */
interface Choices {
  asked: number[] | undefined;
  treated: Map<number, Treatment>;
  /** With the reasons. */
  leftOut: Map<number, string>;
}

/** Enough to tell a column's kind. */
const SAMPLED_ROWS = 4096;

function readChoices(table: Table, flags: ColumnFlags): Choices {
  const treated = new Map<number, Treatment>();
  for (const [list, treatment] of flags.treat ?? []) {
    for (const column of findColumns(table, list, "--treat")) treated.set(column, treatment);
  }
  const leftOut = new Map<number, string>();
  for (const [column, treatment] of treated) if (treatment === "ignore") leftOut.set(column, "dropped");
  for (const column of findDropped(table, flags)) leftOut.set(column, "dropped");
  const named = flags.columns?.flatMap((name) => findColumns(table, name, "--columns"));
  const truth = findColumn(table, flags.truth, "--truth");
  if (truth !== undefined) {
    if (named?.includes(truth))
      throw badOption(`${quote(table.columns[truth].name)} cannot be both used and the truth`);
    leftOut.set(truth, "it holds the true classes");
  }
  const asked = named?.filter((column) => !leftOut.has(column));
  if (asked?.length === 0 || table.columns.every((_, column) => leftOut.has(column))) {
    throw badOption("no column is left to group by");
  }
  return { asked, treated, leftOut };
}

function matrixRequest(table: Table, { asked, treated, leftOut }: Choices): Request {
  const { columns } = table;
  const kept = [...columns.keys()].filter((column) => columns[column].kind !== "empty" && !leftOut.has(column));
  const treat = kept.flatMap((column, place) => (treated.has(column) ? [[place, treated.get(column)]] : []));
  return {
    data: readMatrix(table, kept),
    options: { columns: asked?.map((column) => kept.indexOf(column)), treat: Object.fromEntries(treat) },
    reasons: new Map(
      [...leftOut].flatMap(([column, why]) => (columns[column].kind === "empty" ? [] : [[columns[column].name, why]])),
    ),
    names: columns.map((_, column) => (kept.includes(column) ? `column ${kept.indexOf(column)}` : undefined)),
    warnings: [],
    rename: (text) => text.replace(/\bcolumn (\d+)/g, (whole, place) => columns[kept[place]]?.name ?? whole),
  };
}

/** Whether preparation, left to itself, would put a column in the distance as a number. */
function passesForMeasurement(column: FrameColumn, rowCount: number): boolean {
  const sample = spaced(
    new Int32Array(rowCount).map((_, row) => row),
    SAMPLED_ROWS,
  );
  const { kind, note } = runSync({}, (job) => recognize(job, column, rowCount, sample));
  return kind === "number" && !note;
}

function tableRequest(table: Table, { asked, treated, leftOut }: Choices): Request {
  const warnings: string[] = [];
  const { frame, names } = readFrame(table, warnings);
  const treat = new Map<string, Treatment>();
  const reasons = new Map<string, string>();
  const strays = new Map<string, string>();
  table.columns.forEach(({ kind }, column) => {
    const name = names[column];
    if (name === undefined) return;
    const { texts, firstText } = table.source.statistics[column];
    const isAsked = asked?.includes(column);
    const treatment = treated.get(column);
    if (leftOut.has(column)) reasons.set(name, leftOut.get(column) as string);
    else if (treatment) treat.set(name, treatment);
    else if (kind === "number" && texts > 0) strays.set(name, firstText);
    else if ((kind === "id" || kind === "class") && !isAsked) {
      // A file shows more than its values do, such as an index that pandas wrote under no name.
      const data = frame.columns.find((each) => each.name === name) as FrameColumn;
      if (!passesForMeasurement(data, frame.rowCount)) return;
      if (kind === "class") treat.set(name, "category");
      else reasons.set(name, "it looks like an id or a row number");
    }
  });
  for (const name of reasons.keys()) treat.set(name, "ignore");
  const columns = asked?.map((column) => {
    if (names[column] === undefined) throw badOption(`--columns: column ${column + 1} is empty`);
    return names[column];
  });
  return { data: frame, options: { columns, treat: Object.fromEntries(treat) }, reasons, strays, names, warnings };
}

export function readRequest(table: Table, flags: ColumnFlags): Request {
  const choices = readChoices(table, flags);
  const request = (isMatrix(table) ? matrixRequest : tableRequest)(table, choices);
  return { ...request, options: { ...request.options, scale: flags.scale } };
}
