// Projects points on a plane. A pass also multiplies the plane's axes by the points' scatter matrix, without forming
// that matrix, which is the step that turns the axes towards the principal components.
import { at, get, set } from "../runtime/memory";
import { Points, rowOf, valueAt } from "../runtime/points";

@unmanaged
export class PlaneProjection {
  points: Points;
  /** f64 for each dimension: the point that is projected on (0, 0). */
  origin: usize;
  /** f64x2 for each dimension: its share in the horizontal and in the vertical axis. */
  axes: usize;
  /** Output: f64x2 for each point. */
  positions: usize;
  /** Added to: f64x2 for each dimension, the scatter matrix times `axes`. */
  products: usize;
  /** Added to: f64 for each dimension, the sum of the offsets from `origin`. */
  sums: usize;
  /** Added to: the sum of squared distances from `origin`. */
  spread: f64;
}

export function projectOnPlane(projection: PlaneProjection): void {
  const points = projection.points;
  const dimensions = points.dimensions;
  const single = points.single;
  const origin = projection.origin;
  const axes = projection.axes;
  const products = projection.products;
  const sums = projection.sums;
  let spread = projection.spread;
  for (let point = 0; point < points.count; point++) {
    const row = rowOf(points, point);
    let position = f64x2.splat(0);
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const offset = valueAt(row, single, dimension) - get<f64>(origin, dimension);
      position = f64x2.add(position, f64x2.mul(f64x2.splat(offset), v128.load(at<f64>(axes, 2 * dimension))));
      spread += offset * offset;
    }
    v128.store(at<f64>(projection.positions, 2 * point), position);
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const offset = valueAt(row, single, dimension) - get<f64>(origin, dimension);
      const product = at<f64>(products, 2 * dimension);
      v128.store(product, f64x2.add(v128.load(product), f64x2.mul(f64x2.splat(offset), position)));
      set<f64>(sums, dimension, get<f64>(sums, dimension) + offset);
    }
  }
  projection.spread = spread;
}
