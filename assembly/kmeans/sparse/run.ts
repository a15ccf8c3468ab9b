// Dense centres for sparse points.
//
// Invariant: `table` and `records` follow from `centres`, since only `storeCentre` writes any of them.
import { SparsePoints } from "../../core/input/sparse";
import { at, get, set } from "../../runtime/memory";
import { weightOf } from "../../runtime/points";

@unmanaged
export class SparseRun {
  data: SparsePoints;
  k: i32;
  /** 1 when centres are normalised means. */
  spherical: i32;
  /** For each centre, f64 for each column. */
  centres: usize;
  /** The same over `scale` and transposed: for each column, `width` f32, which is k rounded up to a cache line. */
  table: usize;
  width: i32;
  scale: f64;
  /** An entry of zeros. */
  blank: usize;
  /** A `SparseCentre` for each centre, 64 bytes apart. */
  records: usize;
  /** i32 for each point, and its weighted squared distance as f64. Trials keep the latter for each centre in turn. */
  labels: usize;
  errors: usize;
  /** The points, as i32, by their last label. Those of a cluster share columns, which then stay in the cache. */
  order: usize;
  /** For trials: each point's error so far. */
  ceilings: usize;
  /** 1 to label by Hartigan's rule. */
  refining: i32;
  chunkRows: i32;
  /** For each chunk, `width` f64: its errors summed, in the first or, for trials, by centre. */
  totals: usize;
  /** For each thread, `scratchBytes` apart: `width` f64, and then a vector of f64 that is zeros between calls. */
  scratches: usize;
  scratchBytes: usize;
}

@unmanaged
export class SparseCentre {
  /** Its squared length, and what rounding has dropped from that. */
  square: f64;
  remainder: f64;
  /** The square of its last movement. */
  shift: f64;
  /** Its cluster's weight or, on the sphere, the length of its sum. */
  mass: f64;
  /** 1 when its cluster has gained or lost a point of positive weight, and 1 when it has any. */
  changed: i32;
  occupied: i32;
}

/** Directions whose mean has a smaller square than this have cancelled out. */
const LEAST_SQUARE: f64 = 1e-280;

export function recordOf(run: SparseRun, centre: i32): SparseCentre {
  return changetype<SparseCentre>(run.records + ((centre as usize) << 6));
}

/** What rounding drops from a sum (Knuth). */
export function roundingOf(first: f64, second: f64): f64 {
  const sum = first + second;
  const part = sum - first;
  return first - (sum - part) + (second - part);
}

/** Adds a multiple of a point to a dense vector. */
export function addSparseRow(data: SparsePoints, point: i32, factor: f64, vector: usize): void {
  for (let entry = get<i32>(data.starts, point), end = get<i32>(data.starts, point + 1); entry < end; entry++) {
    const cell = at<f64>(vector, get<i32>(data.entries, 2 * entry));
    store<f64>(cell, load<f64>(cell) + factor * get<f64>(data.points.values, entry));
  }
}

/** Makes a centre the vector over a divisor, and clears the vector. */
export function storeCentre(run: SparseRun, centre: i32, vector: usize, divisor: f64): void {
  const dimensions = run.data.points.dimensions;
  const values = at<f64>(run.centres, centre * dimensions);
  let square: f64 = 0;
  let remainder: f64 = 0;
  let shift: f64 = 0;
  for (let column = 0; column < dimensions; column++) {
    const before = get<f64>(values, column);
    if ((get<i64>(vector, column) | reinterpret<i64>(before)) === 0) continue;
    const value = get<f64>(vector, column) / divisor;
    set<f64>(vector, column, 0);
    set<f64>(values, column, value);
    set<f32>(run.table, column * run.width + centre, (value / run.scale) as f32);
    shift += (value - before) * (value - before);
    remainder += roundingOf(square, value * value);
    square += value * value;
  }
  const record = recordOf(run, centre);
  record.square = square;
  record.remainder = remainder;
  record.shift = shift;
}

/** Moves a centre to the mean of its points, if they have changed. */
export function averageSparse(run: SparseRun, centre: i32, thread: i32): void {
  const points = run.data.points;
  const record = recordOf(run, centre);
  const vector = at<f64>(run.scratches + (thread as usize) * run.scratchBytes, run.width);
  record.shift = 0;
  if (!record.changed || !record.occupied) return;
  let mass: f64 = 0;
  for (let point = 0, count = points.count, labels = run.labels; point < count; point++) {
    if (get<i32>(labels, point) !== centre) continue;
    mass += weightOf(points, point);
    addSparseRow(run.data, point, weightOf(points, point), vector);
  }
  if (run.spherical) {
    const inverse = 1 / mass;
    let square: f64 = 0;
    for (let column = 0; column < points.dimensions; column++) {
      const value = inverse * get<f64>(vector, column);
      square += value * value;
    }
    mass = square < LEAST_SQUARE ? 0 : mass * sqrt(square);
  }
  record.mass = mass;
  if (mass > 0) storeCentre(run, centre, vector, mass);
  else memory.fill(vector, 0, (points.dimensions as usize) << 3);
}
