// A computation with a known answer, run once at load, since some engines have shipped with faulty SIMD. It takes in
// each family of vector instructions that the kernels use, with a different value in each lane. All of it derives
// from the argument, so that no compiler can work the answer out beforehand.

/** Every lane of `value` changes the lane of `hash` that it meets, and the order of the values matters. */
function mix(hash: v128, value: v128): v128 {
  return i32x4.add(i32x4.mul(hash, i32x4.splat(31)), v128.xor(value, i32x4.shr_u(value, 15)));
}

/** `scratch` is the address of 16 bytes that it may overwrite. */
export function simdChecksum(scratch: usize, seed: i32): i32 {
  const integers = i32x4.mul(i32x4.splat(seed), i32x4(3, -5, 7, -11));
  const turned = i32x4.shuffle(integers, integers, 1, 2, 3, 0);
  let hash = mix(i32x4.min_s(integers, turned), i32x4.max_s(integers, turned));
  hash = mix(hash, i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(integers, turned), integers));
  hash = mix(hash, i8x16.swizzle(integers, i8x16(9, 0, 4, 16, 1, 12, 8, 5, -1, 13, 2, 6, 10, 14, 3, 7)));

  const singles = f32x4.convert_i32x4_s(integers);
  const roots = f32x4.sqrt(f32x4.abs(f32x4.convert_i32x4_s(turned)));
  const below = f32x4.lt(singles, roots);
  hash = mix(hash, f32x4.add(f32x4.mul(singles, roots), f32x4.div(roots, singles)));
  hash = mix(hash, f32x4.sub(f32x4.pmin(singles, roots), f32x4.pmax(singles, roots)));
  // The mask is used again after `any_true`, which WebKit once let overwrite its operand.
  hash = mix(hash, i32x4.splat(i32(v128.any_true(below)) + 2 * i32x4.bitmask(below)));
  hash = mix(hash, v128.bitselect(singles, roots, below));

  const doubles = f64x2.promote_low_f32x4(roots);
  const others = f64x2.promote_low_f32x4(singles);
  hash = mix(hash, f64x2.add(f64x2.mul(doubles, others), f64x2.pmin(doubles, others)));
  hash = mix(hash, f32x4.demote_f64x2_zero(f64x2.div(doubles, others)));

  v128.store(scratch, hash);
  hash = mix(hash, v128.load32_lane(scratch + 4, v128.load32_splat(scratch + 12), 2));
  hash = mix(hash, i32x4.shuffle(hash, integers, 2, 7, 3, 4));
  return i32x4.extract_lane(mix(hash, i32x4.shuffle(hash, hash, 1, 0, 3, 2)), 0);
}
