import { expect, test } from "vitest";
import { runSync } from "../../src/runtime/job.js";
import { CHECKSUM, SEED } from "../../src/runtime/self-test.js";

const cast = (Type, lanes) => new Type(lanes.buffer);
const pick = (lanes, ...places) => Int32Array.from(places, (place) => lanes[place]);

function mix(hash, value) {
  return cast(Int32Array, value).map((lane, at) => Math.imul(hash[at], 31) + (lane ^ (lane >>> 15)));
}

/** assembly/runtime/self-test/checksum.ts, one lane at a time. */
function plainChecksum(seed) {
  const integers = Int32Array.of(3, -5, 7, -11).map((factor) => factor * seed);
  const turned = pick(integers, 1, 2, 3, 0);
  const narrow = Int16Array.from([...integers, ...turned], (lane) => Math.max(-32768, Math.min(lane, 32767)));
  const halves = cast(Int16Array, integers);
  const singles = Float32Array.from(integers);
  const roots = Float32Array.from(turned, (lane) => Math.sqrt(Math.abs(lane)));
  const below = [...singles].map((lane, at) => lane < roots[at]);
  const mask = below.reduce((bits, isSet, at) => bits + (isSet << at), 0);
  const eachSingle = (operation) => singles.map((lane, at) => operation(lane, roots[at], at));
  let hash = [
    integers.map((lane, at) => Math.max(lane, turned[at])),
    integers.map((_, at) => narrow[2 * at] * halves[2 * at] + narrow[2 * at + 1] * halves[2 * at + 1]),
    Uint8Array.from([9, 0, 4, 16, 1, 12, 8, 5, -1, 13, 2, 6, 10, 14, 3, 7], (at) => cast(Uint8Array, integers)[at]),
    eachSingle((single, root) => Math.fround(single * root) + Math.fround(root / single)),
    eachSingle((single, root) => Math.min(single, root) - Math.max(single, root)),
    new Int32Array(4).fill((mask > 0) + 2 * mask),
    eachSingle((single, root, at) => (below[at] ? single : root)),
    Float64Array.from([0, 1], (at) => roots[at] * singles[at] + Math.min(roots[at], singles[at])),
    eachSingle((single, root, at) => (at < 2 ? root / single : 0)),
  ].reduce(
    mix,
    integers.map((lane, at) => Math.min(lane, turned[at])),
  );
  hash = mix(hash, pick(hash, 3, 3, 1, 3));
  hash = mix(hash, pick([...hash, ...integers], 2, 7, 3, 4));
  return mix(hash, pick(hash, 1, 0, 3, 2))[0];
}

test("the checksum that hosts are held to is the one that plain arithmetic gives", () => {
  expect(plainChecksum(SEED)).toBe(CHECKSUM);
});

test.each([1, -77, 40_000])("the kernel agrees with plain arithmetic from seed %i", (seed) => {
  // biome-ignore lint/correctness/useYield: an algorithm is a generator, whether or not it pauses.
  const checksum = runSync({}, function* (job) {
    return job.kernels.simdChecksum(job.allocate(16), seed);
  });
  expect(checksum).toBe(plainChecksum(seed));
});
