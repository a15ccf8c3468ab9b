// The expectation step for a mixture of Student's t distributions with 16 − d degrees of freedom. With that choice a
// component's weighted density is 1 / cost⁸, where cost = factor · (16 − d + q) and q is the squared Mahalanobis
// distance, so no exponential is needed.
//
// Components lie across the lanes, in blocks of four:
//
//   | factor | for each dimension a: mean a, then row a of the whitening matrix, which is lower triangular |
import { leastOfLanes } from "../../runtime/lanes";
import { at, get, set } from "../../runtime/memory";

@unmanaged
export class Expectation {
  /** `count` rows of f32. */
  values: usize;
  count: i32;
  dimensions: i32;
  k: i32;
  components: usize;
  chunkRows: i32;
  /** For each chunk: a vector a dimension, then q, cost and a number for each component, then a row's terms. */
  scratches: usize;
  scratchBytes: usize;
  /** Output: i32 for each row, its likeliest component. */
  labels: usize;
  /**
   * Added to, for each chunk: the products over its rows of the least cost and of the ratio of the density to its
   * largest term, each as a mantissa and an exponent; then for each component its rows, their weight, and for each
   * dimension a the weighted sum of x[a] and of x[a] · x[b] for b up to a. All are f64.
   */
  sums: usize;
  sumBytes: usize;
}

/** A component whose cost is this many times the least has under 0.3% of its density, and is passed over. */
const NEGLIGIBLE: f32 = 2.1;

/** Multiplies a number that is kept as a mantissa and an exponent, since the product leaves the range of f64. */
function multiply(product: usize, factor: f64): void {
  const bits = reinterpret<i64>(load<f64>(product) * factor);
  const exponent = (bits >> 52) - 1023;
  store<f64>(product, reinterpret<f64>(bits - (exponent << 52)));
  store<f64>(product, load<f64>(product, 8) + f64(exponent), 8);
}

/** Writes q and the cost for every component, and returns the least cost. */
function measureCosts(task: Expectation, row: usize, offsets: usize, squares: usize, costs: usize): f32 {
  const dimensions = task.dimensions;
  const freedom = f32x4.splat(16 - f32(dimensions));
  let source = task.components;
  let least = f32x4.splat(f32.MAX_VALUE);
  for (let first = 0; first < task.k; first += 4) {
    const factor = v128.load(source);
    let square = f32x4.splat(0);
    source += 16;
    for (let axis = 0; axis < dimensions; axis++) {
      const last = at<v128>(offsets, axis);
      v128.store(last, f32x4.sub(v128.load32_splat(at<f32>(row, axis)), v128.load(source)));
      source += 16;
      let whitened = f32x4.splat(0);
      for (let offset = offsets; offset <= last; offset += 16, source += 16) {
        whitened = f32x4.add(whitened, f32x4.mul(v128.load(offset), v128.load(source)));
      }
      square = f32x4.add(square, f32x4.mul(whitened, whitened));
    }
    const cost = f32x4.mul(factor, f32x4.add(freedom, square));
    v128.store(at<f32>(squares, first), square);
    v128.store(at<f32>(costs, first), cost);
    least = f32x4.pmin(least, cost);
  }
  return leastOfLanes(least);
}

function relativeDensity(least: f32, cost: f32): f64 {
  const ratio = f64(least / cost);
  const fourth = ratio * ratio * ratio * ratio;
  return fourth * fourth;
}

/** Writes what a row adds to a component's sums for each unit of its weight. */
function writeTerms(terms: usize, row: usize, dimensions: i32): void {
  let term = 0;
  set<f64>(terms, term++, 1);
  for (let axis = 0; axis < dimensions; axis++) {
    const value = f64(get<f32>(row, axis));
    set<f64>(terms, term++, value);
    for (let other = 0; other <= axis; other++) set<f64>(terms, term++, value * f64(get<f32>(row, other)));
  }
}

function addTerms(sums: usize, terms: usize, count: i32, weight: f64): void {
  const weights = f64x2.splat(weight);
  let term = 0;
  for (; term + 1 < count; term += 2) {
    const sum = at<f64>(sums, term);
    v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(weights, v128.load(at<f64>(terms, term)))));
  }
  if (term < count) set<f64>(sums, term, get<f64>(sums, term) + weight * get<f64>(terms, term));
}

export function expectChunk(task: Expectation, chunk: i32): void {
  const dimensions = task.dimensions;
  const lanes = (task.k + 3) & ~3;
  const offsets = task.scratches + (chunk as usize) * task.scratchBytes;
  const squares = at<v128>(offsets, dimensions);
  const costs = at<f32>(squares, lanes);
  const near = at<f32>(costs, lanes);
  const terms = at<i32>(near, lanes);
  const sums = task.sums + (chunk as usize) * task.sumBytes;
  const sumsPerComponent = 2 + (dimensions * (dimensions + 3)) / 2;
  const end = min((chunk + 1) * task.chunkRows, task.count);
  for (let point = chunk * task.chunkRows; point < end; point++) {
    const row = at<f32>(task.values, point * dimensions);
    const least = measureCosts(task, row, offsets, squares, costs);
    const limit = f32x4.splat(least * NEGLIGIBLE);
    let nearCount = 0;
    let total: f64 = 0;
    for (let first = 0; first < lanes; first += 4) {
      for (let mask = i32x4.bitmask(f32x4.le(v128.load(at<f32>(costs, first)), limit)); mask; mask &= mask - 1) {
        set<i32>(near, nearCount++, first + ctz(mask));
        total += relativeDensity(least, get<f32>(costs, first + ctz(mask)));
      }
    }
    writeTerms(terms, row, dimensions);
    multiply(sums, least);
    multiply(sums + 16, total);
    for (let index = 0; index < nearCount; index++) {
      const component = get<i32>(near, index);
      const cost = get<f32>(costs, component);
      if (cost === least) set<i32>(task.labels, point, component);
      const share = relativeDensity(least, cost) / total;
      const weight = (share * 16) / (16 - f64(dimensions) + f64(get<f32>(squares, component)));
      const own = at<f64>(sums, 4 + component * sumsPerComponent);
      store<f64>(own, load<f64>(own) + share);
      addTerms(own + 8, terms, sumsPerComponent - 1, weight);
    }
  }
}
