import { describe, type PartitaError } from "../../runtime/errors.js";
import { cellOf, say } from "../../runtime/message.js";
import { invalid } from "./invalid.js";
import { coordinatesOf, featuresOf, isImage, type Pixels, type Places } from "./places-and-pixels.js";

/** A list of numbers: a plain array or any numeric typed array. */
export type Vector = ArrayLike<number> | BigInt64Array | BigUint64Array;

/** Values in one flat array, row after row, as tensor libraries hold them. */
export type Tensor = {
  data: Vector;
  /** The step in `data` from one row, and from one column, to the next. `strides` is the same. */
  stride?: ArrayLike<number>;
  strides?: ArrayLike<number>;
  /** The place in `data` of the first value. */
  offset?: number;
} & ({ shape: ArrayLike<number> } | { dims: ArrayLike<number> });

/** A tensor of Transformers.js or ONNX Runtime. Their types allow text in any tensor, so that is refused on reading. */
type ModelTensor = { data: Vector | readonly string[]; dims: ArrayLike<number>; type: string };

/** A list of rows, a flat list that stands for one column, a {@link Tensor}, an image or GeoJSON points. It is never modified. */
export type Matrix = readonly Vector[] | Vector | Tensor | ModelTensor | Pixels | Places;

/** A matrix whose shape has been checked. Its cells are checked as they are copied. */
export interface MatrixSource {
  /** What messages call it. */
  name: string;
  rows: number;
  columns: number;
  /** Whether its element type guarantees that f32 holds every value exactly. */
  single: boolean;
  /** Copies it row after row. A cell that is not a number is an error; NaN and infinities are the caller's to judge. */
  copyTo(target: Float32Array | Float64Array): void;
}

const SINGLE_TYPES = /^(Float(32|16)|Int(8|16)|Uint(8|8Clamped|16))Array$/;

/** The error for one cell. `rule` completes "must be". */
export function badCell(name: string, row: number, column: number, rule: string, value: unknown): PartitaError {
  return invalid(say`${cellOf(name, row, column)} must be ${rule}; received ${describe(value)}`);
}

/** The name of a typed array's type. Unlike `instanceof`, it holds for arrays from another realm. */
function typedKind(value: unknown): string | undefined {
  const kind = ArrayBuffer.isView(value) ? (value as Uint8Array)[Symbol.toStringTag] : undefined;
  return kind?.endsWith("Array") ? kind : undefined;
}

export const isVector = (value: unknown): value is Vector => Array.isArray(value) || typedKind(value) !== undefined;

const isSingle = (value: unknown): boolean => SINGLE_TYPES.test(typedKind(value) ?? "");

/** Whether `set` can copy the vector with no look at its elements. */
const holdsNumbers = (value: Vector): value is Float64Array => typedKind(value)?.startsWith("Big") === false;

function toNumber(value: unknown, name: string, row: number, column: number): number {
  if (typeof value === "number") return value;
  if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
  throw badCell(name, row, column, typeof value === "bigint" ? "within ±2^53" : "a number", value);
}

function fromRows(list: readonly unknown[], name: string): MatrixSource {
  const rows = list.length;
  const columns = (list[0] as Vector).length;
  const copyTo = (target: Float32Array | Float64Array): void => {
    for (let row = 0, at = 0; row < rows; row++, at += columns) {
      const cells = list[row] as Vector;
      const plain = Array.isArray(cells);
      if (!plain && !isVector(cells)) {
        throw invalid(`${name}: row ${row} must be an array of numbers; received ${describe(cells)}`);
      }
      if (cells.length !== columns) {
        const place = `row ${row}, column ${Math.min(columns, cells.length)}`;
        const fault = cells.length < columns ? "is missing" : "is one too many";
        throw invalid(`${name}: ${place} ${fault}; row 0 has length ${columns} and this row ${cells.length}`);
      }
      if (!plain && columns > 16 && holdsNumbers(cells)) {
        target.set(cells, at);
        continue;
      }
      for (let column = 0; column < columns; column++) {
        const value = cells[column];
        target[at + column] = typeof value === "number" ? value : toNumber(value, name, row, column);
      }
    }
  };
  // `findIndex` visits the holes of a sparse array, which `every` would pass over.
  return { name, rows, columns, single: list.findIndex((cells) => !isSingle(cells)) < 0, copyTo };
}

function fromFlat(data: Vector, name: string, shape: number[], steps: number[], offset: number): MatrixSource {
  const [rows, columns] = shape;
  const [rowStep, columnStep] = steps;
  const copyTo = (target: Float32Array | Float64Array): void => {
    if (holdsNumbers(data) && rowStep === columns && columnStep === 1) {
      target.set(data.subarray(offset, offset + rows * columns));
      return;
    }
    for (let row = 0, at = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        target[at++] = toNumber(data[offset + row * rowStep + column * columnStep], name, row, column);
      }
    }
  };
  return { name, rows, columns, single: isSingle(data), copyTo };
}

/** Reads one or two whole numbers that are at least `least`. */
export function readAxes(value: unknown, place: string, least: number): number[] {
  const axes = isVector(value) && value.length <= 8 ? Array.from(value as ArrayLike<unknown>) : undefined;
  const numbers = axes?.map((axis) => (typeof axis === "bigint" ? Number(axis) : (axis as number))) ?? [];
  if (numbers.length < 1 || numbers.length > 2 || numbers.some((axis) => !Number.isInteger(axis) || axis < least)) {
    const received = axes ? `[${axes.map(describe).join(", ")}]` : describe(value);
    throw invalid(`${place} must be whole numbers for [rows, columns]; received ${received}`);
  }
  return numbers;
}

