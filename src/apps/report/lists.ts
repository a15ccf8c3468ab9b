// A list of rows with their groups, as a page hands it out.

import { freshNames } from "../../formats/writers/added.js";
import { countingEscaper } from "../../formats/writers/formulas.js";
import type { CellValue } from "./payload.js";

/** Without it, Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = "\ufeff";
/** Longer names of groups are cut in the name of a file. */
const LONGEST_PART = 60;

const opensFormula = countingEscaper();

function writeCell(value: CellValue): string {
  if (typeof value !== "string") return `${value ?? ""}`;
  const text = opensFormula(value) ? `'${value}` : value;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The name of a download: that of the data's file, and then what it holds. */
export function downloadName(source: string, part: string, extension: string): string {
  const plain = [...part.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")].slice(0, LONGEST_PART).join("").replace(/^-|-$/g, "");
  return `${source.replace(/(\.\w+)?(\.gz)?$/i, "")}-${plain || "group"}.${extension}`;
}

/** CSV. Each row has its cells, and then those of `added`, whose names give way to any that the data has. */
export function listFile(name: string, columns: { name: string }[], added: string[], rows: CellValue[][]): File {
  const header = [
    ...columns.map((column) => column.name),
    ...freshNames(
      columns,
      added.map((name) => ({ name })),
    ),
  ];
  const lines = [header, ...rows].map((cells) => `${cells.map(writeCell).join()}\n`);
  return new File([BYTE_ORDER_MARK, lines.join("")], name, { type: "text/csv" });
}
