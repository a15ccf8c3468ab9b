import { expect, test } from "vitest";
import { degreesOf, sineOfTurns, unwrap } from "../../src/math/circle.js";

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

test("the angle of a point is the host's to the last digits, and exact on the axes and diagonals", () => {
  for (let degrees = -179.93; degrees < 180; degrees += 0.37) {
    const [y, x] = [3 * Math.sin((degrees * Math.PI) / 180), 3 * Math.cos((degrees * Math.PI) / 180)];
    expect(Math.abs(degreesOf(y, x) / ((Math.atan2(y, x) * 180) / Math.PI) - 1)).toBeLessThan(1e-15);
  }
  const points = [
    [0, 0],
    [0, 1],
    [1, 1],
    [1, 0],
    [0, -1],
    [-1, -1],
  ];
  expect(points.map(([y, x]) => degreesOf(y, x))).toEqual([0, 0, 45, 90, 180, -135]);
});
