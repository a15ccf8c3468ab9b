// The first two principal components, by subspace iteration.
import type { Matrix } from "../core/input/matrix.js";
import { checkPoints, copyPoints, readPoints } from "../core/input/points.js";
import { Random } from "../math/random.js";
import { PlaneProjection } from "../runtime/generated/kernels.js";
import { type Job, runSync, type Steps } from "../runtime/job.js";

type Axes = [across: Float64Array, up: Float64Array];

/** A plane through the data. Its axes are perpendicular, and of length 1 unless the data has no extent along them. */
export interface Plane {
  origin: Float64Array;
  axes: Axes;
}

/** The passes stop when one adds less than this share to the variance in the plane, or have read this many values. */
const LEAST_GAIN = 1e-8;
const MOST_VALUES_READ = 2 ** 26;
const MOST_PASSES = 300;
const LEAST_PASSES = 12;
/** What is left of a vector after a subtraction is only rounding when it is this much shorter. */
const ROUNDING = 1e-12;

const dot = (first: Float64Array, second: Float64Array): number =>
  first.reduce((sum, value, index) => sum + value * second[index], 0);

const blend = (first: Float64Array, weight: number, second: Float64Array, otherWeight: number): Float64Array =>
  first.map((value, index) => weight * value + otherWeight * second[index]);

const largestOf = (vector: Float64Array): number =>
  vector.reduce((largest, value) => (Math.abs(value) > Math.abs(largest) ? value : largest), 0);

/** Scales to length 1, with the largest coordinate positive. Dividing by that one first keeps the squares in range. */
function toUnit(vector: Float64Array): Float64Array {
  const largest = largestOf(vector);
  if (largest === 0) return vector;
  const tame = vector.map((value) => value / largest);
  const length = Math.sqrt(dot(tame, tame));
  return tame.map((value) => value / length);
}

function orthonormal([first, second]: Axes): Axes {
  const across = toUnit(first);
  const other = toUnit(second);
  const rest = blend(other, 1, across, -dot(other, across));
  return [across, Math.abs(largestOf(rest)) > ROUNDING ? toUnit(rest) : rest.fill(0)];
}

function* load(job: Job, data: Matrix): Steps<PlaneProjection> {
  const points = copyPoints(job, readPoints(data));
  yield* checkPoints(job, points);
  const { count, dimensions } = points;
  return job.struct(PlaneProjection, {
    points: points.address,
    origin: job.allocate(8 * dimensions),
    axes: job.allocate(16 * dimensions),
    positions: job.allocate(16 * count),
    products: job.allocate(16 * dimensions),
    sums: job.allocate(8 * dimensions),
  });
}

/** Makes one pass, and returns the scatter matrix times each axis. */
function projectOnce(job: Job, projection: PlaneProjection, { origin, axes }: Plane): Axes {
  const dimensions = origin.length;
  job.f64(projection.origin, dimensions).set(origin);
  job.f64(projection.sums, dimensions).fill(0);
  const lanes = job.f64(projection.axes, 2 * dimensions);
  for (let at = 0; at < lanes.length; at++) lanes[at] = axes[at & 1][at >> 1];
  const products = job.f64(projection.products, 2 * dimensions).fill(0);
  projection.spread = 0;
  job.kernels.projectOnPlane(projection.address);
  return [origin.map((_, index) => products[2 * index]), origin.map((_, index) => products[2 * index + 1])];
}

/** Turns the axes within their plane so that the first has the most variance, and returns their products to match. */
function rotatedProducts([across, up]: Axes, [first, second]: Axes): Axes {
  const angle = Math.atan2(2 * dot(across, second), dot(across, first) - dot(up, second)) / 2;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return [blend(first, cosine, second, sine), blend(first, -sine, second, cosine)];
}

/** The plane that keeps the most of the points' variance, and the share of it that each axis keeps. */
export function principalPlane(data: Matrix): Plane & { shares: number[] } {
  const { rows, columns } = readPoints(data);
  const passes = Math.max(LEAST_PASSES, Math.min(MOST_PASSES, MOST_VALUES_READ / (rows * columns)));
  return runSync({}, function* (job) {
    const projection = yield* load(job, data);
    const random = new Random(0);
    const zeros = new Float64Array(columns);
    const anyDirection = (): Float64Array => zeros.map(() => random.uniform() - 0.5);
    let axes = orthonormal([anyDirection(), anyDirection()]);
    projectOnce(job, projection, { origin: zeros, axes });
    const origin = job.f64(projection.sums, columns).map((sum) => sum / rows);
    for (let pass = 0, before = 0; ; pass++) {
      const products = projectOnce(job, projection, { origin, axes });
      const shares = axes.map((axis, index) => dot(axis, products[index]) / (projection.spread || 1));
      const kept = shares[0] + shares[1];
      if (pass >= passes || (pass >= LEAST_PASSES && kept - before <= LEAST_GAIN * kept))
        return { origin, axes, shares };
      before = kept;
      axes = orthonormal(rotatedProducts(axes, products));
    }
  });
}

/** The x and y of each row on a plane, one pair after another. */
export function project(plane: Plane, data: Matrix): Float64Array {
  return runSync({}, function* (job) {
    const projection = yield* load(job, data);
    projectOnce(job, projection, plane);
    return job.f64(projection.positions, 2 * readPoints(data).rows).slice();
  });
}
