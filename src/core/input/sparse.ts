import { describe } from "../../runtime/errors.js";
import { Points, SparsePoints } from "../../runtime/generated/kernels.js";
import type { Job, Steps } from "../../runtime/job.js";
import { inSlices } from "../../runtime/slices.js";
import { invalid } from "./invalid.js";
import { readAxes, readMatrix, type Vector } from "./matrix.js";
import { badValue, copyWeights, LARGEST_VALUE } from "./points.js";

/** Sparse points in SciPy's compressed-row form. A row's columns may come in any order, and repeats are added up. */
export interface SparseMatrix {
  /** Rows and columns. */
  shape: ArrayLike<number>;
  /** The stored values, row after row. */
  data: Vector;
  /** The column of each value, from 0. */
  indices: Vector;
  /** Row i has the values from `indptr[i]` up to `indptr[i + 1]`. */
  indptr: Vector;
}

/** Copied points. Until they are checked, `entries` holds the columns as f64. */
export interface SparseData {
  struct: SparsePoints;
  points: Points;
  entryCount: number;
  indptr: Float64Array;
}

/** Copies sparse points, with no `yield`. {@link checkSparse} must follow. */
export function copySparse(job: Job, input: SparseMatrix, weights?: unknown): SparseData {
  const { format = "csr" } = input as { format?: unknown };
  if (format !== "csr") throw invalid(`data.format must be "csr"; received ${describe(format)}`);
  const [count, dimensions] = readAxes(input.shape, "data.shape", 0);
  if (!dimensions) throw invalid(`data.shape must give rows and at least one column; received [${input.shape}]`);
  const copy = (name: "data" | "indices" | "indptr", length: number, reason: string): number => {
    const source = readMatrix(input[name], `data.${name}`);
    if (source.rows !== length || source.columns > 1) {
      throw invalid(`data.${name} must be a flat list of ${length} numbers, ${reason}; received ${source.rows}`);
    }
    const address = job.allocate(8 * length);
    source.copyTo(job.f64(address, length));
    return address;
  };
  const indptr = job.f64(copy("indptr", count + 1, "one more than the rows"), count + 1).slice();
  indptr.forEach((start, row) => {
    if (Number.isInteger(start) && (row ? start >= indptr[row - 1] : start === 0)) return;
    throw invalid(`data.indptr must be whole numbers that start at 0 and never fall; at ${row} it has ${start}`);
  });
  const [values, entries] = (["data", "indices"] as const).map((name) => copy(name, indptr[count], "as indptr says"));
  // The least that a run needs for a column. It also keeps the columns within an i32.
  job.heap.ensureRoom(80 * dimensions);
  const points = job.struct(Points, { count, dimensions, values, totalWeight: count });
  if (weights !== undefined) copyWeights(job, points, weights);
  const struct = job.struct(SparsePoints, {
    points: points.address,
    starts: job.zeros(4 * count + 4),
    entries,
    lengths: job.allocate(8 * count),
  });
  return { struct, points, entryCount: indptr[count], indptr };
}

/** Checks the entries and puts them in order. With `refuse`, the error for a row of zeros, rows become unit vectors. */
export function* checkSparse(job: Job, data: SparseData, refuse?: (row: number) => Error): Steps<void> {
  const { struct, points, entryCount, indptr } = data;
  const { count, dimensions } = points;
  const sums = new Float64Array(dimensions);
  yield* inSlices(job, count, 4 * entryCount, (first, end) => {
    const given = job.f64(struct.entries, entryCount);
    const columns = job.i32(struct.entries, 2 * entryCount);
    const narrow = job.f32(struct.entries, 2 * entryCount);
    const values = job.f64(points.values, entryCount);
    const starts = job.i32(struct.starts, count + 1);
    const lengths = job.f64(struct.lengths, count);
    for (let row = first; row < end; row++) {
      let isSorted = true;
      for (let entry = indptr[row], last = 0; entry < indptr[row + 1]; entry++) {
        const column = given[entry];
        if (!(column === column >>> 0 && column < dimensions)) {
          const rule = `a whole number from 0 to ${dimensions - 1}`;
          throw invalid(`data.indices: entry ${entry}, in row ${row}, must be ${rule}; received ${column}`);
        }
        isSorted &&= column >= last;
        last = column;
        sums[column] += values[entry];
      }
      if (!isSorted) given.subarray(indptr[row], indptr[row + 1]).sort();
      let kept = starts[row];
      let largest = 0;
      for (let entry = indptr[row]; entry < indptr[row + 1]; entry++) {
        const column = given[entry];
        const value = sums[column];
        if (!(Math.abs(value) <= LARGEST_VALUE)) throw badValue("data", row, column, value);
        if (!value) continue;
        sums[column] = 0;
        largest = Math.max(largest, Math.abs(value));
        columns[2 * kept] = column;
        values[kept++] = value;
      }
      if (refuse && !largest) throw refuse(row);
      // Dividing by the largest value first keeps the squares in range.
      let square = 0;
      for (let entry = starts[row]; entry < kept; entry++)
        square += (values[entry] / largest) * (values[entry] / largest);
      const length = Math.sqrt(square);
      for (let entry = starts[row]; entry < kept; entry++) {
        const unit = values[entry] / largest / length;
        narrow[2 * entry + 1] = unit;
        if (refuse) values[entry] = unit;
      }
      starts[row + 1] = kept;
      lengths[row] = refuse ? 1 : largest * length;
      points.magnitude = Math.max(points.magnitude, refuse ? 1 : largest);
    }
  });
}
