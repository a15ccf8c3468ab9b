// The stated limits of the readers, and the errors that they raise.

import { PartitaError } from "../runtime/errors.js";
import type { Words } from "../runtime/message.js";
import { remedy, say } from "../runtime/message.js";

const MEBIBYTE = 2 ** 20;

/** One line of text, or one JSON row. */
export const LONGEST_RECORD = 16 * MEBIBYTE;
/** One after another. A spreadsheet may leave a million, and a small gzip file can hold a thousand times that. */
export const MOST_BLANK_LINES = 2_000_000;
export const MOST_COLUMNS = 100_000;
export const DEEPEST_JSON = 32;
/** A gzipped file that is to be held in memory. */
export const LARGEST_UNPACKED = 1024 * MEBIBYTE;
/** An Arrow file is held whole, in one array. */
export const LARGEST_ARROW = 2047 * MEBIBYTE;
/** JSON that holds columns, or rows by name, is held whole as well. */
export const LARGEST_KEYED_JSON = 500 * MEBIBYTE;
/** A workbook, whose parts must each fit in a string. */
export const LARGEST_WORKBOOK = 500 * MEBIBYTE;
/** A workbook of more than this may be at most so many times its file. Real sheets reach 30, and a bomb 1,000. */
export const LARGEST_UNJUDGED_WORKBOOK = 32 * MEBIBYTE;
export const GREATEST_ZIP_RATIO = 300;
/** What one column of a Parquet row group, or a whole Arrow file, unpacks to. */
export const LARGEST_UNPACKED_COLUMNS = 2048 * MEBIBYTE;
/** A row group or a record batch is decoded into plain arrays. This is the most that pyarrow has put in one. */
export const MOST_BATCH_ROWS = 2 ** 26;
/** As f64 these fill 3.2 of the 4.3 GB that WebAssembly can address. */
export const MOST_VALUES = 400_000_000;

export const STREAM_HINT = remedy("stream", say`. The command "partita cluster --stream" takes it in passes`);

export const inMebibytes = (bytes: number): string => `${bytes / MEBIBYTE} MiB`;

export const tooLarge = (message: Words): PartitaError => new PartitaError("TOO_LARGE", message);

export const tooManyColumns = (place: string): PartitaError =>
  tooLarge(`${place} is past the limit of ${MOST_COLUMNS} columns`);

/** Refuses more numbers than WebAssembly memory can hold. */
export function checkValueCount(count: number, advice?: string): void {
  if (count <= MOST_VALUES) return;
  const limit = `the limit of ${MOST_VALUES / 1e6} million that WebAssembly memory holds`;
  throw tooLarge(
    say`about ${Math.ceil(count / 1e6)} million numbers are past ${limit}${advice ? `. ${advice}` : STREAM_HINT}`,
  );
}
