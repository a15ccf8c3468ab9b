/** Number `index` of the stream `seed` (SplitMix64), uniform in [0, 1). */
export function uniformAt(seed: u32, index: i32): f64 {
  let bits = (((seed as u64) << 32) + (index as u64) + 1) * join(0x9e3779b9, 0x7f4a7c15);
  bits = (bits ^ (bits >> 30)) * join(0xbf58476d, 0x1ce4e5b9);
  bits = (bits ^ (bits >> 27)) * join(0x94d049bb, 0x133111eb);
  return (((bits ^ (bits >> 31)) >> 11) as f64) / 9007199254740992.0;
}

/** A 64-bit constant, which JavaScript tools would read with lost digits if it were written whole. */
function join(high: u32, low: u32): u64 {
  return ((high as u64) << 32) | (low as u64);
}
