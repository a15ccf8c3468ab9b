import fc from "fast-check";
import { test } from "vitest";
import { bucketSort } from "../../src/math/bucket-sort.js";

test.each([
  ["any size", fc.double({ noNaN: true, noDefaultInfinity: true })],
  ["few kinds", fc.integer({ min: -3, max: 3 })],
  ["an even spread", fc.integer()],
])("values of %s are sorted as the native sort does it", (_, value) => {
  fc.assert(
    fc.property(fc.array(value, { maxLength: 400, size: "max" }), (values) => {
      const [found, expected] = [bucketSort(Float64Array.from(values)), Float64Array.from(values).sort()];
      return found.length === values.length && found.every((each, place) => each === expected[place]);
    }),
  );
});
