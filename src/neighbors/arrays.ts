// Arrays in a job's memory that are too long to fill or sort without a pause.
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";

/** A tile reads this many points of a list, even at its end. */
export const LIST_PADDING = 8;

export function* filled(job: Job, type: "i32" | "f64", count: number, value: number): Steps<number> {
  const address = job.allocate((type === "f64" ? 8 : 4) * count);
  yield* inSlices(job, count, 0, (first, end) => job[type](address, count).fill(value, first, end));
  return address;
}

/** The i32 numbers from 0 to `count` − 1, padded with zeros. */
export function* sequence(job: Job, count: number): Steps<number> {
  const address = yield* filled(job, "i32", count + LIST_PADDING, 0);
  yield* inSlices(job, count, 0, (first, end) => {
    const numbers = job.i32(address, count);
    for (let index = first; index < end; index++) numbers[index] = index;
  });
  return address;
}
