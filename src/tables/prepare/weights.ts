// The rows' weights, as a survey has them. They count in the description of the groups, and not in the search.

import { invalid } from "../../core/input/invalid.js";
import { describe } from "../../runtime/errors.js";
import { option, rowNumber, say, type Words } from "../../runtime/message.js";
import { quote } from "../../runtime/phrases.js";
import type { ScalarColumn } from "../frame.js";
import type { Column } from "../recognize/recognize.js";

/** A checked copy, scaled so that the greatest is 1 and no sum overflows. `cellAt` shows what a faulty one was. */
function check(given: ArrayLike<unknown>, name: Words, cellAt: (row: number) => string): Float64Array {
  let greatest = 0;
  const weights = Float64Array.from(given, (weight, row) => {
    if (typeof weight !== "number" || !(weight >= 0 && weight < Infinity)) {
      throw invalid(say`${name}: ${rowNumber(row)} must have a finite weight from 0; it has ${cellAt(row)}`);
    }
    greatest = Math.max(greatest, weight);
    return weight;
  });
  if (greatest === 0) throw invalid(say`${name}: every weight is 0`);
  return weights.map((weight) => weight / greatest);
}

export const copyWeights = (given: ArrayLike<unknown>): Float64Array =>
  check(given, option("weights"), (row) => describe(given[row]));

export function weightsIn({ name, data, written }: Column): Float64Array {
  const { values } = data as ScalarColumn;
  return check(values, say`${option("weights")} ${quote(name)}`, (row) => {
    const cell = written.type === "text" ? written.dictionary[written.codes[row]] : values[row];
    return cell === undefined || Number.isNaN(cell) ? "none" : describe(cell);
  });
}
