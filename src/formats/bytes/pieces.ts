import { invalid } from "../../core/input/invalid.js";
import { describe } from "../../runtime/errors.js";
import type { ByteSource, FileContent } from "../options.js";

/** A file's bytes from its start, afresh at each call. */
export type Pieces = () => Iterable<Uint8Array>;

const PIECE_SIZE = 2 ** 18;

export const toUtf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Unlike `instanceof`, it holds for a buffer from another realm. */
const isBuffer = (value: unknown): value is ArrayBuffer =>
  /^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(value));

/** The same bytes as an array of this realm, which is all that the libraries for some formats take. */
function bytesOf(view: ArrayBufferView): Uint8Array {
  if (!ArrayBuffer.isView(view)) throw invalid(`content.read must return bytes; received ${describe(view)}`);
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

export function sourceOf(content: FileContent): ByteSource {
  if (typeof content === "string") return sourceOf(toUtf8(content));
  if (isBuffer(content)) return sourceOf(new Uint8Array(content));
  if (ArrayBuffer.isView(content)) {
    const bytes = bytesOf(content);
    return { size: bytes.length, read: (start, end) => bytes.subarray(start, end) };
  }
  if (typeof content?.read === "function" && Number.isSafeInteger(content.size)) {
    return { size: content.size, read: (start, end) => bytesOf(content.read(start, end)) };
  }
  throw invalid(`content must be a string, bytes or { size, read }; received ${describe(content)}`);
}

export function* readPieces(source: ByteSource, pieceSize = PIECE_SIZE): Generator<Uint8Array> {
  for (let start = 0; start < source.size; start += pieceSize) {
    yield source.read(start, Math.min(start + pieceSize, source.size));
  }
}

export function* skipBytes(pieces: Iterable<Uint8Array>, count: number): Generator<Uint8Array> {
  let left = count;
  for (const piece of pieces) {
    if (left < piece.length) yield piece.subarray(left);
    left = Math.max(0, left - piece.length);
  }
}

/** Joins pieces into one array, of at most `most` bytes. */
export function joinPieces(pieces: Iterable<Uint8Array>, most = Infinity): Uint8Array {
  const taken: Uint8Array[] = [];
  let size = 0;
  for (const piece of pieces) {
    taken.push(piece.subarray(0, Math.min(piece.length, most - size)));
    size = Math.min(most, size + piece.length);
    if (size === most) break;
  }
  const bytes = new Uint8Array(size);
  size = 0;
  for (const piece of taken) {
    bytes.set(piece, size);
    size += piece.length;
  }
  return bytes;
}

/** All the bytes, or nothing if they reach `limit`. A first pass only counts them, so that a refusal takes no memory. */
export function holdAll(pieces: Pieces, limit: number): Uint8Array | undefined {
  let size = 0;
  for (const piece of pieces()) {
    size += piece.length;
    if (size >= limit) return undefined;
  }
  const bytes = new Uint8Array(size);
  size = 0;
  for (const piece of pieces()) {
    bytes.set(piece, size);
    size += piece.length;
  }
  return bytes;
}

/** Whether the bytes open with a signature, given as one character for each byte. */
export const startsWith = (bytes: Uint8Array, signature: string): boolean =>
  [...signature].every((character, at) => bytes[at] === character.charCodeAt(0));

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
