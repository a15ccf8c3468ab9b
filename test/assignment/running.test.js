// Threads, memory and stopping.
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { solve } from "../../src/assignment/solve.js";
import { assign, assignSync } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { getEngine } from "../../src/runtime/engine.js";
import { runSync } from "../../src/runtime/job.js";
import { startWorkers } from "../support/threads.js";
import { expectCertificate } from "./certificate.js";
import { makeCosts, toEdges } from "./problems.js";

const distances = (rows, columns, forbiddenShare) =>
  makeCosts("distances", new Random(3), rows, columns, forbiddenShare);

/** Watches which workers do any of the work from here on. */
function watchHelpers() {
  const noting = vi.spyOn(getEngine().pool, "noteHelpers");
  onTestFinished(() => noting.mockRestore());
  return () => new Set(noting.mock.calls.flatMap(([helpers]) => [...helpers]));
}

beforeAll(() => startWorkers(3));

test.each([
  ["auto", () => distances(2100, 2100), {}],
  ["a wide auction", () => distances(190, 203), { bidders: 7, blocks: 3 }],
  ["an auction on edges", () => toEdges(distances(150, 150, 0.5)), { bidders: 32 }],
])("%s gives the same bits on 1, 2 and 3 threads and synchronously", async (_title, make, options) => {
  const costs = make();
  const expected = assignSync(costs, options);
  for (const threads of [1, 2, 3]) expect(await assign(costs, { ...options, threads })).toEqual(expected);
});

test.each([{ bidders: 16 }, { bidders: 1, blocks: 16 }])("workers take part in an auction with %o", async (widths) => {
  const costs = distances(200, 200);
  const helpers = watchHelpers();
  // A busy machine may keep a worker off its core for the whole of one solve.
  for (let tries = 0; tries < 50 && helpers().size === 0; tries++) await assign(costs, { ...widths, threads: 2 });
  expect([...helpers()]).toEqual([1]);
});

test("auto leaves the workers alone when rows are short", async () => {
  const helpers = watchHelpers();
  await assign(distances(600, 600), { threads: 3 });
  expect(helpers().size).toBe(0);
});

test("no widths change the total, however large", () => {
  const costs = makeCosts("negative", new Random(4), 41, 41);
  const { cost } = assignSync(costs, { method: "hungarian" });
  for (const bidders of [1, 2, 41, 2 ** 40]) {
    for (const blocks of [1, 3, 5, 41, 2 ** 40]) expect(assignSync(costs, { bidders, blocks }).cost).toBe(cost);
  }
});

test.each([
  ["real", (random) => random.uniform()],
  ["whole", (random) => random.below(10)],
  ["mostly whole", (random) => random.below(10) + (random.below(5000) ? 0 : 0.3)],
])("a sparse problem too large for any matrix is solved, with %s costs", (_kind, draw) => {
  const random = new Random(5);
  const size = 37_000;
  const rows = Int32Array.from({ length: 4 * size }, (_, edge) => edge >> 2);
  const columns = rows.map((row, edge) => (row + (edge & 3 ? (edge & 3) * 9000 + random.below(9000) : 0)) % size);
  const edges = { shape: [size, size], rows, columns, values: Float64Array.from(rows, () => draw(random)) };
  expectCertificate(edges, {}, assignSync(edges));
});

test.each(["hungarian", "auction"])("an abort stops the %s method, and its memory is given back", async (method) => {
  const costs = makeCosts("products", new Random(6), 900, 900);
  const firstFree = () =>
    runSync({}, function* (job) {
      yield;
      return job.allocate(2 ** 20);
    });
  const before = firstFree();
  const controller = new AbortController();
  const running = assign(costs, { method, signal: controller.signal });
  expect(firstFree()).not.toBe(before);
  controller.abort(new Error("enough"));
  await expect(running).rejects.toThrow("enough");
  expect(() => assignSync([[Infinity]], { method })).toThrow(/cannot be served/);
  expect(assignSync([[2]], { method }).cost).toBe(2);
  expect(firstFree()).toBe(before);
});

test("the input is read at the call and left alone, and a kept result outlives a large job", async () => {
  const costs = distances(520, 520);
  const expected = structuredClone(assignSync(costs, { maximize: true }));
  expect(costs).toEqual(distances(520, 520));
  const running = assign(costs, { maximize: true });
  for (const row of costs) row.fill(NaN);
  const kept = await running;
  assignSync({ data: new Float64Array(100 * 131_072), shape: [100, 131_072] });
  expect(kept).toEqual(expected);
});

test("the solver for graphs in memory flags the surplus", () => {
  // Rows 0 and 2 can use only column 1; row 1 can use columns 0 and 2.
  const found = runSync({}, function* (job) {
    const [starts, targets, costs] = [16, 16, 32].map((bytes) => job.allocate(bytes));
    job.i32(starts, 4).set([0, 1, 3, 4]);
    job.i32(targets, 4).set([1, 0, 2, 1]);
    job.f64(costs, 4).set([5, 5, 2, 2]);
    const { rows, surplus } = yield* solve(job, { count: 3, width: 3, starts, targets, costs });
    return [job.i32(rows.mates, 3), job.u8(surplus.rows, 3), job.u8(surplus.columns, 3)].map((list) => list.join(" "));
  });
  expect(found).toEqual(["-1 2 1", "1 0 1", "0 1 0"]);
});
