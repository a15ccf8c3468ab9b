// A matrix in a saved model: its bytes in base64, little end first, with a checksum. JSON's digits take three times the room.

import { invalid } from "../core/input/invalid.js";
import type { Rule } from "../core/input/options.js";
import { oneOf, POSITIVE, STRING, wholeNumber } from "../core/input/options.js";
import { gridOf } from "../discover/grid.js";
import type { Rows } from "../math/rows.js";
import { checkFields, optional } from "../tables/prepare/check-transform.js";

const TYPES = { int16: Int16Array, float32: Float32Array, float64: Float64Array };
/** `String.fromCharCode` takes this many arguments on any host. */
const CHUNK = 8192;

export interface Packed {
  rows: number;
  columns: number;
  type: keyof typeof TYPES;
  /** What 1 stands for in `"int16"`. */
  step?: number;
  data: string;
  checksum: number;
}

const packedFields = (): Record<string, Rule> => ({
  rows: wholeNumber(1),
  columns: wholeNumber(1),
  type: oneOf(...Object.keys(TYPES)),
  step: optional(POSITIVE),
  data: STRING,
  checksum: wholeNumber(0),
});

/** FNV-1a. */
function checksumOf(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash >>> 0;
}

/** Nothing is lost: values take two bytes only if they all lie on a grid of so many steps. */
export function pack({ count, dimensions, values }: Rows): Packed {
  const step = gridOf(values);
  const isOnGrid = values.BYTES_PER_ELEMENT === 4 && values.every((value) => Number.isInteger(value / step));
  const stored = isOnGrid ? Int16Array.from(values, (value) => value / step) : values;
  const bytes = new Uint8Array(stored.buffer, stored.byteOffset, stored.byteLength);
  let text = "";
  for (let at = 0; at < bytes.length; at += CHUNK) text += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  const type = isOnGrid ? "int16" : values.BYTES_PER_ELEMENT === 4 ? "float32" : "float64";
  return {
    rows: count,
    columns: dimensions,
    type,
    ...(isOnGrid && { step }),
    data: btoa(text),
    checksum: checksumOf(bytes),
  };
}

export function unpack(packed: unknown, name: string): Rows {
  checkFields(packed, name, packedFields());
  const { rows, columns, type, step, data, checksum } = packed as Packed;
  const isBase64 = data.length % 4 === 0 && !/[^A-Za-z0-9+/]/.test(data.replace(/==?$/, ""));
  const text = isBase64 ? atob(data) : "";
  const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  if (
    bytes.length !== rows * columns * TYPES[type].BYTES_PER_ELEMENT ||
    checksumOf(bytes) !== checksum ||
    (type === "int16") !== !!step
  ) {
    throw invalid(`${name} is damaged: its data does not match its size and checksum`);
  }
  const stored = new TYPES[type](bytes.buffer);
  const values = stored instanceof Int16Array ? Float32Array.from(stored, (value) => value * (step as number)) : stored;
  return { count: rows, dimensions: columns, values };
}
