// Unpacks the pages of a column chunk and checks their counts. The library trusts those, so one wrong bit in the
// length of a run would have it fill billions of values.
import type { ColumnMetaData, Compressors, SchemaTree } from "hyparquet";
import { gunzip } from "../bytes/gzip.js";
import { joinPieces, sourceOf, viewOf } from "../bytes/pieces.js";
import {
  decompressPage,
  getMaxDefinitionLevel,
  getMaxRepetitionLevel,
  parquetHeader,
  readVarInt,
} from "./adapters/hyparquet.js";
import { decompressLz4 } from "./adapters/hyparquet-compressors.js";
import { unpackBrotli, unpackZstd } from "./codecs.js";
import { unpackLz4Block } from "./lz4.js";
import { checkUnpackedSize } from "./record-batches.js";

type PageHeader = ReturnType<typeof parquetHeader>;

/** Snappy is built in. */
const DECODERS: Compressors = {
  GZIP: (packed, size) => joinPieces(gunzip(sourceOf(packed), Infinity), size + 1),
  ZSTD: unpackZstd,
  BROTLI: unpackBrotli,
  LZ4: decompressLz4,
  LZ4_RAW: unpackLz4Block,
};
/** Writers pad the last run, DuckDB to 256 values. */
const MOST_PADDING = 1024;

/** For `count` values of `bits` bits each, in Parquet's mix of repeated and bit-packed runs. */
function checkRuns(bytes: Uint8Array, bits: number, count: number): void {
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let seen = 0; seen < count && reader.offset < bytes.length; ) {
    const header = readVarInt(reader);
    const [isPacked, length] = [header & 1, header >>> 1];
    seen += isPacked ? 8 * length : length;
    if (seen > count + MOST_PADDING) throw new Error("a run is longer than its page");
    reader.offset += isPacked ? bits * length : Math.ceil(bits / 8);
  }
}

/** Checks the repetition and definition levels, and returns where they end. In version 1 each follows its own length. */
function checkLevels(page: Uint8Array, path: SchemaTree[], count: number, lengths?: number[]): number {
  let at = 0;
  [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].forEach((greatest, index) => {
    if (greatest === 0 && !lengths) return;
    const length = lengths?.[index] ?? viewOf(page).getUint32(at, true);
    if (!lengths) at += 4;
    checkRuns(page.subarray(at, at + length), 32 - Math.clz32(greatest), count);
    at += length;
  });
  return at;
}

/** The pages of a chunk, which may hold `total` values and unpack to a bounded size. */
function listPages(bytes: Uint8Array, total: number): { header: PageHeader; body: Uint8Array }[] {
  const pages = [];
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let left = total, size = 0; left > 0; ) {
    const header = parquetHeader(reader);
    const body = bytes.subarray(reader.offset, reader.offset + header.compressed_page_size);
    const count = (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0;
    reader.offset += body.length;
    left -= count;
    // A dictionary's values take at least a bit each.
    const isSound = count >= 0 && (header.dictionary_page_header?.num_values ?? 0) / 8 <= header.uncompressed_page_size;
    if (!isSound || left < 0 || body.length !== header.compressed_page_size) throw new Error("a page is out of range");
    size += header.uncompressed_page_size;
    checkUnpackedSize(size, "a column of a row group", "Save the file with smaller row groups");
    pages.push({ header, body });
  }
  return pages;
}

/** Returns a decoder for the library, which hands it the pages that were unpacked here. */
export function checkPages(
  bytes: Uint8Array,
  { codec, num_values: total }: ColumnMetaData,
  path: SchemaTree[],
): Compressors {
  const unpacked = new Map<number, Uint8Array>();
  const unpack = (packed: Uint8Array, size: number): Uint8Array => {
    const page = size === 0 ? new Uint8Array(0) : decompressPage(packed, size, codec, DECODERS);
    unpacked.set(packed.byteOffset, page);
    return page;
  };
  for (const { header, body } of listPages(bytes, Number(total))) {
    const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
    const { num_values: count = 0, encoding = "" } = first ?? second ?? {};
    let values: Uint8Array;
    if (second) {
      const start = checkLevels(body, path, count, [
        second.repetition_levels_byte_length,
        second.definition_levels_byte_length,
      ]);
      values = second.is_compressed ? unpack(body.subarray(start), size - start) : body.subarray(start);
    } else {
      const page = unpack(body, size);
      values = page.subarray(first ? checkLevels(page, path, count) : 0);
    }
    if (encoding.endsWith("DICTIONARY")) checkRuns(values.subarray(1), values[0], count);
    if (encoding === "RLE") checkRuns(values.subarray(4), 1, count);
  }
  return { [codec]: (packed: Uint8Array) => unpacked.get(packed.byteOffset) };
}
