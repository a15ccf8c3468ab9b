// Reads the usual spelling of a number straight from bytes, to the same bits as `Number` gives.

import { Byte } from "../bytes/byte.js";

/** Whole numbers below 10^15, and powers of ten up to 10^22, are exact in f64. */
const FULL_HEAD = 1e14;
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const LONGEST_TAIL = 7;
const LONGEST_SHORT = 15;
const SPLITTER = 2 ** 27 + 1;

/** How the last number was spelled. */
export interface Spelling {
  /** The character code of its decimal mark, or 0 for none. */
  mark: number;
  /** Whether the mark might group thousands instead, as in 1,234. */
  groupable: boolean;
}

/** What rounding took from `first * second`, exactly (Dekker's product). */
function productError(first: number, second: number): number {
  const firstHigh = SPLITTER * first - (SPLITTER * first - first);
  const secondHigh = SPLITTER * second - (SPLITTER * second - second);
  const firstLow = first - firstHigh;
  const secondLow = second - secondHigh;
  return firstHigh * secondHigh - first * second + firstHigh * secondLow + firstLow * secondHigh + firstLow * secondLow;
}

/**
 * (head · shift + tail) / divisor, for the 16 to 22 digits that programs print, worked out in twice the precision.
 * NaN when it lies so near halfway between two doubles that even this cannot tell.
 */
function longQuotient(head: number, shift: number, tail: number, divisor: number): number {
  const product = head * shift;
  const quotient = product / divisor;
  const remainder = product - quotient * divisor - productError(quotient, divisor);
  const correction = (remainder + (productError(head, shift) + tail)) / divisor;
  const value = quotient + correction * (1 + 1e-12);
  return value === quotient + correction * (1 - 1e-12) ? value : Number.NaN;
}

function parseSlowly(bytes: Uint8Array, start: number, end: number): number {
  let text = "";
  for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at] === Byte.Comma ? Byte.Point : bytes[at]);
  return Number(text);
}

/** Whether digits from `start`, with a mark at `markAt`, are one to three before it and three after it. */
const isGroupable = (bytes: Uint8Array, start: number, markAt: number, end: number): boolean =>
  end - markAt === 4 && markAt > start && markAt <= start + 3 && bytes[start] !== Byte.Zero;

function scanAnyNumber(bytes: Uint8Array, from: number, to: number, spelling: Spelling): number {
  let at = from;
  let end = to;
  while (at < end && (bytes[at] === Byte.Space || bytes[at] === Byte.Tab)) at++;
  while (at < end && (bytes[end - 1] === Byte.Space || bytes[end - 1] === Byte.Tab)) end--;
  if (at >= end) return Number.NaN;
  const negative = bytes[at] === Byte.Minus;
  if (negative || bytes[at] === Byte.Plus) at++;

  const start = at;
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let markAt = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - Byte.Zero;
    if (digit < 0 || digit > 9) {
      if (markAt >= 0 || (digit !== Byte.Point - Byte.Zero && digit !== Byte.Comma - Byte.Zero)) break;
      markAt = at;
    } else if (head < FULL_HEAD) {
      head = 10 * head + digit;
    } else {
      tail = 10 * tail + digit;
      tailDigits++;
    }
  }
  const mark = markAt < 0 ? 0 : bytes[markAt];
  const decimals = markAt < 0 ? 0 : at - markAt - 1;
  if (at === start || (mark !== 0 && decimals === 0 && (mark === Byte.Comma || markAt === start))) return Number.NaN;
  spelling.mark = mark;
  spelling.groupable = at === end && isGroupable(bytes, start, markAt, end);

  let power = -decimals;
  if (at < end) {
    if ((bytes[at++] | 0x20) !== Byte.LowerE || at === end) return Number.NaN;
    const sign = bytes[at] === Byte.Minus ? -1 : 1;
    if ((sign < 0 || bytes[at] === Byte.Plus) && ++at === end) return Number.NaN;
    let exponent = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - Byte.Zero;
      if (digit < 0 || digit > 9) return Number.NaN;
      exponent = 10 * exponent + digit;
    }
    power += sign * exponent;
  }

  let value = Number.NaN;
  if (Math.abs(power) < POWERS.length) {
    if (tailDigits === 0) value = power < 0 ? head / POWERS[-power] : head * POWERS[power];
    else if (power <= 0 && tailDigits <= LONGEST_TAIL) {
      value = longQuotient(head, POWERS[tailDigits], tail, POWERS[-power]);
    }
  }
  if (Number.isNaN(value)) value = parseSlowly(bytes, start, end);
  return negative ? -value : value;
}

/** Reads `[sign] digits [mark digits] [exponent]`, where the mark is a point or a comma. Anything else is NaN. */
export function scanNumber(bytes: Uint8Array, from: number, to: number, spelling: Spelling): number {
  // Short numbers without an exponent are read here, in a function small enough to be inlined, at twice the speed.
  const start = bytes[from] === Byte.Minus ? from + 1 : from;
  let at = to - start > LONGEST_SHORT ? to + 1 : start;
  let value = 0;
  let markAt = -1;
  for (; at < to; at++) {
    const byte = bytes[at];
    if (byte >= Byte.Zero && byte <= Byte.Nine) value = 10 * value + (byte - Byte.Zero);
    else if (markAt < 0 && (byte === Byte.Point || byte === Byte.Comma)) markAt = at;
    else break;
  }
  if (at !== to || at === start || markAt === to - 1) return scanAnyNumber(bytes, from, to, spelling);
  spelling.mark = markAt < 0 ? 0 : bytes[markAt];
  spelling.groupable = isGroupable(bytes, start, markAt, to);
  if (markAt >= 0) value /= POWERS[to - markAt - 1];
  return start > from ? -value : value;
}

/** Whether digits are padded, signed or many, as those of a code may be. It spares most numbers a closer look. */
export const mayBeDigitCode = (bytes: Uint8Array, from: number, to: number): boolean =>
  to - from > LONGEST_SHORT || (to - from > 1 && bytes[from] <= Byte.Zero && bytes[from] !== Byte.Minus);
