import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import { range } from "./labels.js";

/** The places of some keys, none of them NaN or −0, in rising order of key. It is a stable radix sort, a byte a pass. */
export function* sortedOrder(job: Job, keys: Float64Array): Steps<Int32Array> {
  const count = keys.length;
  const [bytes, digits] = [new Uint8Array(keys.buffer, keys.byteOffset), new Uint8Array(count)];
  let [order, sorted]: Int32Array[] = [range(count), new Int32Array(count)];
  for (let byte = 0; byte < 8; byte++) {
    const starts = new Int32Array(257);
    const sign = byte === 7 ? 128 : 0;
    yield* inSlices(job, count, 0, (first, end) => {
      for (let index = first; index < end; index++) {
        // Floats order as their bits do once the sign is flipped, and below zero all the others too.
        digits[index] = bytes[8 * index + byte] ^ (sign | -(bytes[8 * index + 7] >> 7));
        starts[digits[index] + 1]++;
      }
    });
    for (let digit = 0; digit < 256; digit++) starts[digit + 1] += starts[digit];
    yield* inSlices(job, count, 0, (first, end) => {
      for (let place = first; place < end; place++) sorted[starts[digits[order[place]]]++] = order[place];
    });
    [order, sorted] = [sorted, order];
  }
  return order;
}
