// One column, summed up for each key.

import type { ItemSets } from "../frame.js";
import type { Keys } from "./keys.js";

/** The sums and the means of the known values, by Kahan's compensated summation. With none they are 0 and NaN. */
export function sumUp({ codes, values: keys }: Keys, values: Float64Array): Float64Array[] {
  const [sums, errors, counts] = [0, 1, 2].map(() => new Float64Array(keys.length));
  for (let row = 0; row < codes.length; row++) {
    const key = codes[row];
    if (key < 0 || Number.isNaN(values[row])) continue;
    const term = values[row] - errors[key];
    const sum = sums[key] + term;
    errors[key] = Number.isFinite(sum) ? sum - sums[key] - term : 0;
    sums[key] = sum;
    counts[key]++;
  }
  return [sums, sums.map((sum, key) => sum / counts[key])];
}

/** The first and the last dates, or NaN. */
export function findEnds({ codes, values: keys }: Keys, dates: Float64Array): Float64Array[] {
  const [firsts, lasts] = [0, 1].map(() => new Float64Array(keys.length).fill(NaN));
  for (let row = 0; row < codes.length; row++) {
    const key = codes[row];
    if (key < 0 || Number.isNaN(dates[row])) continue;
    if (!(dates[row] >= firsts[key])) firsts[key] = dates[row];
    if (!(dates[row] <= lasts[key])) lasts[key] = dates[row];
  }
  return [firsts, lasts];
}

/** Each key's different values, or with `sets` its different items, in the order in which they come. */
export function collect(
  { starts, rows, values: keys }: Keys,
  codes: Int32Array,
  count: number,
  sets?: ItemSets,
): Pick<ItemSets, "starts" | "members"> {
  const lastKey = new Int32Array(count).fill(-1);
  const ends = new Int32Array(keys.length + 1);
  const sizeOf = (code: number): number => (sets && code >= 0 ? sets.starts[code + 1] - sets.starts[code] : 1);
  const members = new Int32Array(sets ? codes.reduce((total, code) => total + sizeOf(code), 0) : rows.length);
  // In a loop of their own, these scattered reads overlap.
  const sorted = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) sorted[at] = codes[rows[at]];
  let kept = 0;
  for (let key = 0; key < keys.length; key++) {
    for (let at = starts[key]; at < starts[key + 1]; at++) {
      const code = sorted[at];
      if (code < 0) continue;
      for (
        let place = sets ? sets.starts[code] : code, end = sets ? sets.starts[code + 1] : code + 1;
        place < end;
        place++
      ) {
        const item = sets ? sets.members[place] : place;
        if (lastKey[item] !== key) members[kept++] = item;
        lastKey[item] = key;
      }
    }
    ends[key + 1] = kept;
  }
  return { starts: ends, members: members.subarray(0, kept) };
}
