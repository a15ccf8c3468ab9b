// The numbers of another level's groups. A group that continues keeps its number, and with it its colour and shape.

import type { Grouping } from "./types.js";

/**
 * For each group, the number of the one in `known` with which it shares most rows, unless that has gone to a group that
 * shares more. Any other gets a new number, from `firstFree` on.
 */
export function continueNumbers({ k, labels }: Grouping, known: ArrayLike<number>, firstFree: number): number[] {
  const shared = new Map<number, number>();
  for (let row = 0; row < labels.length; row++) {
    const pair = known[row] * k + labels[row];
    if (labels[row] >= 0 && known[row] >= 0) shared.set(pair, (shared.get(pair) ?? 0) + 1);
  }
  const numbers = new Array<number>(k).fill(-1);
  const taken = new Set<number>();
  for (const [pair] of [...shared].sort((first, second) => second[1] - first[1] || first[0] - second[0])) {
    const [number, group] = [Math.floor(pair / k), pair % k];
    if (numbers[group] >= 0 || taken.has(number)) continue;
    numbers[group] = number;
    taken.add(number);
  }
  let next = firstFree;
  return numbers.map((number) => (number < 0 ? next++ : number));
}
