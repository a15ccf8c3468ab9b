// Small files that stand for huge ones. The command must refuse each without holding what it stands for.
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { CompressionType, setCompressionCodec, tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { Struct } from "../../../src/formats/columnar/thrift.js";
import { npy, odsParts, workbookParts, zipParts } from "../../formats/support.js";
import { partita } from "../../support/cli.js";

const MEBIBYTE = 2 ** 20;
/** The most that the whole process may hold. Node and the command take about 80 MiB before they read a byte. */
const CAP = 512 * MEBIBYTE;
const TELL_PEAK = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
const env = { ...process.env, NODE_OPTIONS: `--max-old-space-size=${CAP / MEBIBYTE} --import=${TELL_PEAK}` };

/** Some text, and then this many mebibytes of a repeated one, as members of one gzip file. */
const gzipped = (opening, repeated, mebibytes) =>
  Buffer.concat([gzipSync(opening), ...new Array(mebibytes).fill(gzipSync(Buffer.alloc(MEBIBYTE, repeated)))]);

const workbookWith = (rows, text = "a") =>
  zipParts({
    ...workbookParts({ Data: [[text]] }),
    "xl/worksheets/0.xml": `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
  });

/** A zstd frame of 4 GiB of zeros, in blocks of 128 KiB. */
const ZSTD_BOMB = Buffer.from(`28b52ffd0038${"02001000".repeat(2 ** 15)}03001000`, "hex");
const brotliBomb = () => brotliCompressSync(Buffer.alloc(CAP), { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } });

const parquetWith = (codec, page) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: [{ name: "x", data: [1.5, 2.5] }],
      codec,
      compressors: { [codec]: (bytes) => page ?? bytes },
    }),
  );

/** The numbers are those of `row_groups` and `num_rows` in parquet.thrift. */
function parquetOfRows(count) {
  const file = parquetWith("UNCOMPRESSED");
  const start = file.length - 8 - file.readUInt32LE(file.length - 8);
  const footer = new Struct(file.subarray(start));
  const [group] = footer.list(4);
  group.setInteger(3, count);
  footer.setList(4, [group]);
  const bytes = footer.encode();
  return Buffer.concat([
    file.subarray(0, start),
    bytes,
    Buffer.from(Uint32Array.of(bytes.length).buffer),
    file.subarray(-4),
  ]);
}

/** Each of three columns holds the bomb, after the size that it is said to have. */
function arrowWith(size) {
  setCompressionCodec(CompressionType.ZSTD, { encode: () => ZSTD_BOMB });
  const column = new Float64Array(ZSTD_BOMB.length);
  const table = tableFromArrays({ x: column, y: column, z: column });
  const file = Buffer.from(tableToIPC(table, { codec: CompressionType.ZSTD }));
  for (let at = file.indexOf(ZSTD_BOMB); size && at >= 0; at = file.indexOf(ZSTD_BOMB, at + ZSTD_BOMB.length)) {
    file.writeBigInt64LE(size, at - 8);
  }
  return file;
}

test.each([
  ["gzipped rows", () => gzipped("x,y\n", "1,2\n", 4000), /limit of 1024 MiB/],
  ["one gzipped line", () => gzipped("x\n", "1", 900), /16 MiB/],
  ["gzipped blank lines", () => gzipped("x\n1\n", "\n", 900), /blank lines/],
  ["a gzipped JSON string", () => gzipped('[{"x":"', "a", 900), /16 MiB/],
  ["gzipped JSON by column", () => gzipped('{"x":{"0":1},', " ", 900), /limit/],
  ["gzipped brackets", () => gzipped("[", "[", 900), /32/],
  ["a gzipped workbook", () => gzipped("PK\x03\x04", "\0", 900), /limit of 500 MiB/],
  ["a gzipped Arrow file", () => gzipped("ARROW1\0\0", "\0", 4000), /limit/],
  [
    "a gzipped array",
    () => gzipped(npy(new Uint8Array(), "900000000, 1", { type: "|u1" }), "\x01", 900),
    /400 million/,
  ],
  [
    "a gzipped Matrix Market file",
    () => gzipped("%%MatrixMarket matrix array real general\n", "\r", 4000),
    /blank lines/,
  ],
  ["a million columns", () => "1,".repeat(1e6), /100000 columns/],
  ["a workbook of empty rows", () => workbookWith("<row/>".repeat(7e6)), /300 times its size/],
  [
    "a workbook with cells far to the right",
    () => workbookWith('<row><c r="XFD1"><v>1</v></c></row>'.repeat(1e5)),
    /25 million cells/,
  ],
  [
    "a workbook that shares one long text",
    () => workbookWith('<row><c t="s"><v>0</v></c></row>'.repeat(1e5), "a".repeat(1e6)),
    /MiB of text/,
  ],
  ["a workbook nested without end", () => workbookWith("<a>".repeat(1e6)), /256 levels/],
  [
    "a repeated ods row",
    () =>
      zipParts(
        odsParts(
          '<t:table-row t:number-rows-repeated="1000000"><t:table-cell o:value="1" t:number-columns-repeated="999"/></t:table-row>',
        ),
      ),
    /25 million cells/,
  ],
  ["a Parquet page in gzip", () => parquetWith("GZIP", gzipped("", "\0", 2000)), /damaged/],
  ["a Parquet page in zstd", () => parquetWith("ZSTD", ZSTD_BOMB), /declared size/],
  ["a Parquet page in Brotli", () => parquetWith("BROTLI", brotliBomb()), /declared size/],
  [
    "a Parquet row group of two billion rows",
    () => parquetOfRows(2_000_000_000n),
    /row group or batch is past the limit/,
  ],
  ["an Arrow buffer that hides its size", () => arrowWith(), /declared size/],
  ["Arrow buffers that are too large together", () => arrowWith(2n ** 30n), /limit of 2048 MiB/],
])("%s", (_, make, message) => {
  const { status, stdout, stderr } = partita("cluster", { input: make(), env });
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(1024 * Number(stdout)).toBeLessThan(CAP);
});
