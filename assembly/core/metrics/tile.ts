// Estimates the squared distances from eight quantized points to a list of quantized centres.
//
// The points lie across the lanes. The tile holds their rows transposed, 32 bytes for each word of a row:
//
//   word w:  | p0 p1 p2 p3 | p4 p5 p6 p7 |        and the estimates likewise, 32 bytes for each centre.
//
// Four centres are done at a time in eight accumulators, and nothing is ever summed across lanes. An estimate is
// never negative, so estimates order as their bits do.
import { storeTransposed } from "../../runtime/lanes";
import { get } from "../../runtime/memory";
import { FLOOR, FUZZ, HEADER_BYTES, Quantized, ROUNDING } from "./quantized";

export const TILE_POINTS = 8;
export const TILE_STRIDE: usize = 32;

/** Fills one half of a tile with the four of `rows` whose numbers stand at `list`. */
export function loadHalf(quantized: Quantized, rows: usize, list: usize, half: usize): void {
  const rowBytes = quantized.rowBytes;
  const a = rows + get<usize>(list, 0) * rowBytes;
  const b = rows + get<usize>(list, 1) * rowBytes;
  const c = rows + get<usize>(list, 2) * rowBytes;
  const d = rows + get<usize>(list, 3) * rowBytes;
  for (let offset: usize = 0, target = half; offset < rowBytes; offset += 16, target += 4 * TILE_STRIDE) {
    inline.always(
      storeTransposed(
        target,
        TILE_STRIDE,
        v128.load(a + offset),
        v128.load(b + offset),
        v128.load(c + offset),
        v128.load(d + offset),
      ),
    );
  }
  if (!quantized.integer) return;
  // The header's first two words become twice the step, and the squared norm raised by the fuzz.
  v128.store(half, f32x4.add(v128.load(half), v128.load(half)));
  v128.store(half, f32x4.mul(v128.load(half, TILE_STRIDE), f32x4.splat(1 + FUZZ)), TILE_STRIDE);
}

/** For four points of a tile: what to allow on a distance, besides its share `relativeError`. */
export function slackOf(quantized: Quantized, half: usize): v128 {
  if (quantized.integer) return v128.load(half, 3 * TILE_STRIDE);
  let norms = f32x4.splat(FLOOR / ROUNDING);
  for (const end = half + quantized.rowBytes * 8; half < end; half += TILE_STRIDE) {
    norms = f32x4.add(norms, f32x4.abs(v128.load(half)));
  }
  return f32x4.mul(norms, f32x4.splat(ROUNDING));
}

/** For four points of a tile: the most by which arithmetic can have raised an estimate. */
export function fuzzOf(quantized: Quantized, half: usize): v128 {
  return quantized.integer ? f32x4.mul(v128.load(half, TILE_STRIDE), f32x4.splat(2.1 * FUZZ)) : f32x4.splat(0);
}

/** An estimate as an upper bound on the distance. `margin` is a run's. */
export function upperOf(estimates: v128, slack: v128, margin: f32): v128 {
  return f32x4.mul(f32x4.add(f32x4.sqrt(estimates), slack), f32x4.splat(1 + margin));
}

export function lowerOf(estimates: v128, slack: v128, fuzz: v128, margin: f32): v128 {
  const squared = f32x4.sub(f32x4.mul(estimates, f32x4.splat(1 - margin)), fuzz);
  return f32x4.sub(f32x4.sqrt(f32x4.pmax(squared, f32x4.splat(0))), slack);
}

export function squaredGap(a: v128, b: v128): v128 {
  const gap = f32x4.sub(a, b);
  return f32x4.mul(gap, gap);
}

function estimateFloats(tile: usize, centreRow: usize, end: usize, rowBytes: usize, estimates: usize): void {
  for (; centreRow < end; centreRow += 2 * rowBytes, estimates += 2 * TILE_STRIDE) {
    let first = v128.load32_splat(centreRow);
    let second = v128.load32_splat(centreRow + rowBytes);
    let firstLow = squaredGap(v128.load(tile), first);
    let firstHigh = squaredGap(v128.load(tile, 16), first);
    let secondLow = squaredGap(v128.load(tile), second);
    let secondHigh = squaredGap(v128.load(tile, 16), second);
    for (let offset: usize = 4; offset < rowBytes; offset += 4) {
      const low = v128.load(tile + offset * 8);
      const high = v128.load(tile + offset * 8, 16);
      first = v128.load32_splat(centreRow + offset);
      second = v128.load32_splat(centreRow + rowBytes + offset);
      firstLow = f32x4.add(firstLow, squaredGap(low, first));
      firstHigh = f32x4.add(firstHigh, squaredGap(high, first));
      secondLow = f32x4.add(secondLow, squaredGap(low, second));
      secondHigh = f32x4.add(secondHigh, squaredGap(high, second));
    }
    v128.store(estimates, firstLow);
    v128.store(estimates, firstHigh, 16);
    v128.store(estimates, secondLow, 32);
    v128.store(estimates, secondHigh, 48);
  }
}

