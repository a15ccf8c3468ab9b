import fc from "fast-check";
import { expect, test } from "vitest";
import { sortedOrder } from "../../src/math/radix-sort.js";
import { runSync } from "../../src/runtime/job.js";

test("keys of any sign and size come in rising order, and equal ones in their own", () => {
  const key = fc.oneof(fc.double({ noNaN: true }), fc.integer({ min: -2, max: 2 })).map((value) => value + 0);
  fc.assert(
    fc.property(fc.array(key, { maxLength: 200, size: "max" }), (keys) => {
      const expected = [...keys.keys()].sort(
        (first, second) => (keys[first] > keys[second]) - (keys[first] < keys[second]),
      );
      expect([...runSync({}, (job) => sortedOrder(job, Float64Array.from(keys)))]).toEqual(expected);
    }),
  );
});
