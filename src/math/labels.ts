// Labellings of rows. A label of −1 is a row that has no group yet.

/** Numbers the groups by their first row. */
export function renumber(labels: ArrayLike<number>): Int32Array {
  const numbers: number[] = [];
  const renumbered = new Int32Array(labels.length);
  let k = 0;
  for (let row = 0; row < labels.length; row++) {
    const label = labels[row];
    if (label >= 0) numbers[label] ??= k++;
    renumbered[row] = label < 0 ? -1 : numbers[label];
  }
  return renumbered;
}

/** The rows in each group, or with `weights` their total weight. */
export function sizesOf(labels: Int32Array, weights?: ArrayLike<number>): number[] {
  const sizes: number[] = [];
  for (let row = 0; row < labels.length; row++) {
    while (sizes.length <= labels[row]) sizes.push(0);
    if (labels[row] >= 0) sizes[labels[row]] += weights ? weights[row] : 1;
  }
  return sizes;
}

export const countGroups = (labels: Int32Array): number => sizesOf(labels).filter(Boolean).length;

/** The rows of each group. */
export function membersOf(labels: Int32Array): number[][] {
  const members = sizesOf(labels).map((): number[] => []);
  for (let row = 0; row < labels.length; row++) if (labels[row] >= 0) members[labels[row]].push(row);
  return members;
}

/** The numbers from 0 up to `count`. */
export const range = (count: number): Int32Array => new Int32Array(count).map((_, index) => index);

/** Labels −1 the rows of groups that are too small. If all are, every row is put in one group. */
export function dropSmall(labels: Int32Array, minSize: number, weights?: ArrayLike<number>): Int32Array {
  const sizes = sizesOf(labels, weights);
  if (sizes.every((size) => size < minSize)) return new Int32Array(labels.length);
  return renumber(labels.map((label) => (sizes[label] >= minSize ? label : -1)));
}
