import type { Job, Steps } from "../runtime/job.js";
import { type ItemKernelName, Task } from "../runtime/task.js";

/** Called every few milliseconds of a long stage, with the share of it that is done. It may throw to end the stage. */
export type Monitor = (fraction: number) => void;

export const UNMONITORED: Monitor = () => {};

/** The monitor of a stage that spans the shares `from` to `to` of a longer one. */
export const partOf =
  (monitor: Monitor, from: number, to: number): Monitor =>
  (fraction) =>
    monitor(from + fraction * (to - from));

const REPORTS_PER_TASK = 32;

/** Like `job.run`, under a monitor. */
export function* runMonitored(
  job: Job,
  kernel: ItemKernelName,
  context: number,
  count: number,
  monitor: Monitor,
): Steps<void> {
  const task = new Task(job, kernel, context);
  task.release(count);
  const stride = Math.ceil(count / REPORTS_PER_TASK);
  for (let done = 0; done < count; done += stride) {
    const report = (): undefined => void monitor(done / count);
    report();
    yield* task.finish(Math.min(done + stride, count), report);
  }
  task.leave();
}

/** Thrown by a monitor to leave a stage. */
const INTERRUPTED = Symbol();

/** Runs a stage, but gives up and returns `undefined` once `stopSignal` or `timeLimit` asks for a result. */
export function* unlessInterrupted<Result>(
  job: Job,
  stage: (monitor: Monitor) => Steps<Result>,
  report = UNMONITORED,
): Steps<Result | undefined> {
  const monitor: Monitor = (fraction) => {
    if (job.interruption()) throw INTERRUPTED;
    report(fraction);
  };
  try {
    monitor(0);
    return yield* stage(monitor);
  } catch (error) {
    if (error !== INTERRUPTED) throw error;
    if (job.sharedTask) yield* job.sharedTask.close();
    return undefined;
  }
}

/** A monitor that tells a caller's listener of each hundredth, and never goes back. */
export function reporterOf(
  job: Job,
  { onProgress }: { onProgress?: (progress: { step: number; fraction: number; threads: number }) => void },
): Monitor {
  let step = 0;
  let reported = -1;
  return (fraction) => {
    const hundredths = Math.floor(100 * fraction);
    if (hundredths <= reported) return;
    reported = hundredths;
    onProgress?.({ step: step++, fraction, threads: 1 + job.helpers.size });
  };
}
