// SciPy's .npz: a zip archive with one .npy for each array of a sparse matrix, and one that names its format.
import { invalid } from "../../core/input/invalid.js";
import { describe } from "../../runtime/errors.js";
import type { Archive } from "../bytes/zip.js";
import { readNpyValues } from "../grids/npy.js";
import { checkSize, type Entries } from "./entries.js";

export function readNpz(archive: Archive): Entries {
  const bytesOf = (name: string): Uint8Array => {
    const unpack = archive.get(`${name}.npy`);
    if (unpack) return unpack();
    throw invalid(
      `it has no array named ${name}, so scipy.sparse.save_npz did not write it. Save a dense array as .npy`,
    );
  };
  const read = (name: string): Float64Array => readNpyValues(bytesOf(name));
  // The name follows the header's line, in one byte a letter or in four.
  const format = new TextDecoder().decode(bytesOf("format").subarray(10, 1024)).split("\n").pop()?.replaceAll("\0", "");
  if (format !== "csr" && format !== "csc" && format !== "coo") {
    throw invalid(`the matrix must be csr, csc or coo; received ${describe(format)}. Save it after .tocsr()`);
  }
  const shape = Array.from(read("shape").subarray(0, 8));
  const values = read("data");
  checkSize(shape, values.length);
  const checked = (name: string, axis: number, indices = read(name)): Float64Array => {
    if (indices.length !== values.length) {
      throw invalid(`${name} must have an index for each of the ${values.length} values; received ${indices.length}`);
    }
    const entry = indices.findIndex((index) => !(Number.isInteger(index) && index >= 0 && index < shape[axis]));
    if (entry < 0) return indices;
    throw invalid(
      `${name}: entry ${entry} must be a whole number from 0 to ${shape[axis] - 1}; received ${indices[entry]}`,
    );
  };
  if (format === "coo") {
    const both = archive.has("coords.npy") ? read("coords") : undefined;
    const rows = checked("row", 0, both?.subarray(0, values.length));
    return { shape, rows, columns: checked("col", 1, both?.subarray(values.length)), values };
  }
  const axis = format === "csr" ? 0 : 1;
  const indptr = read("indptr");
  const isRising = indptr.every((start, at) => Number.isInteger(start) && (at ? start >= indptr[at - 1] : start === 0));
  if (!isRising || indptr.length !== shape[axis] + 1 || indptr.at(-1) !== values.length) {
    throw invalid(`indptr must be ${shape[axis] + 1} whole numbers that go from 0 to ${values.length} and never fall`);
  }
  const major = new Int32Array(values.length);
  for (let at = 0; at < shape[axis]; at++) major.fill(at, indptr[at], indptr[at + 1]);
  const minor = checked("indices", 1 - axis);
  return { shape, rows: axis ? minor : major, columns: axis ? major : minor, values };
}
