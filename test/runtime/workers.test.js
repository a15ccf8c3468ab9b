import { execFileSync } from "node:child_process";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { blobs } from "../support/data.js";

const points = blobs(6000, 8, 30, { spread: 0.2 });
const options = { threads: 2, maxIterations: 30 };
let workers;
const noteWorker = (worker) => workers.push(worker);

/** A library of its own, with no workers yet. */
async function load() {
  vi.resetModules();
  const [partita, { host }, threads] = await Promise.all([
    import("../../src/index.js"),
    import("#host"),
    import("../support/threads.js"),
  ]);
  return { ...partita, ...threads, host, expected: partita.hgMeansSync(points, 12, options) };
}

beforeEach(() => {
  workers = [];
  process.on("worker", noteWorker);
});

afterEach(async () => {
  process.off("worker", noteWorker);
  await Promise.all(workers.map((worker) => worker.terminate()));
});

test.each([
  ["at once", () => JSON.parse("no threads here")],
  ["later", (_, onLost) => setImmediate(onLost)],
  ["without a word", () => {}],
])("when workers fail to start %s, calls finish without them", async (_, spawn) => {
  const { hgMeans, host, expected } = await load();
  const attempts = vi.spyOn(host, "spawn").mockImplementation(spawn);
  for (let call = 0; call < 2; call++) expect(await hgMeans(points, 12, options)).toEqual(expected);
  expect(attempts).toHaveBeenCalled();
});

/** Starts a job of two items that never end, and waits until the worker has one. `trap` makes that one trap. */
async function startEndlessJob() {
  const { runAsync } = await import("../../src/runtime/job.js");
  const { copyPoints, readPoints } = await import("../../src/core/input/points.js");
  const { createPartition, listGroups } = await import("../../src/core/metrics/partition.js");
  let groups = [];
  let successors;
  const outcome = runAsync({ threads: 2 }, function* (job) {
    const partition = createPartition(job, copyPoints(job, readPoints([1, 2])), 2, job.allocate(8), job.zeros(16));
    partition.distances = job.allocate(16);
    job.i32(partition.labels, 2).set([0, 1]);
    groups = yield* listGroups(job, partition, 2, 2);
    // Each cluster's list of members is a loop.
    successors = job.i32(partition.successors, 2);
    successors.set([0, 1]);
    yield* job.run("measureGroup", partition.address, 2);
  }).catch((error) => error);
  await vi.waitUntil(() => groups.filter(({ error }) => error > 0).length === 2, { timeout: 60_000 });
  const trap = () => {
    // While this runs the calling thread's item stands still, so the sum that grows is the worker's.
    const before = groups.map(({ error }) => error);
    let item = -1;
    while (item < 0) item = groups.findIndex(({ error }, at) => error !== before[at]);
    successors[item] = 2 ** 28;
  };
  return { outcome, trap };
}

test.each([
  ["dies", () => workers[0].terminate(), /died/],
  ["traps", (trap) => trap(), /trapped on a worker/],
])("a worker that %s with an item fails the call, and the next call works", async (_, mishap, message) => {
  const { hgMeans, startWorkers, expected } = await load();
  await startWorkers(2);
  const { outcome, trap } = await startEndlessJob();
  await mishap(trap);
  expect(await outcome).toMatchObject({ code: "WORKER_FAILED", message: expect.stringMatching(message) });
  expect(await hgMeans(points, 12, options)).toEqual(expected);
});

test.each([
  ["discover", blobs(1200, 5, 4), {}],
  ["hdbscan", blobs(2500, 40, 4), {}],
  ["dbscan", blobs(2500, 40, 4), { epsilon: 0.4 }],
])(
  "a worker that dies during %s fails the call or changes nothing, and the next call works",
  async (name, data, own) => {
    const library = await load();
    const expected = library[`${name}Sync`](data, own);
    for (const moment of [0, 0.1, 0.4]) {
      await library.startWorkers(2);
      let ending;
      const onProgress = ({ fraction }) => {
        if (fraction >= moment) ending ??= workers.at(-1).terminate();
      };
      const outcome = await library[name](data, { ...own, threads: 2, onProgress }).catch((error) => error);
      expect(await ending).toBeTypeOf("number");
      if (outcome.code !== "WORKER_FAILED") expect(outcome).toEqual(expected);
      expect(await library[name](data, { ...own, threads: 2 })).toEqual(expected);
    }
  },
);

test("a worker that dies while idle is replaced", async () => {
  const { hgMeans, startWorkers, expected } = await load();
  await startWorkers(2);
  await workers[0].terminate();
  expect(await hgMeans(points, 12, options)).toEqual(expected);
  expect(workers).toHaveLength(2);
});

test("a trap becomes a PartitaError, on the calling thread too, and the next call works", async () => {
  const { hgMeans, startWorkers, expected } = await load();
  const { runAsync, runSync } = await import("../../src/runtime/job.js");
  await startWorkers(2);
  const trap = (job) => job.run("findMagnitude", 2 ** 32 - 2, 1000);
  expect(() => runSync({}, trap)).toThrow(expect.objectContaining({ code: "WORKER_FAILED" }));
  await expect(runAsync({ threads: 2 }, trap)).rejects.toMatchObject({ code: "WORKER_FAILED" });
  expect(await hgMeans(points, 12, options)).toEqual(expected);
});

test("small calls start no worker, and the process exits by itself after large ones", () => {
  const script = `
    import { hgMeans, kmeans } from "partita";
    let workers = 0;
    process.on("worker", () => workers++);
    await kmeans([1, 2, 8, 9], 2, { threads: 2 });
    await new Promise(setImmediate);
    const afterSmall = workers;
    const stop = new AbortController();
    const onProgress = ({ threads }) => threads > 1 && stop.abort();
    const points = Array.from({ length: 3000 }, (_, row) => [Math.sin(row), Math.cos(row * row)]);
    await hgMeans(points, 9, { threads: 2, maxIterations: 1e9, stopSignal: stop.signal, onProgress });
    console.log(afterSmall, workers);`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
    timeout: 60_000,
    env: { NO_COLOR: "1" },
  });
  expect(String(output).trim()).toBe("0 1");
});
