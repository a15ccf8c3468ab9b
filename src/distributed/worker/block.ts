// Some rows of a shard in the kernels' memory.

import type { MatrixSource } from "../../core/input/matrix.js";
import { quantizePoints } from "../../core/metrics/quantized.js";
import { copyForMetric, enterSpace } from "../../core/metrics/space.js";
import { Problem } from "../../kmeans/problem.js";
import { Shard } from "../../kmeans/shard.js";
import type { Engine } from "../../runtime/engine.js";
import { restate } from "../../runtime/errors.js";
import type { Points } from "../../runtime/generated/kernels.js";
import { Job, type Steps } from "../../runtime/job.js";
import type { Wording } from "../../runtime/message.js";
import { nextTurn } from "../../runtime/turns.js";
import type { SummedMetric } from "../types.js";

/** A run has a fixed allowance for bounds, worth about this many values, which each block would otherwise claim anew. */
const ALLOWANCE_VALUES = 2 ** 22;

/** The engine counts a block's rows and columns from 0, and messages about files count the file's from 1. */
const countedInFile = (firstRow: number): Wording => ({
  argument: () => "it",
  cell: ({ row, column }) => `row ${firstRow + row + 1}${column === undefined ? "" : `, column ${column + 1}`}`,
});

/** A job that outlives a call, and counts its memory. */
export class Block extends Job {
  /** Set by {@link load}. */
  shard!: Shard;
  /** All that it has ever allocated. */
  private allocated = 0;

  constructor(engine: Engine, threads: number | undefined) {
    super(engine, { threads }, true);
  }

  override allocate(bytes: number): number {
    this.allocated += bytes;
    return super.allocate(bytes);
  }

  /** Runs an algorithm in turns of the event loop, so that locks are renewed and heartbeats answered meanwhile. */
  async perform<Result>(steps: Steps<Result>): Promise<Result> {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      await nextTurn();
    }
  }

  /** Copies rows into the metric's space, and checks them. */
  async check(source: MatrixSource, firstRow: number, metric: SummedMetric): Promise<Points> {
    try {
      return await this.perform(enterSpace(this, copyForMetric(this, source, metric), metric, source.name));
    } catch (error) {
      throw restate(error, (message) => message.worded(countedInFile(firstRow)));
    }
  }

  /**
   * Readies checked points for k centres of the given magnitude. Returns its size in bytes if that is within `room`,
   * bounds included. Otherwise it returns nothing, and is good for one pass.
   */
  async load(
    points: Points,
    { metric, k, magnitude }: { metric: SummedMetric; k: number; magnitude: number },
    room: number,
  ): Promise<number | undefined> {
    points.magnitude = Math.max(points.magnitude, magnitude);
    const quantized = await this.perform(quantizePoints(this, points, points.magnitude));
    const problem = new Problem(this, points, quantized, { metric });
    if (this.allocated <= room) {
      const mark = this.mark();
      const values = points.count * points.dimensions;
      this.shard = new Shard(problem, k, false, values / (values + ALLOWANCE_VALUES));
      if (this.allocated <= room) return this.allocated;
      this.rewind(mark);
    }
    this.shard = new Shard(problem, k, true);
    return undefined;
  }

  async free(): Promise<void> {
    // After a failure, another thread may still be writing here.
    while (this.sharedTask && !this.sharedTask.leave()) await nextTurn();
    this.rewind();
  }
}
