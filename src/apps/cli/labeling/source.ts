// The table that a command works on.

import { nextDataRow } from "../../../formats/tables/layout.js";
import { openTable, type Table } from "../../../formats/tables/table.js";
import { PartitaError } from "../../../runtime/errors.js";
import { readOptionsOf } from "../flags.js";
import { type Input, openInput, within } from "../input.js";
import { printWarning } from "../terminal.js";
import type { LabelingFlags } from "./flags.js";

export interface Source extends Input {
  table: Table;
}

/** `needsK` is whether the command would take k from the file. `opened` is the file, if it is open already. */
export async function openSource(
  path: string | undefined,
  flags: LabelingFlags,
  stream: boolean,
  needsK: boolean,
  opened?: Input,
): Promise<Source> {
  const input = opened ?? (await openInput(path, flags.inputFormat));
  const options = readOptionsOf(flags);
  let table = within(input, () => openTable(input.content, options, stream));
  // A list of numbers that begins 1, 2 also declares one dimension and two clusters, which then nobody asked for.
  if (!needsK && !flags.inputFormat && typeof table.k === "number" && table.columns.length === 1) {
    table = within(input, () => openTable(input.content, { ...options, inputFormat: "csv" }, stream));
    table.warnings.push(
      "the first two lines were read as points; if they declare the dimensions and k, add --input-format points-with-k",
    );
  }
  table.warnings.forEach(printWarning);
  return { ...input, table };
}

/** Where a row of the table, counted from 0, stands in the file. */
function placeOfRow({ source }: Table, row: number): string {
  const cursor = source.grid.open();
  for (let passed = 0; passed <= row; passed++) nextDataRow(cursor, source.layout);
  return cursor.place();
}

/**
 * For an error about prepared rows: gives it the file's name, and the file's line in place of a row counted from 0.
 * The number of a prepared column would mislead, and is taken out.
 */
export function locateInFile(error: unknown, { name, table }: Source): unknown {
  if (!(error instanceof PartitaError)) return error;
  const message = error.message
    .replace(/^data(:| has) /, (_, link) => (link === ":" ? `${name}: ` : `${name} has `))
    .replace(/"(?:[^"\\]|\\.)*"|\brow (\d+)(?:, column \d+)?/g, (whole, row) =>
      row ? placeOfRow(table, Number(row)) : whole,
    );
  return new PartitaError(error.code, message, { cause: error });
}

/**
 * The library counts points and coordinates from 0. This gives one of its errors the file's line and the column's
 * name instead. `rowOf` is a point's row in the table.
 */
export function locate(
  error: unknown,
  { table }: Source,
  columns: string[],
  rowOf: (point: number) => number,
): unknown {
  const [lead, point, coordinate] =
    (error instanceof PartitaError && /^(?:data|batch|weights): row (\d+)(?:, column (\d+))?/.exec(error.message)) ||
    [];
  if (!(error instanceof PartitaError) || lead === undefined) return error;
  const column = lead.startsWith("weights")
    ? ": the weight"
    : coordinate
      ? `, ${JSON.stringify(columns[Number(coordinate)])}`
      : "";
  return new PartitaError(
    error.code,
    placeOfRow(table, rowOf(Number(point))) + column + error.message.slice(lead.length),
    { cause: error },
  );
}
