import { invalid } from "../../core/input/invalid.js";
import type { SparseMatrix } from "../../core/input/sparse.js";
import { tooLarge } from "../limits.js";

/** A sparse matrix as a list of entries in any order. Rows and columns count from 0. */
export interface Entries {
  shape: number[];
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: ArrayLike<number>;
}

/** A file declares these in a few bytes, and each row and column then takes some tens of bytes of memory. */
const LONGEST_AXIS = 50_000_000;
/** At 16 bytes each, these fill half of what WebAssembly can address. */
const MOST_ENTRIES = 130_000_000;

export function checkSize(shape: number[], entryCount: number): void {
  if (shape.length !== 2 || !shape.every((axis) => Number.isInteger(axis) && axis > 0)) {
    throw invalid(`the matrix must have some rows and columns; received the shape (${shape.slice(0, 8).join(", ")})`);
  }
  if (Math.max(...shape) > LONGEST_AXIS) {
    throw tooLarge(`a shape of ${shape.join("×")} is past the limit of ${LONGEST_AXIS / 1e6} million rows or columns`);
  }
  if (entryCount > MOST_ENTRIES) {
    throw tooLarge(`${entryCount} entries are past the limit of ${MOST_ENTRIES / 1e6} million`);
  }
}

/** Sorts entries by row, by counting. Their rows must lie within the shape. */
export function compressRows({ shape, rows, columns, values }: Entries): SparseMatrix {
  const indptr = new Int32Array(shape[0] + 1);
  for (let entry = 0; entry < rows.length; entry++) indptr[rows[entry] + 1]++;
  for (let row = 0; row < shape[0]; row++) indptr[row + 1] += indptr[row];
  const next = indptr.slice();
  const indices = new Int32Array(rows.length);
  const data = new Float64Array(rows.length);
  for (let entry = 0; entry < rows.length; entry++) {
    const place = next[rows[entry]]++;
    indices[place] = columns[entry];
    data[place] = values[entry];
  }
  return { shape, data, indices, indptr };
}
