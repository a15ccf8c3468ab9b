// The shards of one run on one worker. Blocks stay loaded while the budget lasts, and the rest are read at every pass.
// Passes go round and round, so evicting the least recently used would evict each block just before its turn.
import { invalid } from "../../core/input/invalid.js";
import { type Engine, getEngine, releaseIfLarge } from "../../runtime/engine.js";
import type { Summary, Task } from "../protocol.js";
import { Sums } from "../sums.js";
import { Block } from "./block.js";
import { type Blocking, blockRowsFor, openShard } from "./read.js";
import type { Root, ShardFile } from "./root.js";

/** What the runs of a worker share. */
export interface Resources {
  root: Root;
  threads: number | undefined;
  /** The bytes of the budget that are free. */
  room: number;
  blocking: Blocking;
}

interface Loaded {
  /** The shard's first blocks, or all of them. */
  blocks: Block[];
  isWhole: boolean;
  bytes: number;
  lastPass: number;
}

function checkStamp(file: ShardFile, stamp: string | undefined): void {
  if (file.stamp() !== stamp)
    throw invalid("the file has changed since the run began: its size or its time is another");
}

export class ShardStore {
  private readonly engine: Engine = getEngine();
  private readonly loaded = new Map<number, Loaded>();
  private pass = -1;
  private sums: Sums | undefined;

  constructor(
    readonly resources: Resources,
    private readonly signal: AbortSignal,
  ) {}

  /** One task runs at a time, so they share these. */
  emptySums(length: number): Sums {
    if (this.sums?.length === length) this.sums.clear();
    else this.sums = new Sums(length);
    return this.sums;
  }

  async find({ path }: Task): Promise<string> {
    const file = this.resources.root.open(path);
    try {
      return file.stamp();
    } finally {
      file.close();
    }
  }

  /** Checks every row. It keeps nothing, since no block can be quantized until all the shards are known. */
  async inspect({ path, reading, metric, k }: Task): Promise<Summary> {
    const file = this.resources.root.open(path);
    const block = new Block(this.engine, this.resources.threads);
    try {
      const stamp = file.stamp();
      const { blocks, ...shape } = await openShard(file, reading, this.resources.blocking);
      let [first, magnitude, dimensions] = [0, 0, 0];
      for await (const source of blocks(blockRowsFor(shape.columns.length, k))) {
        this.signal.throwIfAborted();
        const points = await block.check(source, first, metric);
        [first, magnitude, dimensions] = [
          first + source.rows,
          Math.max(magnitude, points.magnitude),
          points.dimensions,
        ];
        await block.free();
      }
      checkStamp(file, stamp);
      return { ...shape, dimensions, magnitude, stamp };
    } finally {
      file.close();
      await block.free();
    }
  }

  /** Visits a shard's blocks in order. */
  async visit(task: Task, visitor: (block: Block) => Promise<void>): Promise<void> {
    await this.beginPass(task.pass);
    const loaded = this.loaded.get(task.shard) ?? { blocks: [], isWhole: false, bytes: 0, lastPass: 0 };
    this.loaded.set(task.shard, loaded);
    loaded.lastPass = this.pass;
    const file = this.resources.root.open(task.path);
    try {
      checkStamp(file, task.stamp);
      for (const block of loaded.blocks) {
        this.signal.throwIfAborted();
        await visitor(block);
      }
      if (loaded.isWhole) return;
      await this.visitRest(file, task, loaded, visitor);
      checkStamp(file, task.stamp);
    } catch (error) {
      // A block may have been left in the middle of a step.
      await this.drop(task.shard);
      throw error;
    } finally {
      file.close();
    }
  }

  async close(): Promise<void> {
    for (const shard of this.loaded.keys()) await this.drop(shard);
    releaseIfLarge(this.engine);
  }

  private async visitRest(
    file: ShardFile,
    { reading, metric, k, magnitude = 0 }: Task,
    loaded: Loaded,
    visitor: (block: Block) => Promise<void>,
  ): Promise<void> {
    const { resources } = this;
    const reader = await openShard(file, reading, resources.blocking);
    const blockRows = blockRowsFor(reader.columns.length, k);
    let index = -1;
    for await (const source of reader.blocks(blockRows)) {
      if (++index < loaded.blocks.length) continue;
      this.signal.throwIfAborted();
      const block = new Block(this.engine, resources.threads);
      try {
        const points = await block.check(source, index * blockRows, metric);
        const room = index === loaded.blocks.length ? resources.room : 0;
        const bytes = await block.load(points, { metric, k, magnitude }, room);
        if (bytes !== undefined) {
          loaded.blocks.push(block);
          loaded.bytes += bytes;
          resources.room -= bytes;
        }
        await visitor(block);
      } finally {
        if (loaded.blocks[index] !== block) await block.free();
      }
    }
    loaded.isWhole = index < loaded.blocks.length;
  }

  /** A shard that was not asked for in the whole of the last pass has gone to another worker. */
  private async beginPass(pass: number): Promise<void> {
    if (pass <= this.pass) return;
    for (const [shard, { lastPass }] of this.loaded) if (lastPass < this.pass) await this.drop(shard);
    this.pass = pass;
  }

  private async drop(shard: number): Promise<void> {
    const { blocks, bytes } = this.loaded.get(shard) as Loaded;
    this.loaded.delete(shard);
    for (const block of blocks) await block.free();
    this.resources.room += bytes;
  }
}
