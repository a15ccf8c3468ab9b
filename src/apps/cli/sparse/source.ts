// A sparse matrix as the input of a command.

import { badOption } from "../../../core/input/invalid.js";
import type { SparseMatrix } from "../../../core/input/sparse.js";
import { openTable } from "../../../formats/read-table.js";
import { readSparse } from "../../../formats/sparse/read.js";
import type { Table } from "../../../formats/tables/table.js";
import { restate } from "../../../runtime/errors.js";
import { flagOf } from "../../../runtime/flag-wording.js";
import type { Wording } from "../../../runtime/message.js";
import { cellOf } from "../../../runtime/message.js";
import { counted } from "../../../runtime/phrases.js";
import { type Input, within } from "../input.js";
import type { LabelingFlags } from "../labeling/flags.js";
import { printEntry } from "../labeling/summary.js";
import { checkFiles, outputFile } from "../paths.js";

export interface SparseSource {
  points: SparseMatrix;
  /** The rows' numbers, from 1: what the labels are written beside. */
  table: Table;
}

/** Reads the matrix, once it is known that the command has no flags but those of output and the `allowed` ones. */
export function openSparse(
  input: Input,
  path: string | undefined,
  flags: LabelingFlags,
  allowed: string[],
): SparseSource {
  const isAllowed = (name: string): boolean => ["output", "format", ...allowed].includes(name);
  const [stray] = Object.entries(flags).find(([name, value]) => value !== undefined && !isAllowed(name)) ?? [];
  if (stray) throw badOption(`${flagOf(stray)} does not go with a sparse matrix`);
  if (flags.format === "groups") throw badOption("--format groups does not go with a sparse matrix");
  checkFiles(outputFile(flags.output), { "the input": path ?? "-" });
  const points = within(input, () => readSparse(input.content));
  const numbers = new Int32Array(points.shape[0]).map((_, row) => row + 1);
  return {
    points,
    table: openTable(`row\n${numbers.join("\n")}\n`, { inputFormat: "csv", header: true, separator: "," }, true),
  };
}

/** The library counts rows and columns from 0, and the command from 1. */
export function locateSparse(error: unknown, { name }: Input): unknown {
  const cell: Wording["cell"] = ({ of, row, column }) =>
    of === "data" ? `${cellOf(name, row + 1, column === undefined ? undefined : column + 1)}` : undefined;
  return restate(error, (message) => message.worded({ cell }));
}

export function printSparseInput({ name }: Input, { shape, data }: SparseMatrix): void {
  const size = `${counted(shape[0], "row")} of ${counted(shape[1], "column")}`;
  printEntry("Input", `${name}: ${size}, sparse, with ${counted(data.length, "stored value")}`);
}
