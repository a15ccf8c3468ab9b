import { expect, test } from "vitest";
import { isAbbreviatedVector, parseVectorText } from "../../src/tables/cells/vectors.ts";

test.each([
  "[0.5,-2,3e-7]",
  " [ 0.5, -2, 3E-07 ] ",
  "[0.5, -2, 3e-7,]",
  "{0.5,-2,3e-07}",
  "[ 5.e-01 -2.e+00\r\n  3.e-07]",
  "[.5 -2. +3e-7]",
  "[[0.5 -2 3e-7]]",
  "array([ 0.5, -2. ,\n        3e-7], dtype=float32)",
  "array([[0.5, -2, 3e-7]])",
  "tensor([0.5, -2, 3e-7], device='cuda:0')",
  "[np.float32(0.5), np.int64(-2), np.float64(3e-07)]",
])("reads the vector %j", (text) => expect(parseVectorText(text)).toEqual([0.5, -2, 3e-7]));

test("keeps the place of an item that is not finite", () => {
  expect(parseVectorText("[nan -inf 1]")).toEqual([Number.NaN, -Infinity, 1]);
  expect(parseVectorText("{1,NULL}")).toEqual([1, Number.NaN]);
});

test.each(["", "[", "[]", "1,2", "[1,2}", "[1,,2]", "[1,5 2,5]", "[0x10, 2]", '["1"]', "[[1,2],[3,4]]", "[1] [2]"])(
  "finds no vector in %j",
  (text) => {
    expect(parseVectorText(text)).toBeUndefined();
    expect(isAbbreviatedVector(text)).toBe(false);
  },
);

test.each(["[0.1 0.2 ... 0.8 0.9]", "array([0.1, 0.2, ..., 0.9], shape=(1536,), dtype=float32)"])(
  "tells that %j has lost values",
  (text) => {
    expect(parseVectorText(text)).toBeUndefined();
    expect(isAbbreviatedVector(text)).toBe(true);
  },
);
