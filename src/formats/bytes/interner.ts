// Numbers for runs of bytes that recur, so that a cell that has been seen before need not become a string again.

/** Each entry: its hash, where its bytes start in the pool, their length, and its number plus 2. 0 there is a free slot. */
const FIELDS = 4;
const FIRST_SLOTS = 1024;
/** Longer cells, and any past so many bytes, seldom recur. */
const MOST_BYTES = { cell: 128, pool: 2 ** 24 };

export class Interner {
  private table = new Int32Array(FIELDS * FIRST_SLOTS);
  private pool = new Uint8Array(16 * FIRST_SLOTS);
  private pooled = 0;
  private count = 0;

  /** `numberOf` gives the number, from −1, of bytes that are new. */
  find(bytes: Uint8Array, start: number, end: number, numberOf: () => number): number {
    const length = end - start;
    if (length > MOST_BYTES.cell) return numberOf();
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash ^= hash >>> 15;
    const { table, pool } = this;
    const mask = table.length - 1;
    let slot = (FIELDS * hash) & mask;
    for (; table[slot + 3] !== 0; slot = (slot + FIELDS) & mask) {
      if (table[slot] !== hash || table[slot + 2] !== length) continue;
      let same = 0;
      for (const from = table[slot + 1]; same < length && pool[from + same] === bytes[start + same]; ) same++;
      if (same === length) return table[slot + 3] - 2;
    }
    const number = numberOf();
    if (this.pooled < MOST_BYTES.pool) this.add(slot, hash, bytes, start, length, number);
    return number;
  }

  private add(slot: number, hash: number, bytes: Uint8Array, start: number, length: number, number: number): void {
    if (this.pooled + length > this.pool.length) {
      const larger = new Uint8Array(2 * this.pool.length);
      larger.set(this.pool);
      this.pool = larger;
    }
    const { table, pool } = this;
    table[slot] = hash;
    table[slot + 1] = this.pooled;
    table[slot + 2] = length;
    table[slot + 3] = number + 2;
    for (let at = 0; at < length; at++) pool[this.pooled++] = bytes[start + at];
    if (2 * FIELDS * ++this.count <= table.length) return;
    this.table = new Int32Array(2 * table.length);
    const mask = this.table.length - 1;
    for (let from = 0; from < table.length; from += FIELDS) {
      if (table[from + 3] === 0) continue;
      let to = (FIELDS * table[from]) & mask;
      while (this.table[to + 3] !== 0) to = (to + FIELDS) & mask;
      for (let field = 0; field < FIELDS; field++) this.table[to + field] = table[from + field];
    }
  }
}
