import type { DistributedProgress } from "../../../distributed/types.js";
import { counted } from "../../../runtime/phrases.js";
import { ProgressBar } from "../labeling/progress.js";
import { printLine, printWarning } from "../terminal.js";

/** Where no bar can be drawn, as in a log, a line goes out when the stage or the workers change, and this often. */
const LINE_MILLISECONDS = 5000;

/** Shows a run's step, shards and workers on standard error, and says why it waits. */
export class ShardProgress {
  private readonly bar = new ProgressBar();
  private last: DistributedProgress | undefined;
  private nextLine = 0;

  readonly update = (progress: DistributedProgress): void => {
    const { stage, iterations, fraction, shards, shardsDone, workers, waiting } = progress;
    const { last } = this;
    this.last = progress;
    if (waiting) {
      this.clear();
      if (waiting !== last?.waiting) printWarning(`waiting: ${waiting}`);
      return;
    }
    const step = stage === "iterating" ? `step ${iterations + 1}` : stage;
    const note = `${step}, ${shardsDone} of ${counted(shards, "shard")}, ${counted(workers, "worker")}`;
    const isNews = stage !== last?.stage || workers !== last.workers || last.waiting !== undefined;
    if (this.bar.isShown) this.bar.update(fraction, note);
    else if (isNews || performance.now() >= this.nextLine) {
      this.nextLine = performance.now() + LINE_MILLISECONDS;
      printLine(note);
    }
  };

  clear(): void {
    this.bar.clear();
  }
}