export function addDots(sums: v128, a: v128, b: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(a, b));
}

/** Turns two vectors of dot products with one centre into ‖x‖² + ‖c‖² − 2x·c. */
function storeEstimates(target: usize, low: v128, high: v128, centreRow: usize, terms: usize): void {
  const step = v128.load32_splat(centreRow);
  const norm = v128.load32_splat(centreRow, 4);
  const lowProduct = f32x4.mul(f32x4.convert_i32x4_s(low), f32x4.mul(step, v128.load(terms)));
  const highProduct = f32x4.mul(f32x4.convert_i32x4_s(high), f32x4.mul(step, v128.load(terms, 16)));
  v128.store(target, f32x4.sub(f32x4.add(norm, v128.load(terms, 32)), lowProduct));
  v128.store(target, f32x4.sub(f32x4.add(norm, v128.load(terms, 48)), highProduct), 16);
}

/** Takes one centre from each quarter of the list, so that a list too long for the cache is read as four plain streams. */
function estimateIntegers(quantized: Quantized, tile: usize, centreRow: usize, count: i32, estimates: usize): void {
  const quarter = ((count + 3) >> 2) as usize;
  const apart = quarter * quantized.rowBytes;
  const end = centreRow + apart;
  const tileEnd = tile + HEADER_BYTES * 8 + (((quantized.points.dimensions + 1) >> 1) as usize) * TILE_STRIDE;
  do {
    let lowA = i32x4.splat(0);
    let highA = lowA;
    let lowB = lowA;
    let highB = lowA;
    let lowC = lowA;
    let highC = lowA;
    let lowD = lowA;
    let highD = lowA;
    let source = centreRow + HEADER_BYTES;
    let word = tile + HEADER_BYTES * 8;
    // Not unrolled: V8 puts all of a block's loads first, and two words of them spill the accumulators.
    do {
      const low = v128.load(word);
      const high = v128.load(word, 16);
      const a = v128.load32_splat(source);
      lowA = addDots(lowA, low, a);
      highA = addDots(highA, high, a);
      const b = v128.load32_splat(source + apart);
      lowB = addDots(lowB, low, b);
      highB = addDots(highB, high, b);
      const c = v128.load32_splat(source + 2 * apart);
      lowC = addDots(lowC, low, c);
      highC = addDots(highC, high, c);
      const d = v128.load32_splat(source + 3 * apart);
      lowD = addDots(lowD, low, d);
      highD = addDots(highD, high, d);
      source += 4;
      word += TILE_STRIDE;
    } while (word < tileEnd);
    inline.always(storeEstimates(estimates, lowA, highA, centreRow, tile));
    inline.always(storeEstimates(estimates + quarter * TILE_STRIDE, lowB, highB, centreRow + apart, tile));
    inline.always(storeEstimates(estimates + 2 * quarter * TILE_STRIDE, lowC, highC, centreRow + 2 * apart, tile));
    inline.always(storeEstimates(estimates + 3 * quarter * TILE_STRIDE, lowD, highD, centreRow + 3 * apart, tile));
    centreRow += quantized.rowBytes;
    estimates += TILE_STRIDE;
  } while (centreRow < end);
}

/** Estimates a loaded tile against `count` centres. Both `centreRows` and `estimates` need room for three more. */
export function estimateTile(quantized: Quantized, tile: usize, centreRows: usize, count: i32, estimates: usize): void {
  if (quantized.integer) estimateIntegers(quantized, tile, centreRows, count, estimates);
  else
    estimateFloats(tile, centreRows, centreRows + (count as usize) * quantized.rowBytes, quantized.rowBytes, estimates);
}

/** Roughly the cycles that one point of a tile takes against `count` centres. */
export function tileWork(quantized: Quantized, count: i32): f32 {
  const dimensions = quantized.points.dimensions as f32;
  return 20 + dimensions / 4 + (count as f32) * (quantized.integer ? 2 + dimensions / 7.5 : 1 + dimensions / 2);
}
