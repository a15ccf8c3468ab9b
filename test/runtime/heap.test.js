import { expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { Arena } from "../../src/runtime/arena.js";
import { Heap } from "../../src/runtime/heap.js";
import { expectFailure } from "../support/errors.js";

const createHeap = (pages, granted = pages) =>
  new Heap(new WebAssembly.Memory({ initial: 1, maximum: granted }), 1000, pages);

test("blocks never overlap, and all their room comes back", () => {
  const heap = createHeap(200);
  const random = new Random(1);
  const blocks = [];
  for (let step = 0; step < 3000; step++) {
    if (blocks.length > random.below(80)) heap.release(blocks.splice(random.below(blocks.length), 1)[0]);
    else blocks.push(heap.allocate(1 + random.below(50000)));
    blocks.sort((first, second) => first.start - second.start);
    expect(blocks.every(({ start }, index) => start % 64 === 0 && start >= (blocks[index - 1]?.end ?? 1000))).toBe(
      true,
    );
  }
  for (const block of blocks) heap.release(block);
  expect(heap.allocate(198 * 65536).start).toBe(1024);
});

test("what cannot fit is TOO_LARGE, whether the heap or the host says so", async () => {
  await expectFailure(() => createHeap(32).allocate(2 ** 21), "TOO_LARGE", /needs 2 MiB more/);
  await expectFailure(() => createHeap(32).allocate(NaN), "TOO_LARGE", /needs/);
  const heap = createHeap(1000, 16);
  await expectFailure(() => heap.allocate(2 ** 21), "TOO_LARGE", /host refused/);
  expect(heap.allocate(100).start).toBe(1024);
});

test("an arena rewinds to a mark and hands the same memory out again", () => {
  const arena = new Arena(createHeap(64));
  const kept = arena.allocate(10);
  const mark = arena.mark();
  const sizes = [100, 500000, 30000, 30000];
  const addresses = sizes.map((bytes) => arena.allocate(bytes));
  arena.rewind(mark);
  expect(sizes.map((bytes) => arena.allocate(bytes))).toEqual(addresses);
  expect(addresses).not.toContain(kept);
});
