import { expect, test } from "vitest";
import { sineOfTurns, unwrap } from "../../src/math/circle.js";

test("the sine agrees with the host's, and is exactly 0 at half turns", () => {
  for (let turns = -3; turns < 3; turns += 0.0137) {
    expect(sineOfTurns(turns)).toBeCloseTo(Math.sin(2 * Math.PI * turns), 14);
  }
  expect([0, 0.5, 7].map((turns) => Math.abs(sineOfTurns(turns)))).toEqual([0, 0, 0]);
});

test("a circle is cut at its widest empty arc", () => {
  expect([...unwrap(Float64Array.of(3, 358, -8, 366), 360)]).toEqual([352, 358, 363, 366]);
  expect([...unwrap(Float64Array.of(14, 9, 12), 24)]).toEqual([9, 12, 14]);
});
