import { Inflate } from "fflate/browser";
import { invalid } from "../../core/input/invalid.js";
import type { PartitaError } from "../../runtime/errors.js";
import { GREATEST_ZIP_RATIO, inMebibytes, LARGEST_UNJUDGED_WORKBOOK, LARGEST_WORKBOOK, tooLarge } from "../limits.js";
import { crc32 } from "./crc32.js";
import { PACKED_PIECE_SIZE } from "./gzip.js";
import { readPieces, sourceOf, viewOf } from "./pieces.js";

/** The files of an archive by name. Each is unpacked, and its sum checked, when it is called for. */
export type Archive = Map<string, () => Uint8Array>;

const LOCAL_SIGNATURE = 0x04034b50;
const END_SIGNATURE = 0x06054b50;
const ENTRY_SIGNATURE = 0x02014b50;
const LOCATOR_64_SIGNATURE = 0x07064b50;
/** Stands for a value that is given in 64 bits elsewhere. */
const WIDE = 0xffffffff;
const STORED = 0;

const damaged = (): PartitaError => invalid("the zip archive is damaged or cut short");

/** Any read outside the archive, or bad deflate data, means the same to the person. */
function orDamaged<Result>(read: () => Result): Result {
  try {
    return read();
  } catch {
    throw damaged();
  }
}

/** Stops at the first byte past `size`, whatever the data would unpack to. */
function inflate(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let filled = 0;
  const inflater = new Inflate((piece) => {
    bytes.set(piece, filled);
    filled += piece.length;
  });
  for (const piece of readPieces(sourceOf(packed), PACKED_PIECE_SIZE)) inflater.push(piece);
  inflater.push(new Uint8Array(0), true);
  return bytes;
}

/** Some programs on Windows part folders by backslashes. */
const decodeName = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).replaceAll("\\", "/");

/**
 * The directory has no checksum, and an entry that it lost or misnamed would pass for a part that was never there. So
 * it is checked against the count at its end, and against the name that stands before each entry's data.
 */
function listEntries(bytes: Uint8Array): { name: string; size: number; unpack(): Uint8Array }[] {
  const view = viewOf(bytes);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => u32(at) + 2 ** 32 * u32(at + 4);
  let end = bytes.length - 22;
  while (u32(end) !== END_SIGNATURE) end--;
  const wideEnd = end >= 20 && u32(end - 20) === LOCATOR_64_SIGNATURE ? u64(end - 12) : undefined;
  let at = wideEnd === undefined ? u32(end + 16) : u64(wideEnd + 48);
  const entries = [];
  for (; u32(at) === ENTRY_SIGNATURE; at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32)) {
    const [method, sum, nameEnd] = [u16(at + 10), u32(at + 16), at + 46 + u16(at + 28)];
    const fields = [u32(at + 24), u32(at + 20), u32(at + 42)];
    let extra = nameEnd;
    while (fields.includes(WIDE) && u16(extra) !== 1) extra += 4 + u16(extra + 2);
    let wideFields = 0;
    const [size, packedSize, header] = fields.map((field) =>
      field === WIDE ? u64(extra + 4 + 8 * wideFields++) : field,
    );
    const name = decodeName(bytes.subarray(at + 46, nameEnd));
    const localName = decodeName(bytes.subarray(header + 30, header + 30 + u16(header + 26)));
    if (u32(header) !== LOCAL_SIGNATURE || localName !== name) throw damaged();
    const unpack = (): Uint8Array => {
      const start = header + 30 + u16(header + 26) + u16(header + 28);
      const packed = bytes.subarray(start, start + packedSize);
      const unpacked = method === STORED ? packed : inflate(packed, size);
      if (unpacked.length !== size || crc32(unpacked) !== sum) throw damaged();
      return unpacked;
    };
    entries.push({ name, size, unpack });
  }
  if (entries.length !== (wideEnd === undefined ? u16(end + 10) : u64(wideEnd + 32))) throw damaged();
  return entries;
}

export function openZip(
  bytes: Uint8Array,
  limit = LARGEST_WORKBOOK,
  remedy = "Save the sheet as CSV",
  ratio = GREATEST_ZIP_RATIO,
): Archive {
  const entries = orDamaged(() => listEntries(bytes));
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  if (total > limit) {
    throw tooLarge(`it unpacks to more than the limit of ${inMebibytes(limit)}. ${remedy}`);
  }
  if (total > Math.max(LARGEST_UNJUDGED_WORKBOOK, ratio * bytes.length)) {
    throw tooLarge(`it unpacks to more than the limit of ${ratio} times its size. ${remedy}`);
  }
  return new Map(entries.map(({ name, unpack }) => [name, () => orDamaged(unpack)]));
}
