import { expect, test } from "vitest";
import { readPoints } from "../../src/core/input/points.js";
import { kmeansSync } from "../../src/index.js";
import { configure, stepsOf } from "../../src/kmeans/driver.js";
import { loadProblem } from "../../src/kmeans/problem.js";
import { Shard } from "../../src/kmeans/shard.js";
import { Lloyd, LloydStep } from "../../src/runtime/generated/kernels.js";
import { runSync } from "../../src/runtime/job.js";
import { blobs } from "../support/data.js";
import { expectClose } from "./oracle.js";

/** The names of the steps that the driver asks for, when each Assign makes the next of `reports`. */
const stepsFor = (descent, pointCount, reports) =>
  runSync({}, function* (job) {
    const lloyd = job.struct(Lloyd, { shift: 1 });
    configure(lloyd, { maxIterations: 9, ...descent }, pointCount);
    const names = [];
    for (const step of stepsOf(job, lloyd)) {
      names.push(LloydStep[step] + (step === LloydStep.Assign && lloyd.refining ? "*" : ""));
      if (step === LloydStep.Assign) Object.assign(lloyd, { hasEmpty: 0 }, reports.shift());
      yield;
    }
    return names.join(" ");
  });

test.each([
  ["a fixed point", {}, [{ moved: 5 }, { moved: 0 }], "Assign Update Assign Score"],
  ["no iterations", { maxIterations: 0 }, [{ moved: 5 }], "Assign Score"],
  ["the tolerance", { tolerance: 1 }, [{ moved: 5 }, { moved: 5 }], "Assign Update Assign Score"],
  ["the budget", { budget: 7 }, [{ moved: 5, work: 7 }], "Assign Score"],
  ["no empty cluster", { maxIterations: 0 }, [{ moved: 5, hasEmpty: 1 }, {}], "Assign Relocate Assign Score"],
])("a run ends with %s", (_, descent, reports, expected) => {
  expect(stepsFor(descent, 5, reports)).toBe(expected);
});

test("Hartigan's moves wait for a 64th of the points, even where 64 times the moves would overflow", () => {
  const reports = [{ moved: 40e6 }, { moved: 625_001 }, { moved: 625_000 }, { moved: 0 }];
  expect(stepsFor({ refine: true }, 40e6, reports)).toBe("Assign Update Assign Update Assign Update Assign* Score");
});

/** A coordinator: it has the driver and the centres, and sees only the shards' sums. */
function* coordinate(job, pieces, init, maxIterations) {
  const [k, dimensions] = [init.length, init[0].length];
  // Means stay within the points' range, so a row at its edge gives every shard the magnitude of the whole.
  const edge = readPoints([
    pieces.flatMap(({ points }) => points.flat()).reduce((a, b) => Math.max(a, Math.abs(b)), 0),
  ]);
  const shards = [];
  for (const { points, weights } of pieces) {
    shards.push(new Shard(yield* loadProblem(job, readPoints(points), { weights }, { centres: edge }), k));
  }
  const lloyd = job.struct(Lloyd, {});
  configure(lloyd, { maxIterations }, 0);
  const centres = Float64Array.from(init.flat());
  const totals = new Float64Array(k * (dimensions + 1));
  const passWork = [];
  for (const step of stepsOf(job, lloyd)) {
    if (step === LloydStep.Assign) {
      const before = shards[0].run.lloyd.work;
      totals.fill(0);
      for (const shard of shards) {
        const moved = yield* shard.label(centres);
        const sums = shard.withSums((lent) => lent.slice());
        lloyd.moved += moved;
        for (const [at, sum] of sums.entries()) totals[at] += sum;
      }
      passWork.push(shards[0].run.lloyd.work - before);
    } else if (step === LloydStep.Update) {
      for (const at of centres.keys()) {
        const row = Math.floor(at / dimensions) * (dimensions + 1);
        centres[at] = totals[row + (at % dimensions)] / totals[row + dimensions];
      }
    } else for (const shard of shards) lloyd.inertia += yield* shard.score();
  }
  const labels = shards.flatMap(({ run, problem }) => [...job.i32(run.labels, problem.count)]);
  return { labels, centres, passWork, iterations: lloyd.iterations, inertia: lloyd.inertia };
}

test.each([
  [4001, 2, 23, 300],
  [3001, 11, 14, 300],
  [3001, 11, 14, 3],
  [1501, 131, 50, 300],
])("two shards of %i × %i, with k %i and %i iterations, give one machine's result", (count, dimensions, k, limit) => {
  const points = blobs(count, dimensions, 9, { spread: 0.2 });
  const weights = points.map((_, row) => (row + 1) % 53);
  const init = points.slice(0, k);
  const pieces = [[0, 700], [700]].map((range) => ({
    points: points.slice(...range),
    weights: weights.slice(...range),
  }));
  const expected = kmeansSync(points, k, { init, weights, maxIterations: limit });
  const result = runSync({}, (job) => coordinate(job, pieces, init, limit));
  expect(result.labels).toEqual([...expected.labels]);
  expect(result.iterations).toBe(expected.iterations);
  expectClose(result.inertia, expected.inertia);
  for (const [at, value] of expected.centroids.flat().entries()) expect(result.centres[at]).toBeCloseTo(value, 12);
  // A shard keeps its bounds, so a late pass costs less than the first.
  if (limit > 3) expect(result.passWork.at(-1)).toBeLessThan(result.passWork[0] / 2);
});
