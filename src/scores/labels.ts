import { invalid } from "../core/input/invalid.js";
import { isVector } from "../core/input/matrix.js";
import { describe } from "../runtime/errors.js";

/** A cluster or class for each row. Only equality between labels matters. */
export type Labels = ArrayLike<number | string | bigint | boolean>;

/** Labels numbered from 0 in the order in which they appear. */
export interface Numbered {
  codes: Int32Array;
  sizes: number[];
}

export function checkLabelCount(labels: unknown, name: string, rows?: number): asserts labels is Labels {
  if (!isVector(labels)) throw invalid(`${name} must be an array of labels; received ${describe(labels)}`);
  if (rows !== undefined && labels.length !== rows) {
    throw invalid(`${name} must hold one label for each of the ${rows} rows; received ${labels.length}`);
  }
}

/** Checks and numbers labels, of which there must be `rows` if that is given. */
export function readLabels(labels: unknown, name: string, rows?: number): Numbered {
  checkLabelCount(labels, name, rows);
  if (labels.length === 0) throw invalid(`${name} must hold at least one label; received none`);
  const known = new Map<unknown, number>();
  const codes = new Int32Array(labels.length);
  const sizes: number[] = [];
  for (let row = 0; row < codes.length; row++) {
    const label = labels[row];
    let code = known.get(label);
    if (code === undefined) {
      if (!/^(number|string|bigint|boolean)$/.test(typeof label) || Number.isNaN(label)) {
        throw invalid(`${name}: row ${row} must be a number or a string; received ${describe(label)}`);
      }
      code = sizes.push(0) - 1;
      known.set(label, code);
    }
    codes[row] = code;
    sizes[code]++;
  }
  return { codes, sizes };
}
