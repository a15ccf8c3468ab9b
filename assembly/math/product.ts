// Multiplies points by a matrix, in f32. Four rows and eight columns are done at a time in eight accumulators:
//
//   block of rows, dimension j:  | r0 r1 r2 r3 |        matrix, block of columns, dimension j:  | c0 … c3 | c4 … c7 |
//
// Nothing is summed across lanes, so a row's result does not depend on the rows beside it.
import { at, get, set } from "../runtime/memory";
import { Points, rowOf, valueAt } from "../runtime/points";

@unmanaged
export class Product {
  points: Points;
  /** f64 for each dimension, subtracted from every row, which is then multiplied by `scale`. */
  origin: usize;
  scale: f64;
  /** `columns` is a multiple of 8. */
  matrix: usize;
  columns: i32;
  /** A multiple of 4. */
  chunkRows: i32;
  /** A block of rows for each thread. */
  blocks: usize;
  /** Output: f32 rows of `columns` values, with room for three more rows. */
  target: usize;
}

function addProduct(sum: v128, first: v128, second: v128): v128 {
  return f32x4.add(sum, f32x4.mul(first, second));
}

export function multiplyRows(product: Product, chunk: i32, thread: i32): void {
  const points = product.points;
  const dimensions = points.dimensions;
  const block = at<v128>(product.blocks, thread * dimensions);
  const blockEnd = at<v128>(block, dimensions);
  const stride = (product.columns as usize) * 4;
  const end = min((chunk + 1) * product.chunkRows, points.count);
  for (let first = chunk * product.chunkRows; first < end; first += 4) {
    for (let lane = 0; lane < 4; lane++) {
      const row = rowOf(points, min(first + lane, end - 1));
      for (let axis = 0; axis < dimensions; axis++) {
        const offset = valueAt(row, points.single, axis) - get<f64>(product.origin, axis);
        set<f32>(block, 4 * axis + lane, f32(offset * product.scale));
      }
    }
    let source = product.matrix;
    let target = product.target + (first as usize) * stride;
    for (const rowEnd = target + stride; target < rowEnd; target += 32) {
      let lowA = f32x4.splat(0);
      let highA = lowA;
      let lowB = lowA;
      let highB = lowA;
      let lowC = lowA;
      let highC = lowA;
      let lowD = lowA;
      let highD = lowA;
      let values = block;
      do {
        const low = v128.load(source);
        const high = v128.load(source, 16);
        const a = v128.load32_splat(values);
        lowA = addProduct(lowA, low, a);
        highA = addProduct(highA, high, a);
        const b = v128.load32_splat(values, 4);
        lowB = addProduct(lowB, low, b);
        highB = addProduct(highB, high, b);
        const c = v128.load32_splat(values, 8);
        lowC = addProduct(lowC, low, c);
        highC = addProduct(highC, high, c);
        const d = v128.load32_splat(values, 12);
        lowD = addProduct(lowD, low, d);
        highD = addProduct(highD, high, d);
        source += 32;
        values += 16;
      } while (values < blockEnd);
      v128.store(target, lowA);
      v128.store(target, highA, 16);
      v128.store(target + stride, lowB);
      v128.store(target + stride, highB, 16);
      v128.store(target + 2 * stride, lowC);
      v128.store(target + 2 * stride, highC, 16);
      v128.store(target + 3 * stride, lowD);
      v128.store(target + 3 * stride, highD, 16);
    }
  }
}
