// One column, summed up for each key.

import type { Job, Steps } from "../../runtime/job.js";
import { forEach } from "../convert.js";
import type { ItemSets } from "../frame.js";
import type { Keys } from "./keys.js";

/** Calls `visit` with each key's rows, with pauses. */
function* mapKeys<Value>(
  job: Job,
  { starts, rows }: Keys,
  visit: (own: Int32Array, key: number) => Value,
): Steps<Value[]> {
  const count = starts.length - 1;
  const values: Value[] = [];
  yield* forEach(job, count, rows.length / count, (key) =>
    values.push(visit(rows.subarray(starts[key], starts[key + 1]), key)),
  );
  return values;
}

/** The sum and the mean of the known values, by Kahan's compensated summation. With none they are 0 and null. */
export const sumUp = (job: Job, keys: Keys, values: Float64Array): Steps<[sum: number, mean: number | null][]> =>
  mapKeys(job, keys, (rows) => {
    let [sum, error, count] = [0, 0, 0];
    for (let at = 0; at < rows.length; at++) {
      const term = values[rows[at]] - error;
      if (Number.isNaN(term)) continue;
      error = sum + term - sum - term;
      if (!Number.isFinite(error)) error = 0;
      sum += term;
      count++;
    }
    return [sum, count > 0 ? sum / count : null];
  });

/** The first and the last date. With none, the first is the later. */
export const findEnds = (job: Job, keys: Keys, dates: Float64Array): Steps<[first: number, last: number][]> =>
  mapKeys(job, keys, (rows) => {
    let [first, last] = [Infinity, -Infinity];
    for (let at = 0; at < rows.length; at++) {
      const date = dates[rows[at]];
      if (date < first) first = date;
      if (date > last) last = date;
    }
    return [first, last];
  });

/** The different values, or with `sets` the different items, in the order in which they come. */
export function collect<Value>(
  job: Job,
  keys: Keys,
  codes: Int32Array,
  values: Value[],
  sets?: ItemSets,
): Steps<Value[][]> {
  const lastKey = new Int32Array(values.length).fill(-1);
  return mapKeys(job, keys, (rows, key) => {
    const found: Value[] = [];
    for (let at = 0; at < rows.length; at++) {
      const code = codes[rows[at]];
      if (code < 0) continue;
      for (
        let place = sets ? sets.starts[code] : code, end = sets ? sets.starts[code + 1] : code + 1;
        place < end;
        place++
      ) {
        const item = sets ? sets.members[place] : place;
        if (lastKey[item] !== key) found.push(values[item]);
        lastKey[item] = key;
      }
    }
    return found;
  });
}