function fromTensor(tensor: Record<string, unknown>, name: string): MatrixSource {
  const { data, offset = 0 } = tensor;
  if (!isVector(data)) throw invalid(`${name}.data must be an array of numbers; received ${describe(data)}`);
  if (/float16/.test(`${tensor.type} ${tensor.dtype}`) && typedKind(data) === "Uint16Array") {
    throw invalid(`${name}.data holds the raw bits of 16-bit floats; convert the tensor to float32`);
  }
  if (typeof offset !== "number" || !Number.isInteger(offset) || offset < 0) {
    throw invalid(`${name}.offset must be a whole number from 0; received ${describe(offset)}`);
  }
  const axes = readAxes(tensor.shape ?? tensor.dims, `${name}.${tensor.dims && !tensor.shape ? "dims" : "shape"}`, 0);
  const [rows, columns = 1] = axes;
  // In Transformers.js it is a method.
  const hasMethod = typeof tensor.stride === "function";
  const stride = hasMethod ? (tensor as { stride(): unknown }).stride() : (tensor.stride ?? tensor.strides);
  const { order = "row-major" } = tensor;
  if (stride === undefined && order !== "row-major" && order !== "column-major") {
    throw invalid(`${name}.order must be "row-major" or "column-major"; received ${describe(order)}`);
  }
  const byColumn = order === "column-major" || tensor.fortranOrder === true;
  let steps = byColumn ? [1, rows] : [columns, 1];
  if (stride !== undefined) {
    steps = readAxes(stride, `${name}.stride`, -Infinity);
    if (steps.length !== axes.length) {
      throw invalid(`${name}.stride must have one step for each of ${axes.length} axes; received ${steps.length}`);
    }
    steps[1] ??= 1;
  }
  const reaches = rows * columns === 0 ? [] : [(rows - 1) * steps[0], (columns - 1) * steps[1]];
  const first = reaches.reduce((at, reach) => at + Math.min(reach, 0), offset);
  const end = reaches.reduce((at, reach) => at + Math.max(reach, 0), offset + Math.min(reaches.length, 1));
  const isView = (stride !== undefined && !hasMethod) || tensor.offset !== undefined;
  if (isView ? first < 0 || end > data.length : end !== data.length) {
    const needs = isView ? `the values from ${first} to ${end - 1}` : `${rows * columns} values`;
    throw invalid(`${name}: a shape of ${rows}×${columns} needs ${needs}; ${name}.data has ${data.length}`);
  }
  return fromFlat(data, name, [rows, columns], steps, offset);
}

/** A row of red, green and blue for each pixel. */
function fromImage({ width, height, data }: Pixels, name: string): MatrixSource {
  const rows = width * height;
  if (![width, height].every((side) => Number.isInteger(side) && side >= 0) || data?.length !== 4 * rows) {
    const image = `${describe(width)}×${describe(height)}`;
    throw invalid(
      `${name}: an image of ${image} needs 4 bytes a pixel (RGBA); ${name}.data has ${describe(data?.length)}`,
    );
  }
  const copyTo: MatrixSource["copyTo"] = (target) => {
    for (let at = 0, to = 0; at < data.length; at++) {
      const byte = data[at];
      if (byte !== (byte & 255)) throw invalid(`${name}: pixel ${at >> 2} must be bytes; received ${describe(byte)}`);
      if (at % 4 < 3) target[to++] = byte;
    }
  };
  return { name, rows, columns: 3, single: true, copyTo };
}

/** Whether the input is meant as a sparse matrix. */
export const isSparse = (input: unknown): input is { indptr: unknown } =>
  typeof input === "object" && input !== null && "indptr" in input;

/** Checks the shape of any {@link Matrix}. It allocates nothing, and an empty array is 0×0. */
export function readMatrix(input: unknown, name: string): MatrixSource {
  if (Array.isArray(input) && isVector(input[0])) return fromRows(input, name);
  const features = featuresOf(input);
  if (features) return readMatrix(coordinatesOf(features, name), name);
  if (isImage(input)) return fromImage(input, name);
  if (Array.isArray(input) && describe(input[0]) === "an object") {
    throw invalid(`${name}: row 0 must be an array of numbers; received an object. Only discover takes records`);
  }
  if (isVector(input)) return fromFlat(input, name, [input.length, Math.min(input.length, 1)], [1, 1], 0);
  if (isSparse(input))
    throw invalid(`${name} must be dense here; only the points of kmeans, cluster and predict may be sparse`);
  if (typeof input === "object" && input !== null && "data" in input) {
    return fromTensor(input as Record<string, unknown>, name);
  }
  const forms = "an array of rows, a flat array, or { data, shape }";
  if (typeof input === "object" && input !== null && "rowCount" in input && "columns" in input) {
    throw invalid(`${name} must be ${forms}; received a Table, whose numbers are selectPoints(table).points`);
  }
  throw invalid(`${name} must be ${forms}; received ${describe(input)}`);
}

/** Values that are already row after row, as the `data` of a call. */
export const asSource = (values: Float32Array | Float64Array, rows: number): MatrixSource =>
  readMatrix({ data: values, shape: [rows, values.length / rows] }, "data");
