import type { SparseMatrix } from "../../core/input/sparse.js";
import { openText } from "../bytes/encoding.js";
import { joinPieces } from "../bytes/pieces.js";
import { openZip } from "../bytes/zip.js";
import { LARGEST_UNPACKED } from "../limits.js";
import { holdWhole, openPieces } from "../open.js";
import type { FileContent } from "../options.js";
import { compressRows } from "./entries.js";
import { readMatrixMarket } from "./matrix-market.js";
import { readNpz } from "./npz.js";
import { recognizeSparse } from "./signatures.js";

const REMEDY = "Save it as Matrix Market";

/** Reads a Matrix Market or SciPy .npz file, plain or gzipped. */
export function readSparse(content: FileContent): SparseMatrix {
  const pieces = openPieces(content, Infinity);
  const head = joinPieces(pieces(), 1024);
  if (recognizeSparse(head) !== ".npz") return compressRows(readMatrixMarket(openText(pieces, head).pieces()));
  const bytes = holdWhole(pieces, LARGEST_UNPACKED, "the archive", REMEDY);
  // The values of a matrix of ones pack as tightly as a bomb, so no ratio is refused.
  return compressRows(readNpz(openZip(bytes, LARGEST_UNPACKED, REMEDY, Infinity)));
}
