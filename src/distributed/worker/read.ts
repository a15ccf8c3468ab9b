// A shard's file as blocks of rows, so that it need never be held whole.

import { setImmediate as nextTurn } from "node:timers/promises";
import { invalid } from "../../core/input/invalid.js";
import type { MatrixSource } from "../../core/input/matrix.js";
import { MOST_COLUMNS } from "../../formats/limits.js";
import { loadFormatOf } from "../../formats/open.js";
import { openTable } from "../../formats/read-table.js";
import { readBatches } from "../../formats/tables/batches.js";
import { chooseColumns } from "../../formats/tables/choice.js";
import { hasHeader } from "../../formats/tables/queries.js";
import { inFlags } from "../../runtime/flag-wording.js";
import { messagesOf } from "../../runtime/message.js";
import type { Summary } from "../protocol.js";
import type { Reading } from "../types.js";
import type { ShardFile } from "./root.js";

/** A block of this many values takes about 90 MB with its bounds, and a pass over it long outlasts its overhead. */
const BLOCK_VALUES = 2 ** 23;
/** A block has its own centres and sums, as large as three rows a centre, so it grows with k to dwarf them. */
const ROWS_PER_CENTRE = 8;
/** At up to 15 bytes a value, a block fits in the gigabyte of WebAssembly memory that no budget may claim. */
const MOST_BLOCK_VALUES = 2 ** 26;
/** A table is parsed, or an array converted, this many values at a time: some milliseconds. */
const BATCH_VALUES = 2 ** 17;
/** No reader is slower than a megabyte a second, even of a packed file. */
const SLOWEST_BYTES_PER_MILLISECOND = 1000;

/** Runs work that holds the event loop for up to so many milliseconds, having warned the coordinators of it. */
export type Blocking = <Result>(milliseconds: number, work: () => Result) => Promise<Result>;

export interface ShardReader extends Pick<Summary, "rows" | "columns" | "isNamed" | "warnings"> {
  /** Each block must be copied, if at all, before the next is asked for. */
  blocks(blockRows: number): Iterable<MatrixSource> | AsyncIterable<MatrixSource>;
}

/** Blocks depend on the shape alone, never on a worker's memory, so that sums over them do not either. */
export function blockRowsFor(columns: number, k: number): number {
  const values = Math.min(Math.max(BLOCK_VALUES, ROWS_PER_CENTRE * k * columns), MOST_BLOCK_VALUES);
  // In few dimensions the labels and bounds outweigh the values.
  return Math.ceil(values / Math.max(columns, 8));
}

const ARRAY_TYPES = { "<f4": Float32Array, "<f8": Float64Array, "|u1": Uint8Array, "|i1": Int8Array };
const PLAIN_ARRAY =
  /^\x93NUMPY.\0..\{'descr': '(<f[48]|\|[ui]1)', 'fortran_order': False, 'shape': \(([1-9]\d*), ([1-9]\d*)\)/s;

/** A .npy file whose bytes are a typed array's goes straight into the kernels' memory, with no pass over its cells. */
function openPlainArray(file: ShardFile): ShardReader | undefined {
  const head = Buffer.from(file.read(0, Math.min(file.size, 256)));
  const [, type, ...shape] = PLAIN_ARRAY.exec(head.toString("latin1")) ?? [];
  if (!type) return undefined;
  const [rows, columns] = shape.map(Number);
  const Values = ARRAY_TYPES[type as keyof typeof ARRAY_TYPES];
  const rowBytes = columns * Values.BYTES_PER_ELEMENT;
  const dataStart = 10 + head.readUint16LE(8);
  const wholeRows = Math.max(0, Math.floor((file.size - dataStart) / rowBytes));
  if (wholeRows < rows) throw invalid(`the array of ${rows}×${columns} values is cut short at row ${wholeRows + 1}`);
  if (columns > MOST_COLUMNS) return undefined;

  function copyFrom(start: number, target: Float32Array | Float64Array): void {
    if (target.constructor === Values) {
      file.fill(target, start);
      return;
    }
    const batch = new Values(BATCH_VALUES);
    for (let at = 0; at < target.length; at += BATCH_VALUES) {
      const values = batch.subarray(0, target.length - at);
      file.fill(values, start + at * Values.BYTES_PER_ELEMENT);
      target.set(values, at);
    }
  }
  return {
    rows,
    columns: Array.from({ length: columns }, (_, column) => `column ${column + 1}`),
    isNamed: false,
    warnings: [],
    *blocks(blockRows) {
      for (let first = 0; first < rows; first += blockRows) {
        const copyTo: MatrixSource["copyTo"] = (target) => copyFrom(dataStart + first * rowBytes, target);
        yield { name: "data", rows: Math.min(blockRows, rows - first), columns, single: type !== "<f8", copyTo };
      }
    },
  };
}

function isSingle(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (Math.fround(values[at]) !== values[at]) return false;
  return true;
}

function openAnyTable(file: ShardFile, { columns, drop, skipColumns, ...options }: Reading): ShardReader {
  const table = openTable(file, options, true);
  const choice = chooseColumns("distributedKMeans", table, { columns, drop, skipColumns });
  const width = choice.names.length;
  return {
    rows: table.rowCount,
    columns: choice.names,
    isNamed: hasHeader(table),
    warnings: [...messagesOf(table.warnings), ...choice.warnings].map(inFlags),
    async *blocks(blockRows) {
      const block = new Float64Array(Math.min(blockRows, table.rowCount) * width);
      let [filled, left] = [0, table.rowCount * width];
      for (let { data } of readBatches(table, choice, Math.ceil(BATCH_VALUES / width))) {
        while (data.length > 0) {
          const taken = Math.min(data.length, block.length - filled);
          block.set(data.subarray(0, taken), filled);
          [data, filled, left] = [data.subarray(taken), filled + taken, left - taken];
          if (filled < block.length && left > 0) continue;
          const values = block.subarray(0, filled);
          const copyTo: MatrixSource["copyTo"] = (target) => target.set(values);
          yield { name: "data", rows: filled / width, columns: width, single: isSingle(values), copyTo };
          filled = 0;
        }
        await nextTurn();
      }
    },
  };
}

export async function openShard(file: ShardFile, reading: Reading, blocking: Blocking): Promise<ShardReader> {
  const array = Object.keys(reading).length === 0 ? openPlainArray(file) : undefined;
  if (array) return array;
  await loadFormatOf(file, reading.inputFormat);
  // The first pass over a table, which finds its layout, cannot pause.
  return blocking(file.size / SLOWEST_BYTES_PER_MILLISECOND, () => openAnyTable(file, reading));
}
