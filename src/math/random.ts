/** A 32-bit finaliser: every bit of the input reaches every bit of the output. */
function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A seeded generator (xoshiro128**). It uses integers only, so every host draws the same numbers. */
export class Random {
  private readonly state = new Int32Array(4);

  /** Any safe integer is a seed. Each `stream` of a seed is a separate sequence. */
  constructor(seed: number, stream = 0) {
    let bits = 0;
    for (let index = 0; index < 4; index++) {
      bits = mix(mix(mix(bits + 0x9e3779b9 + (seed | 0)) + Math.floor(seed / 2 ** 32)) + stream);
      this.state[index] = bits;
    }
  }

  /** 32 random bits, as an unsigned integer. */
  bits(): number {
    const { state } = this;
    const scaled = Math.imul(state[1], 5);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9) >>> 0;
  }

  /** Uniform in [0, 1), with 53 random bits. */
  uniform(): number {
    return ((this.bits() >>> 5) * 2 ** 26 + (this.bits() >>> 6)) / 2 ** 53;
  }

  /** A whole number in [0, limit). */
  below(limit: number): number {
    return Math.floor(this.uniform() * limit);
  }
}
