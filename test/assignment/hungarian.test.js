import { expect, test } from "vitest";
import { SquareAssignment } from "../../src/assignment/hungarian.js";
import { Random } from "../../src/math/random.js";
import { runSync } from "../../src/runtime/job.js";
import { matrix } from "../support/data.js";
import { exactTotal, leastTotals } from "./oracle.js";

test.each([1, 2, 3, 7, 8, 9, 10])("one square solver of size %i serves problem after problem", (size) => {
  const random = new Random(size);
  runSync({}, function* (job) {
    const solver = new SquareAssignment(job, size);
    const mark = job.mark();
    for (let trial = 0; trial < 20; trial++) {
      const costs = matrix(size, size, () => (trial % 2 ? random.below(4) : random.uniform()));
      job.f64(solver.costs, size * size).set(costs.flat());
      yield* solver.solve();
      const rowToColumn = [...job.i32(solver.rowToColumn, size)];
      expect(new Set(rowToColumn).size).toBe(size);
      expect(exactTotal(costs, rowToColumn)).toBe(leastTotals(costs)[size]);
    }
    expect(job.mark()).toEqual(mark);
  });
});
