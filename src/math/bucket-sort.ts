/** Up to this many values, insertion is quicker than a call of the native sort. */
const MOST_INSERTED = 48;

function insertionSort(values: Float64Array): void {
  for (let next = 1; next < values.length; next++) {
    const value = values[next];
    let place = next;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

/** A rising copy of finite values. It is several times as fast as the native sort, unless most crowd into a tiny range. */
export function bucketSort(values: Float32Array | Float64Array): Float64Array {
  const { length } = values;
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < length; at++) {
    least = Math.min(least, values[at]);
    most = Math.max(most, values[at]);
  }
  const scale = length / (most - least);
  if (!(scale > 0 && scale < Infinity)) return Float64Array.from(values).sort();
  const starts = new Int32Array(length + 2);
  for (let at = 0; at < length; at++) starts[((values[at] - least) * scale) | 0]++;
  for (let bucket = 0; bucket <= length; bucket++) starts[bucket + 1] += starts[bucket];
  const sorted = new Float64Array(length);
  for (let at = 0; at < length; at++) sorted[--starts[((values[at] - least) * scale) | 0]] = values[at];
  for (let bucket = 0; bucket <= length; bucket++) {
    if (starts[bucket + 1] - starts[bucket] > MOST_INSERTED) sorted.subarray(starts[bucket], starts[bucket + 1]).sort();
  }
  insertionSort(sorted);
  return sorted;
}
