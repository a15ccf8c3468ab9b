// What a worker does for each kind of task. An output depends on the file and the input alone.

import { basename } from "node:path";
import { invalid } from "../../core/input/invalid.js";
import { viewRows } from "../../core/input/points.js";
import { Shard } from "../../kmeans/shard.js";
import { Random } from "../../math/random.js";
import { inFile, restate } from "../../runtime/errors.js";
import { inFlags } from "../../runtime/flag-wording.js";
import { bytesOf, floatsOf, type Tally, type Task } from "../protocol.js";
import type { Block } from "./block.js";
import type { CheckPass } from "./root.js";
import type { ShardStore } from "./store.js";

type TaskOf<Kind> = Extract<Task, { kind: Kind }>;

/** A shard's name is cut to this in that of its labels, which must fit in 255 bytes. */
const LONGEST_NAME = 60;
const LABELS_PER_WRITE = 2 ** 16;
const MANIFEST = "manifest.json";

/** Puts a path before any complaint about it, and leaves out the readers' advice on flags that this run does not take. */
const within = <Result>(path: string, work: Promise<Result>): Promise<Result> =>
  work.catch((error) => {
    throw restate(inFile(error, path), (message) => inFlags(message.worded({ remedy: () => "" })));
  });

function label(block: Block, shard: Shard, centres: Float64Array): Promise<number> {
  const expected = shard.run.k * shard.problem.dimensions;
  if (centres.length === expected) return block.perform(shard.label(centres));
  throw invalid(`the job's centres must be ${expected} numbers; received ${centres.length}`);
}

/** Leaves the labels and the squared distances in the shard's run, and returns the sum of those. */
async function score(block: Block, shard: Shard, centres: Float64Array): Promise<number> {
  await label(block, shard, centres);
  return block.perform(shard.score());
}

async function sumClusters(store: ShardStore, task: Task, centres: Float64Array): Promise<Buffer> {
  const total = store.emptySums(centres.length + task.k);
  await store.visit(task, async (block) => {
    await label(block, block.shard, centres);
    block.shard.withSums((sums, remainders) => total.add(sums, remainders));
  });
  return total.encode();
}

/**
 * Takes each row on its own chance, and weighs it by the inverse of that, so that the sample's objective estimates the
 * shard's without bias. Half of the chances are uniform, and half follow the squared distances within a block.
 */
async function sample(store: ShardStore, task: TaskOf<"sample">, centres: Float64Array): Promise<Buffer> {
  const random = new Random(new Random(task.seed, task.round).below(2 ** 53), task.shard);
  const drawn: Buffer[] = [];
  await store.visit(task, async (block) => {
    const { problem, run } = block.shard;
    const inertia = centres.length > 0 ? await score(block, block.shard, centres) : 0;
    const distances = block.f64(run.distances, problem.count);
    for (let row = 0; row < problem.count; row++) {
      const chance = task.rate * (inertia > 0 ? (1 + (distances[row] / inertia) * problem.count) / 2 : 1);
      if (random.uniform() >= chance) continue;
      const entry = new Float64Array(problem.dimensions + 1).fill(Math.max(1, 1 / chance));
      entry.set(viewRows(block, problem.points, row));
      drawn.push(bytesOf(entry));
    }
  });
  return Buffer.concat(drawn);
}

async function findFarthest(store: ShardStore, task: Task, centres: Float64Array): Promise<Buffer> {
  let best = Float64Array.of(0);
  await store.visit(task, async (block) => {
    const { problem, run } = block.shard;
    await score(block, block.shard, centres);
    const distances = block.f64(run.distances, problem.count);
    let farthest = 0;
    for (let row = 1; row < distances.length; row++) if (distances[row] > distances[farthest]) farthest = row;
    if (distances[farthest] <= best[0]) return;
    best = Float64Array.from([distances[farthest], ...viewRows(block, problem.points, farthest)]);
  });
  return bytesOf(best);
}

async function measureScatter(store: ShardStore, task: Task, centre: Float64Array): Promise<Buffer> {
  const total = Float64Array.of(0);
  await store.visit(task, async (block) => {
    const mark = block.mark();
    total[0] += await score(block, new Shard(block.shard.problem, 1, true), centre);
    block.rewind(mark);
  });
  return bytesOf(total);
}

function* linesOf(blocks: Int32Array[]): Generator<Uint8Array> {
  for (const labels of blocks) {
    for (let first = 0; first < labels.length; first += LABELS_PER_WRITE) {
      yield Buffer.from(`${labels.subarray(first, first + LABELS_PER_WRITE).join("\n")}\n`);
    }
  }
}

async function tallyClusters(
  store: ShardStore,
  task: TaskOf<"tally">,
  centres: Float64Array,
  checkPass: CheckPass,
): Promise<Tally> {
  const tally: Tally = { inertia: 0, sizes: new Array(task.k).fill(0), order: [] };
  const kept: Int32Array[] = [];
  const visited = store.visit(task, async (block) => {
    tally.inertia += await score(block, block.shard, centres);
    const labels = block.i32(block.shard.run.labels, block.shard.problem.count);
    for (const label of labels) if (tally.sizes[label]++ === 0) tally.order.push(label);
    if (task.labels) kept.push(labels.slice());
  });
  await within(task.path, visited);
  if (!task.labels) return tally;
  // The number tells apart shards of one name in different folders.
  const labels = `${String(task.shard).padStart(5, "0")}-${basename(task.path).slice(-LONGEST_NAME)}.labels`;
  const sha256 = await within(task.labels, store.resources.root.write(task.labels, labels, linesOf(kept), checkPass));
  return { ...tally, written: { labels, sha256 } };
}

async function changeManifest(
  store: ShardStore,
  task: TaskOf<"manifest">,
  text: Buffer,
  checkPass: CheckPass,
): Promise<null> {
  const { root } = store.resources;
  const { labels, action } = task;
  if (action === "remove") await checkPass().then(() => root.remove(labels, MANIFEST));
  else await root.write(labels, action === "write" ? MANIFEST : undefined, [text], checkPass);
  return null;
}

const asJson = (value: unknown): Buffer => Buffer.from(JSON.stringify(value));

export async function performTask(store: ShardStore, task: Task, input: Buffer, checkPass: CheckPass): Promise<Buffer> {
  switch (task.kind) {
    case "find":
      return Buffer.from(await within(task.path, store.find(task)));
    case "inspect":
      return asJson(await within(task.path, store.inspect(task)));
    case "sample":
      return within(task.path, sample(store, task, floatsOf(input)));
    case "assign":
      return within(task.path, sumClusters(store, task, floatsOf(input)));
    case "farthest":
      return within(task.path, findFarthest(store, task, floatsOf(input)));
    case "scatter":
      return within(task.path, measureScatter(store, task, floatsOf(input)));
    case "tally":
      return asJson(await tallyClusters(store, task, floatsOf(input), checkPass));
    case "manifest":
      return asJson(await within(task.labels, changeManifest(store, task, input, checkPass)));
  }
}
