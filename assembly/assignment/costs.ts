// Passes over a side's costs. Each takes a range, so that the caller can pause between ranges.
import { at, get, set } from "../runtime/memory";
import { firstEdge, Side, targetOf } from "./side";

/** Running counts of the costs that are not ordinary numbers. */
@unmanaged
export class CostCounts {
  forbidden: i32;
  /** Finite, but so large that a sum along a path could overflow. */
  huge: i32;
  /** NaN or minus infinity. */
  invalid: i32;
}

const HUGE = 1e290;

export function multiplyCosts(costs: usize, factor: f64, first: i32, end: i32): void {
  for (let edge = first; edge < end; edge++) set<f64>(costs, edge, get<f64>(costs, edge) * factor);
}

export function countCosts(counts: CostCounts, costs: usize, first: i32, end: i32): void {
  // Reading four stretches side by side keeps more of them on its way from memory.
  const length = ((end - first) >> 3) << 1;
  const stretch = (length as usize) << 3;
  let sums = f64x2.splat(0);
  for (let address = at<f64>(costs, first), stop = address + stretch; address < stop; address += 16) {
    const low = f64x2.add(f64x2.abs(v128.load(address)), f64x2.abs(v128.load(address + stretch)));
    const high = f64x2.add(f64x2.abs(v128.load(address + 2 * stretch)), f64x2.abs(v128.load(address + 3 * stretch)));
    sums = f64x2.add(sums, f64x2.add(low, high));
  }
  // A modest sum clears all of its terms. Otherwise they are looked at one by one.
  if (i64x2.all_true(f64x2.le(sums, f64x2.splat(HUGE)))) first += 4 * length;
  let forbidden = 0;
  for (let edge = first; edge < end; edge++) {
    const cost = get<f64>(costs, edge);
    const isForbidden = i32(cost === Infinity);
    forbidden += isForbidden;
    if (isForbidden | i32(abs(cost) <= HUGE)) continue;
    if (cost > -Infinity) counts.huge++;
    else counts.invalid++;
  }
  counts.forbidden += forbidden;
}

/** The most by which the two duals of a pair exceed its cost, or 0. */
export function largestExcess(rows: Side, columns: Side, firstRow: i32, endRow: i32): f64 {
  let largest: f64 = 0;
  for (let row = firstRow; row < endRow; row++) {
    const first = firstEdge(rows, row);
    for (let edge = first, end = firstEdge(rows, row + 1); edge < end; edge++) {
      const duals = get<f64>(rows.duals, row) + get<f64>(columns.duals, targetOf(rows, edge, first));
      const excess = duals - get<f64>(rows.costs, edge);
      if (excess > largest) largest = excess;
    }
  }
  return largest;
}

/** Running figures about the pairs made. */
@unmanaged
export class Tally {
  total: f64;
  /** The sum of the costs' absolute values, and the least of them that is not 0. */
  magnitude: f64;
  smallest: f64;
}

export function tallyPairs(tally: Tally, rows: Side, firstRow: i32, endRow: i32): void {
  for (let row = firstRow; row < endRow; row++) {
    const column = get<i32>(rows.mates, row);
    if (column < 0) continue;
    let edge = firstEdge(rows, row);
    if (!rows.starts) edge += column;
    else while (get<i32>(rows.targets, edge) !== column) edge++;
    const cost = get<f64>(rows.costs, edge);
    tally.total += cost;
    tally.magnitude += abs(cost);
    if (cost !== 0) tally.smallest = min(tally.smallest, abs(cost));
  }
}
