import { describe } from "../../runtime/errors.js";
import { MagnitudeScan, Points } from "../../runtime/generated/kernels.js";
import type { Job, Steps } from "../../runtime/job.js";
import { argument, cellOf, say } from "../../runtime/message.js";
import { invalid } from "./invalid.js";
import { badCell, type MatrixSource, readMatrix } from "./matrix.js";

/** Squared distances, and their weighted sums, must neither overflow nor vanish in f64. */
export const LARGEST_VALUE = 1e140;
export const SMALLEST_SCALE = 1e-140;
const LARGEST_SUM = 1e300;
/** About a third of a millisecond of reading. */
const VALUES_PER_CHUNK = 2 ** 18;

/** Checks the shape of a data argument: at least one row and one column. */
export function readPoints(data: unknown, name = "data"): MatrixSource {
  const source = readMatrix(data, name);
  if (source.rows > 0 && source.columns > 0) return source;
  throw invalid(`${name} must have at least one row and one column; received ${source.rows}×${source.columns}`);
}

/** Copies and checks a number for each row, such as its weight. Returns their total. */
export function readWeights(input: unknown, weights: Float64Array, name = "weights"): number {
  const source = readMatrix(input, name);
  if (source.rows !== weights.length || source.columns !== 1) {
    const received = source.columns > 1 ? `${source.rows}×${source.columns}` : source.rows;
    throw invalid(`${name} must hold one number for each of the ${weights.length} rows; received ${received}`);
  }
  source.copyTo(weights);
  let total = 0;
  for (let row = 0; row < weights.length; row++) {
    if (!(weights[row] === 0 || (weights[row] >= SMALLEST_SCALE && weights[row] <= LARGEST_VALUE))) {
      const rule = `0, or a number from ${SMALLEST_SCALE} to ${LARGEST_VALUE}`;
      throw invalid(say`${cellOf(name, row)} must be ${rule}; received ${describe(weights[row])}`);
    }
    total += weights[row];
  }
  if (total === 0) throw invalid(`${name} must not all be 0`);
  return total;
}

export function copyWeights(job: Job, points: Points, input: unknown): void {
  points.weights = job.allocate(8 * points.count);
  points.totalWeight = readWeights(input, job.f64(points.weights, points.count));
}

/**
 * Copies points into the job's memory. It never yields, so a job can copy all of its input before anything else runs;
 * {@link checkPoints} must follow. `double` stores f64 even where f32 would hold the values.
 */
export function copyPoints(job: Job, source: MatrixSource, weights?: unknown, double = false): Points {
  const { rows, columns } = source;
  const single = source.single && !double;
  const length = rows * columns;
  const values = job.allocate(length * (single ? 4 : 8));
  // A host widens values slowly on their way into shared memory. So they go to the upper half, and a kernel spreads them.
  const start = source.single && double ? values + 4 * length : values;
  source.copyTo(source.single ? job.f32(start, length) : job.f64(start, length));
  const fields = { count: rows, dimensions: columns, single: +source.single, values: start, totalWeight: rows };
  const points = job.struct(Points, fields);
  if (start > values) job.kernels.gatherRows(points.address, 0, values, 0, rows);
  [points.values, points.single] = [values, +single];
  if (weights !== undefined) copyWeights(job, points, weights);
  return points;
}

/** A view of the coordinates of `count` rows, from row `first`. */
export function viewRows(job: Job, points: Points, first: number, count = 1): Float32Array | Float64Array {
  const { values, dimensions } = points;
  const start = first * dimensions;
  return points.single
    ? job.f32(values + 4 * start, count * dimensions)
    : job.f64(values + 8 * start, count * dimensions);
}

/** The error for a value that is not finite or is out of range. */
export const badValue = (name: string, row: number, column: number, value: number): Error =>
  badCell(name, row, column, Number.isFinite(value) ? `in the range ±${LARGEST_VALUE}` : "a finite number", value);

/** Rejects values that are not finite or are out of range, and sets `points.magnitude`. Errors count rows from `firstRow`. */
export function* checkPoints(job: Job, points: Points, name = "data", firstRow = 0): Steps<void> {
  const { count, dimensions } = points;
  const mark = job.mark();
  const chunkRows = Math.ceil(VALUES_PER_CHUNK / dimensions);
  const chunks = Math.ceil(count / chunkRows);
  const scan = job.struct(MagnitudeScan, { points: points.address, chunkRows, magnitudes: job.allocate(8 * chunks) });
  yield* job.run("findMagnitude", scan.address, chunks);
  const magnitudes = job.f64(scan.magnitudes, chunks);
  const isBad = (value: number): boolean => !(Math.abs(value) <= LARGEST_VALUE);
  const badChunk = magnitudes.findIndex(isBad);
  if (badChunk >= 0) {
    const first = badChunk * chunkRows;
    const values = viewRows(job, points, first, count - first);
    const at = values.findIndex(isBad);
    throw badValue(name, firstRow + first + Math.floor(at / dimensions), at % dimensions, values[at]);
  }
  points.magnitude = magnitudes.reduce((largest, magnitude) => Math.max(largest, magnitude), 0);
  job.rewind(mark);
}

/** Rejects checked points whose weighted squared distances would leave the range of f64. */
export function checkScale({
  magnitude,
  totalWeight,
  dimensions,
}: Pick<Points, "magnitude" | "totalWeight" | "dimensions">): void {
  if (magnitude === 0) return;
  const bound = totalWeight * magnitude * magnitude;
  if (magnitude >= SMALLEST_SCALE && bound >= 1 / LARGEST_SUM && bound * dimensions <= LARGEST_SUM) return;
  const received = `values up to ${magnitude} with a total weight of ${totalWeight}`;
  throw invalid(
    say`${argument("data")}: squared distances must stay in the range 1e-280 to 1e300; received ${received}. Rescale them`,
  );
}
