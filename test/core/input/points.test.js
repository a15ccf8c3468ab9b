import { describe, expect, test } from "vitest";
import { checkPoints, copyPoints, readPoints, viewRows } from "../../../src/core/input/points.js";
import { runAsync, runSync } from "../../../src/runtime/job.js";
import { expectFailure } from "../../support/errors.js";
import { startWorkers } from "../../support/threads.js";

const load = (data, weights) =>
  function* (job) {
    const points = copyPoints(job, readPoints(data), weights);
    yield* checkPoints(job, points);
    const { count, dimensions, magnitude } = points;
    return { shape: [count, dimensions], values: [...viewRows(job, points, 0, Math.min(count, 9))], magnitude };
  };
const read = (data, weights) => runSync({}, load(data, weights));

describe("every form of a matrix gives the same points", () => {
  const values = [1, 2, 3, 4, 5, 6];
  test.each([
    ["nested arrays", [values.slice(0, 3), values.slice(3)]],
    ["typed rows", [Float32Array.of(1, 2, 3), Uint8Array.of(4, 5, 6)]],
    ["mixed rows", [Int32Array.of(1, 2, 3), [4, 5, 6]]],
    ["shape", { data: Float64Array.from(values), shape: [2, 3] }],
    ["dims", { data: Float32Array.from(values), dims: [2, 3] }],
    ["a plain array as data", { data: values, shape: [2, 3] }],
    ["64-bit integers", { data: BigInt64Array.from(values, BigInt), dims: [2, 3] }],
    ["an offset", { data: Int16Array.of(9, ...values, 9), shape: [2, 3], offset: 1 }],
    ["a transposing stride", { data: Float64Array.of(1, 4, 2, 5, 3, 6), shape: [2, 3], stride: [1, 2] }],
    ["a stride that is a method", { data: [1, 4, 2, 5, 3, 6], dims: [2, 3], stride: () => [1, 2] }],
    ["negative strides", { data: values.toReversed(), shape: [2, 3], strides: [-3, -1], offset: 5 }],
    ["column-major order", { data: [1, 4, 2, 5, 3, 6], shape: [2, 3], order: "column-major" }],
  ])("%s", (_, data) => {
    expect(read(data)).toEqual({ shape: [2, 3], values, magnitude: 6 });
  });

  test("a flat array is one column", () => {
    expect(read([1, -7, 3])).toEqual({ shape: [3, 1], values: [1, -7, 3], magnitude: 7 });
  });
});

test.each([
  [[[undefined, 1]], /row 0, column 0 must be a number; received undefined/],
  [[[1, "2"]], /row 0, column 1 must be a number; received "2"/],
  [[[4], [NaN]], /row 1, column 0 must be a finite number; received NaN/],
  [Float32Array.of(1, 2, 3, -Infinity, 5), /row 3, column 0 must be a finite number; received -Infinity/],
  [[[1, 2], [3]], /row 1, column 1 is missing/],
  [[[1], [2, 3]], /row 1, column 1 is one too many/],
  [[[1], null], /row 1 must be an array/],
  [[1, [2]], /row 1, column 0 must be a number/],
  [[0, 1e200], /row 1, column 0 must be in the range ±1e\+140/],
  [[], /at least one row/],
  [[[]], /at least one row and one column; received 1×0/],
  ["1,2", /must be an array of rows/],
  [{ data: new Float64Array(0), shape: [65536, 65536] }, /needs 4294967296 values; data.data has 0/],
  [{ data: [1, 2, 3], shape: [1, 2] }, /needs 2 values; data.data has 3/],
  [{ data: [1, 2], shape: [1, 1, 2] }, /shape must be .* received \[1, 1, 2\]/],
  [{ data: [1, 2], dims: [1, 1, 2] }, /data.dims must be/],
  [{ data: [1, 2, 3], dims: [1, 2], stride: () => [2, 1] }, /needs 2 values; data.data has 3/],
  [{ data: [1, 2], shape: [2, 1], stride: [2, 1] }, /needs the values from 0 to 2/],
  [{ data: [1, 2], shape: [1, 2], order: "F" }, /order must be "row-major" or "column-major"; received "F"/],
  [{ data: new Uint16Array(2), dims: [1, 2], type: "float16" }, /16-bit floats/],
  [BigInt64Array.of(2n ** 60n), /within ±2\^53/],
])("bad data is named by place: %#", (data, message) => expectFailure(() => read(data), "INVALID_INPUT", message));

test.each([
  [[1], /one number for each of the 2 rows; received 1/],
  [[1, -1], /weights: row 1 must be 0, or/],
  [[NaN, 1], /weights: row 0/],
  [[0, 0], /not all be 0/],
])("bad weights %j", (weights, message) => expectFailure(() => read([1, 2], weights), "INVALID_INPUT", message));

test("a bad value is found in any chunk, on any thread", async () => {
  await startWorkers(3);
  const data = new Float32Array(3 * 2 ** 20);
  data[2_000_003] = -12;
  const tensor = { data, shape: [2 ** 20, 3] };
  expect((await runAsync({ threads: 3 }, load(tensor))).magnitude).toBe(12);
  data[2_900_001] = NaN;
  await expectFailure(() => runAsync({ threads: 3 }, load(tensor)), "INVALID_INPUT", /row 966667, column 0/);
});

test("records are refused as such, and not as a matrix of one column", async () => {
  await expectFailure(() => readPoints([{ lng: 2, lat: 48 }]), "INVALID_INPUT", /row 0 .* Only discover takes records/);
});
