// Text is scanned as bytes, and a cell is decoded only when its words are needed. So a file in any code page is
// written back byte for byte, whether or not its code page was known. UTF-16 alone is converted, in and out.

import { badOption, invalid } from "../../core/input/invalid.js";
import { describe } from "../../runtime/errors.js";
import { option, say } from "../../runtime/message.js";
import { type Pieces, skipBytes, startsWith, toUtf8 } from "./pieces.js";

/** A text file, in bytes that agree with ASCII. */
export interface Text {
  pieces: Pieces;
  decode(bytes: Uint8Array, start: number, end: number): string;
  /** New text as bytes like those of `pieces`. A character that the code page lacks becomes "?". */
  encode(text: string): Uint8Array;
  /** Turns bytes like those of `pieces` back into the file's encoding, with its byte-order mark. */
  restore(pieces: Iterable<Uint8Array>): Iterable<Uint8Array>;
}

const BYTE_ORDER_MARKS = new Map([
  ["utf-8", "\xef\xbb\xbf"],
  ["utf-16le", "\xff\xfe"],
  ["utf-16be", "\xfe\xff"],
]);
/** Windows-1252 from 0x80 to 0x9f. Some releases of Node 20 decode these bytes as Latin-1. */
const WINDOWS_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** Below this length a loop is faster than a call to `TextDecoder`. */
const SHORT_CELL = 24;

/** Reads UTF-8 where it is valid, and Windows-1252 where it is not. */
function guessingDecoder(): (bytes: Uint8Array) => string {
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  return (bytes) => {
    const text = utf8.decode(bytes);
    if (!text.includes("\ufffd") || toUtf8(text).length === bytes.length) return text;
    return Array.from(bytes, (byte) => WINDOWS_EXTRAS[byte - 0x80] ?? String.fromCharCode(byte)).join("");
  };
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw badOption(
      say`${option("encoding")} must be a name such as utf-8, windows-1251 or gbk; received ${describe(encoding)}`,
    );
  }
}

function cellDecoder(encoding?: string): Text["decode"] {
  const named = encoding === undefined || encoding === "windows-1252" ? undefined : decoderFor(encoding);
  const decode = named ? (bytes: Uint8Array) => named.decode(bytes) : guessingDecoder();
  return (bytes, start, end) => {
    let text = "";
    let at = start;
    if (end - start <= SHORT_CELL) while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    return at === end ? text : decode(bytes.subarray(start, end));
  };
}

/** Inverts a code page's decoder, which is all that a host offers, by trying every byte and, if `paired`, every pair. */
function codePageEncoder(decode: Text["decode"], paired: boolean): Text["encode"] {
  const spellings = new Map<string, number[]>();
  const learn = (...bytes: number[]): void => {
    const character = decode(Uint8Array.from(bytes), 0, bytes.length);
    if (!spellings.has(character)) spellings.set(character, bytes);
  };
  return (text) => {
    if (spellings.size === 0) {
      for (let first = 0; first < 256; first++) learn(first);
      for (let pair = 0x8000; paired && pair <= 0xffff; pair++) learn(pair >> 8, pair & 255);
    }
    return Uint8Array.from([...text].flatMap((character) => spellings.get(character) ?? "?".charCodeAt(0)));
  };
}

/** Without a mark, UTF-16 shows in the zero half of each ASCII character. */
function guessUtf16(head: Uint8Array): string | undefined {
  const zeros = [0, 0];
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (Math.max(...zeros) <= head.length / 4 || Math.min(...zeros) > head.length / 20) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function* fromUtf16(pieces: Iterable<Uint8Array>, encoding: string): Generator<Uint8Array> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const convert = (piece?: Uint8Array): Uint8Array => {
    try {
      return toUtf8(decoder.decode(piece, { stream: piece !== undefined }));
    } catch {
      throw invalid("the UTF-16 text is damaged or cut short");
    }
  };
  for (const piece of pieces) yield convert(piece);
  yield convert();
}

function* toUtf16(pieces: Iterable<Uint8Array>, littleEndian: boolean): Generator<Uint8Array> {
  const decoder = new TextDecoder();
  for (const piece of pieces) {
    const text = decoder.decode(piece, { stream: true });
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), littleEndian);
    yield new Uint8Array(view.buffer);
  }
}

/** Settles the encoding: by a byte-order mark, else as named, else from `head`, the file's first bytes. */
export function openText(pieces: Pieces, head: Uint8Array, named?: string): Text {
  if (startsWith(head, "\xff\xfe\0\0") || startsWith(head, "\0\0\xfe\xff")) {
    throw invalid("UTF-32 text cannot be read. Save it as UTF-8");
  }
  const chosen = named === undefined ? undefined : decoderFor(named).encoding;
  const [marked, mark = ""] = [...BYTE_ORDER_MARKS].find(([, bytes]) => startsWith(head, bytes)) ?? [];
  const encoding = marked ?? chosen ?? guessUtf16(head);
  const wide = encoding?.startsWith("utf-16") ? encoding : undefined;
  const decode = cellDecoder(wide || marked ? undefined : encoding);
  const isUnicode = encoding ? encoding.startsWith("utf-") : isUtf8(head);
  return {
    pieces: () => (wide ? fromUtf16(pieces(), wide) : skipBytes(pieces(), mark.length)),
    decode,
    encode: isUnicode ? toUtf8 : codePageEncoder(decode, encoding !== undefined && !encoding.startsWith("windows-")),
    *restore(written) {
      if (mark) yield head.slice(0, mark.length);
      yield* wide ? toUtf16(written, wide === "utf-16le") : written;
    },
  };
}

/** Whether the first bytes of a file, which may end in mid-character, are valid UTF-8. */
export function isUtf8(head: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(head, { stream: true });
    return true;
  } catch {
    return false;
  }
}
