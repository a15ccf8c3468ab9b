import { expect, test } from "vitest";
import { readPoints } from "../../../src/core/input/points.js";
import { ChildQueue } from "../../../src/kmeans/genetic/child-queue.js";
import { Operators } from "../../../src/kmeans/genetic/operators.js";
import { Population } from "../../../src/kmeans/genetic/population.js";
import { loadProblem } from "../../../src/kmeans/problem.js";
import { rowSampler } from "../../../src/kmeans/seeding.js";
import { Random } from "../../../src/math/random.js";
import { runSync } from "../../../src/runtime/job.js";
import { blobs } from "../../support/data.js";

test("a child takes one centre from each pair of the cheapest matching", () => {
  const children = runSync({}, function* (job) {
    const problem = yield* loadProblem(job, readPoints([0, 1, 2, 3]), {});
    const operators = new Operators(problem, 3, yield* rowSampler(problem));
    const [queue, random] = [new ChildQueue(problem, 3), new Random(1)];
    const [mother, father, child] = [queue.newChild(), queue.newChild(), queue.newChild()];
    // Pairing the nearest two first, 10 with 9, would cost more in all.
    operators.found(mother, random, Float64Array.of(0, 10, 100));
    operators.found(father, random, Float64Array.of(101, 19, 9));
    const seen = new Set();
    for (let trial = 0; trial < 100; trial++) {
      yield* operators.cross(child, mother, father, random);
      seen.add(operators.centresOf(child).join());
    }
    expect(child.alpha).toBe((mother.alpha + father.alpha) / 2);
    return seen;
  });
  const expected = [0, 9].flatMap((a) => [10, 19].flatMap((b) => [100, 101].map((c) => [a, b, c].join())));
  expect(children).toEqual(new Set(expected));
});

test.each(["euclidean", "cosine"])("with %s a child is given up only if it is far behind its rival", (metric) => {
  runSync({}, function* (job) {
    const problem = yield* loadProblem(job, readPoints(blobs(3000, 16, 12, { spread: 0.08 })), { metric });
    const operators = new Operators(problem, 12, yield* rowSampler(problem));
    const queue = new ChildQueue(problem, 12);
    function* improved(rows, rival) {
      const child = queue.newChild();
      operators.found(child, new Random(1), problem.centresAt(rows));
      queue.admit(child, rival);
      return yield* queue.collect();
    }
    const everyGroup = Array.from({ length: 12 }, (_, group) => group);
    const fewGroups = everyGroup.map((group) => 6 * group);
    const [good, poor] = [yield* improved(everyGroup), yield* improved(fewGroups)];
    expect((yield* improved(everyGroup, poor)).inertia).toBe(good.inertia);
    const givenUp = yield* improved(fewGroups, good);
    expect(givenUp.work).toBeLessThan(poor.work);
    expect(givenUp.inertia).toBeGreaterThan(poor.inertia);
    expect(givenUp.inertia).toBeLessThan(1.05 * poor.inertia);
    yield* queue.close();
  });
});

test("culling waits for twice the size, then drops clones before the worst", () => {
  const population = new Population(3);
  const members = [
    [5, 1],
    [1e-20, 7],
    [1e-20 * (1 + 1e-12), 7],
    [1e-20, 8],
    [2e-20, 7],
    [9, 2],
  ];
  for (const [inertia, sizesHash] of members) population.add({ inertia, sizesHash });
  expect(population.cull()).toEqual([]);
  population.add({ inertia: 7, sizesHash: 3 });
  expect(population.cull().map(({ inertia }) => inertia)).toEqual([5, 7, 9, 1e-20 * (1 + 1e-12)]);
});
