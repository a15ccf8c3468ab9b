// The caller's costs: copied into wasm memory, checked, and turned into costs to minimise.
import { invalid } from "../core/input/invalid.js";
import { badCell, isVector, readMatrix, type Vector } from "../core/input/matrix.js";
import { describe } from "../runtime/errors.js";
import { CostCounts, EdgeList, type Side } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import { groupEdges, overLines, variantOf } from "./sides.js";

/** Costs in wasm memory, as yet unchecked. */
interface CopiedCosts {
  rows: number;
  columns: number;
  /** The address and the number of the f64 values. */
  values: number;
  length: number;
  /** Absent for a matrix. */
  list?: EdgeList;
}

/** About what the solvers need for each row and column, whatever the edges. */
const BYTES_PER_LINE = 64;

function copyMatrix(job: Job, costs: unknown): CopiedCosts {
  const source = readMatrix(costs, "costs");
  const { rows, columns } = source;
  const length = rows * columns;
  // A tall matrix is solved as its transpose.
  job.heap.ensureRoom((rows > columns ? 16 : 8) * length + BYTES_PER_LINE * (rows + columns));
  const values = job.allocate(8 * length);
  source.copyTo(job.f64(values, length));
  return { rows, columns, values, length };
}

/** Copies one of the three lists of edges. With a `limit` its numbers are indices, and must be below that. */
function copyList(list: Vector, name: string, target: Int32Array | Float64Array, limit?: number): void {
  const rule = limit === undefined ? "a number" : `a whole number from 0 and below ${limit}`;
  for (let edge = 0; edge < target.length; edge++) {
    const given = list[edge];
    const value = typeof given === "bigint" && Number.isSafeInteger(Number(given)) ? Number(given) : given;
    if (typeof value !== "number" || (limit !== undefined && !(value >>> 0 === value && value < limit))) {
      throw invalid(`costs.${name}: edge ${edge} must be ${rule}; received ${describe(given)}`);
    }
    target[edge] = value;
  }
}

function copyEdges(job: Job, edges: Record<string, unknown>): CopiedCosts {
  const shape = isVector(edges.shape) && edges.shape.length === 2 ? [edges.shape[0], edges.shape[1]] : undefined;
  const [rows, columns] = shape?.map((axis) => (typeof axis === "bigint" ? Number(axis) : axis)) ?? [];
  if (![rows, columns].every((axis) => Number.isInteger(axis) && axis >= 0)) {
    const received = shape ? `[${shape.map(describe).join(", ")}]` : describe(edges.shape);
    throw invalid(`costs.shape must be whole numbers for [rows, columns]; received ${received}`);
  }
  const lists = ["rows", "columns", "values"].map((name) => {
    const list = edges[name];
    if (isVector(list)) return list;
    throw invalid(`costs.${name} must be an array with a number for each edge; received ${describe(list)}`);
  });
  const { length } = lists[0];
  if (lists.some((list) => list.length !== length)) {
    const received = lists.map((list) => list.length).join(", ");
    throw invalid(`costs.rows, costs.columns and costs.values must be of one length; received ${received}`);
  }
  job.heap.ensureRoom(28 * length + BYTES_PER_LINE * (rows + columns));
  const [sources, targets, values] = [4, 4, 8].map((bytes) => job.allocate(bytes * length));
  copyList(lists[0], "rows", job.i32(sources, length), rows);
  copyList(lists[1], "columns", job.i32(targets, length), columns);
  copyList(lists[2], "values", job.f64(values, length));
  return { rows, columns, values, length, list: job.struct(EdgeList, { sources, targets, costs: values }) };
}

/** Copies costs of either form. It never yields. */
export function copyCosts(job: Job, costs: unknown): CopiedCosts {
  const isObject = typeof costs === "object" && costs !== null && !isVector(costs);
  const isEdges = isObject && !("data" in costs) && ("rows" in costs || "columns" in costs || "values" in costs);
  return isEdges ? copyEdges(job, costs as Record<string, unknown>) : copyMatrix(job, costs);
}

/** The error for the first bad value from `first` on. The values there have been multiplied by `factor`. */
function badValue(job: Job, { values, length, columns, list }: CopiedCosts, first: number, factor: number): Error {
  const all = job.f64(values, length);
  const at = first + all.subarray(first).findIndex((value) => !(value > -Infinity));
  const forbids = factor < 0 ? "-Infinity (when maximising)" : "Infinity";
  const rule = `a finite number, or ${forbids} to forbid the pair`;
  if (!list) return badCell("costs", Math.floor(at / columns), at % columns, rule, all[at] / factor);
  const [row, column] = [list.sources, list.targets].map((indices) => job.i32(indices, length)[at]);
  return badCell(`costs, edge ${at}`, row, column, rule, all[at] / factor);
}

/** Multiplies the values by `factor`, and rejects any that is no cost. */
export function* scaleCosts(job: Job, costs: CopiedCosts, factor: number): Steps<CostCounts> {
  const counts = new CostCounts(job.heap, job.allocate(CostCounts.bytes));
  counts.forbidden = counts.huge = counts.invalid = 0;
  yield* inSlices(job, costs.length, 0, (first, end) => {
    if (factor !== 1) job.kernels.multiplyCosts(costs.values, factor, first, end);
    job.kernels.countCosts(counts.address, costs.values, first, end);
    if (counts.invalid) throw badValue(job, costs, first, factor);
  });
  return counts;
}

/** Turns dense rows, of whose pairs only `allowed` are not forbidden, into sparse ones. */
export function* dropForbidden(job: Job, rows: Side, allowed: number): Steps<void> {
  const dense = variantOf(job, rows, {});
  rows.starts = job.zeros(4 * (rows.count + 1));
  rows.targets = job.allocate(4 * (allowed + 1));
  rows.costs = job.allocate(8 * (allowed + 1));
  yield* overLines(job, dense, (first, end) => job.kernels.keepAllowed(dense.address, rows.address, first, end));
}

function repeatedEdge(job: Job, list: EdgeList, length: number, row: number): Error | undefined {
  const sources = job.i32(list.sources, length);
  const targets = job.i32(list.targets, length);
  const edgeTo = new Map<number, number>();
  for (let edge = sources.indexOf(row); edge >= 0; edge = sources.indexOf(row, edge + 1)) {
    const column = targets[edge];
    if (edgeTo.has(column)) {
      const pair = `row ${row}, column ${column}`;
      return invalid(`costs: edge ${edge} repeats edge ${edgeTo.get(column)} (${pair}); a pair may appear only once`);
    }
    edgeTo.set(column, edge);
  }
  return undefined;
}

/** Gives the rows the edges of a list, and rejects a pair that appears twice. */
export function* adoptEdges(job: Job, list: EdgeList, length: number, rows: Side): Steps<void> {
  yield* groupEdges(job, list, length, rows);
  const seen = job.zeros(4 * rows.width);
  yield* overLines(job, rows, (first, end) => {
    const row = job.kernels.findRepeat(rows.address, seen, first, end);
    if (row >= 0) throw repeatedEdge(job, list, length, row);
  });
}
