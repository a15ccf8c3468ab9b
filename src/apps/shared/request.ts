// Turns a table and the flags about its columns into what the library's `discover` takes.
// The page and the command share this, so that their groups are the same.

import { badOption } from "../../core/input/invalid.js";
import type { Discovery } from "../../discover/types.js";
import { readMatrix } from "../../formats/frames/cells.js";
import { frameOf, namedSources } from "../../formats/frames/frame-of.js";
import type { ColumnName, SelectOptions, Table } from "../../formats/index.js";
import { findDropped } from "../../formats/tables/choice.js";
import { findColumn, findColumns } from "../../formats/tables/column-names.js";
import { isMatrix } from "../../formats/tables/queries.js";
import type { Wording } from "../../runtime/message.js";
import { asWarnings, keepMessages, messagesOf, option, say } from "../../runtime/message.js";
import { quote } from "../../runtime/phrases.js";
import type { Frame } from "../../tables/frame.js";
import { reasonOf } from "../../tables/prepare/explain.js";
import type { PreparationOptions, Treatment } from "../../tables/types.js";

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
}

/** What the flags say of the columns, each by its index in the table. */
interface Choices {
  asked: number[] | undefined;
  treated: Map<number, Treatment>;
  /** With the reasons. */
  leftOut: Map<number, string>;
}

function readChoices(table: Table, flags: ColumnFlags): Choices {
  const treated = new Map<number, Treatment>();
  for (const [list, treatment] of flags.treat ?? []) {
    for (const column of findColumns(table, list, "treat")) treated.set(column, treatment);
  }
  const leftOut = new Map<number, string>();
  for (const [column, treatment] of treated) if (treatment === "ignore") leftOut.set(column, "dropped");
  for (const column of findDropped(table, flags)) leftOut.set(column, "dropped");
  const named = flags.columns?.flatMap((name) => findColumns(table, name, "columns"));
  const truth = findColumn(table, flags.truth, "truth");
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
    names: columns.map(({ name }, column) => (kept.includes(column) ? name : undefined)),
  };
}

function tableRequest(table: Table, { asked, treated, leftOut }: Choices): Request {
  const names: Request["names"] = [];
  for (const { name, column, width = 1 } of namedSources(table)) {
    for (let place = 0; place < width; place++) names[column + place] = name;
  }
  const byName = <Value>(values: Map<number, Value>): [string, Value][] =>
    [...values].flatMap(([column, value]) => (names[column] === undefined ? [] : [[names[column], value]]));
  const reasons = new Map(byName(leftOut));
  const treat = new Map(byName(treated));
  for (const name of reasons.keys()) treat.set(name, "ignore");
  const columns = asked?.map((column) => {
    if (names[column] === undefined) throw badOption(say`${option("columns")}: column ${column + 1} is empty`);
    return names[column];
  });
  const data = frameOf(table, { isIgnored: (name) => reasons.has(name) });
  return { data, options: { columns, treat: Object.fromEntries(treat) }, reasons, names };
}

export function readRequest(table: Table, flags: ColumnFlags): Request {
  const choices = readChoices(table, flags);
  const request = (isMatrix(table) ? matrixRequest : tableRequest)(table, choices);
  return { ...request, options: { ...request.options, scale: flags.scale } };
}

/** A result with the command's own reasons for the columns that it left out, and the file's places for rows. */
export function inTermsOfFile(found: Discovery, { data, reasons }: Request, rows: Wording): Discovery {
  const preparation = found.preparation.map((entry) => {
    const reason = reasons.get(entry.column) ?? reasonOf(entry).worded(rows);
    return keepMessages({ ...entry, reason: `${reason}` }, [reason]);
  });
  // The library never saw the columns that were taken out of a matrix.
  for (const [column, reason] of data.matrix ? reasons : []) {
    preparation.push({ column, kind: "number", used: false, scaled: false, gaps: 0, filled: 0, reason });
  }
  return {
    ...found,
    preparation,
    warnings: asWarnings(messagesOf(found.warnings).map((warning) => warning.worded(rows))),
  };
}
