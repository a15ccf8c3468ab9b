// Whether rows are embeddings, which are compared by direction, and what may have gone wrong with them.

import { invalid } from "../../core/input/invalid.js";
import type { Values } from "../../math/rows.js";
import { spaced } from "../../math/sampling.js";
import { deviation, mean, quantile, rootMeanSquare } from "../../math/statistics.js";
import { argument, type Message, rowNumber, say, setting } from "../../runtime/message.js";
import { quote } from "../../runtime/phrases.js";
import type { VectorColumn } from "../frame.js";
import { MANY_COLUMNS } from "./scaling.js";

/** Rows are judged on this many. */
const JUDGED_ROWS = 128;
/** The longer rows must be this many times as long as the shorter ones for length to outweigh direction. */
const UNLIKE_LENGTHS = 3;
/** The sizes between which an embedding's values lie, if they are not 0. */
const USUAL_VALUES = [1e-12, 1e4];

const judgedRows = (values: Values, width: number, sample: number[]): Float64Array[] =>
  spaced(sample, JUDGED_ROWS).map((row) => new Float64Array(values.subarray(row * width, (row + 1) * width)));

const lengthsOf = (rows: Float64Array[]): Float64Array => Float64Array.from(rows, (row) => rootMeanSquare(row)).sort();

function negativeShare(row: Values): number {
  let count = 0;
  for (let at = 0; at < row.length; at++) count += +(row[at] < 0);
  return count / row.length;
}

export const hasBothSigns = (rows: Values[]): boolean => Math.abs(mean(rows.map(negativeShare)) - 0.5) < 0.2;

/** Whether rows have one length, or have very many values of both signs and like lengths. */
function areAlikeInLength(rows: Float64Array[]): boolean {
  const lengths = lengthsOf(rows);
  const limit = rows[0]?.length >= 256 && hasBothSigns(rows) ? 0.25 : 0.005;
  return rows.length > 1 && deviation(lengths) / quantile(lengths, 0.5) < limit;
}

/** The first row of zeros, which has no direction, or −1. */
function findZeroRow(values: Values, width: number): number {
  for (let start = 0, at = 0; start < values.length; start += width) {
    for (at = start; at < start + width && values[at] === 0; ) at++;
    if (at === start + width) return start / width;
  }
  return -1;
}

/** Whether rows are plainly embeddings. */
export const areEmbeddings = (values: Values, width: number, sample: number[]): boolean =>
  width >= MANY_COLUMNS && areAlikeInLength(judgedRows(values, width, sample)) && findZeroRow(values, width) < 0;

/** For rows that are not plainly embeddings: a warning if they would be but for one flaw. */
export function doubtEmbeddings(values: Values, width: number, sample: number[]): Message[] {
  if (width < MANY_COLUMNS) return [];
  const rows = judgedRows(values, width, sample).filter((row) => row.some(Boolean));
  const cosine = setting("metric", "cosine");
  const zero = findZeroRow(values, width);
  if (zero >= 0 && areAlikeInLength(rows)) {
    const fault = say`${rowNumber(zero)} is all zeros, so they were compared by Euclidean distance`;
    return [say`the rows look like embeddings, but ${fault}; without such rows, ${cosine} compares directions`];
  }
  const lengths = lengthsOf(rows);
  const ratio = quantile(lengths, 0.9) / quantile(lengths, 0.1);
  if (!(ratio >= UNLIKE_LENGTHS && hasBothSigns(rows))) return [];
  const fault = `some rows are ${Math.round(ratio)} times as long as others, and their length shapes the groups`;
  return [say`${fault}; if they are embeddings, ${cosine} compares directions alone`];
}

/** Refuses vectors of bytes that spell f32 values, as a database gives them. Pixels never spell such values throughout. */
export function refuseBytes({ name, values, width }: VectorColumn): void {
  if (width % 4 !== 0 || width < MANY_COLUMNS) return;
  const head = values.subarray(0, JUDGED_ROWS * width);
  if (!head.every((value) => value === (value & 255) || Number.isNaN(value))) return;
  const floats = new Float32Array(Uint8Array.from(head.filter((value) => value >= 0)).buffer).filter(
    (value) => value !== 0,
  );
  const areUsual = floats.every((value) => Math.abs(value) > USUAL_VALUES[0] && Math.abs(value) < USUAL_VALUES[1]);
  if (!areUsual || floats.length < MANY_COLUMNS || !hasBothSigns([Float64Array.from(floats)])) return;
  const fault = `${name ? `column ${quote(name)} holds` : "the rows hold"} the bytes of ${width / 4} f32 values each`;
  throw invalid(
    say`${argument("data")}: ${fault}. Give the values, as in new Float32Array(new Uint8Array(bytes).buffer)`,
  );
}
