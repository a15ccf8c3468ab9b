// The files that the page reads, and those that it writes of them.

import { type ReadOptions, readRows, readTable, type Table } from "../../../formats/index.js";
import { loadFormatOf } from "../../../formats/open.js";
import type { AddedColumn, AddedSheet } from "../../../formats/writers/added.js";
import { writeColumns } from "../../../formats/writers/write.js";
import type { Frame } from "../../../tables/frame.js";
import { downloadName, listFile } from "../../report/lists.js";
import { sumUpLines } from "../../shared/totals.js";
import { writeSample } from "../samples.js";
import type { Source } from "../settings.js";

/** The rows to group: those of a file, or their totals, whose `cells` are then known. */
export interface Opened {
  name: string;
  table: Table;
  cells?: Frame;
}

/** A file in one of these comes back in it, and any other as CSV. */
const KEPT_FORMATS = ["xlsx", "parquet", "arrow"] as const;

/** `file` may be the name of a sample. */
export async function readFile(file: File | string, options: ReadOptions = {}): Promise<Opened> {
  const content = typeof file === "string" ? writeSample(file) : await file.arrayBuffer();
  await loadFormatOf(content, options.inputFormat);
  return { name: typeof file === "string" ? file : file.name, table: readTable(content, options) };
}

export function sumUp(lines: Opened, { by, asOf }: Source): Opened {
  if (by === undefined) return lines;
  const [{ table, frame }] = sumUpLines(lines.table, {}, by, asOf);
  return { name: lines.name, table, cells: frame };
}

/** The whole file, with more columns. */
export function writeLabelled({ name, table }: Opened, added: AddedColumn[], sheets?: AddedSheet[]): File {
  const format = KEPT_FORMATS.find((kept) => kept === table.format) ?? "csv";
  return new File(
    [...writeColumns(table, added, { format, sheets })] as BlobPart[],
    downloadName(name, "labelled", format),
  );
}

/** The rows that have one label. */
export function writeGroup({ table }: Opened, labels: ArrayLike<number>, group: number, name: string): File {
  const rows = readRows(table).flatMap((cells, row) =>
    labels[row] === group ? [[...cells, group, name, row + 1]] : [],
  );
  return listFile(name, table.columns, ["label", "group", "row"], rows);
}
