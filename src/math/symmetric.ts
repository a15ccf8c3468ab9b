// Small symmetric matrices, held row after row.
import type { Job, Steps } from "../runtime/job.js";
import { logarithm } from "./logarithm.js";

/**
 * The inverse of the Cholesky factor: the lower triangular W for which W·M·Wᵀ is the identity. Only the lower
 * triangle of M is read, and M must be positive definite.
 */
export function whiteningOf(matrix: Float64Array, size: number): Float64Array {
  const whitening = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    const start = row * size;
    let rest = matrix[start + row];
    whitening[start + row] = 1;
    for (let above = 0; above < row; above++) {
      let factor = 0;
      for (let column = 0; column <= above; column++)
        factor += whitening[above * size + column] * matrix[start + column];
      for (let column = 0; column <= above; column++)
        whitening[start + column] -= factor * whitening[above * size + column];
      rest -= factor * factor;
    }
    // Rounding can take the last digits of a nearly singular matrix below 0.
    const inverse = 1 / Math.sqrt(Math.max(rest, 1e-12 * matrix[start + row]));
    for (let column = 0; column <= row; column++) whitening[start + column] *= inverse;
  }
  return whitening;
}

/** The determinant of a triangular matrix. */
export function diagonalProduct(triangle: Float64Array, size: number): number {
  let product = 1;
  for (let row = 0; row < size; row++) product *= triangle[row * size + row];
  return product;
}

export const logDeterminant = (matrix: Float64Array, size: number): number =>
  -2 * logarithm(diagonalProduct(whiteningOf(matrix, size), size));

/** Turns two rows of a matrix in their plane. */
function rotateRows(matrix: Float64Array, size: number, first: number, second: number, cos: number, sin: number): void {
  for (let one = first * size, other = second * size, end = one + size; one < end; one++, other++) {
    const kept = matrix[one];
    matrix[one] = cos * kept - sin * matrix[other];
    matrix[other] = sin * kept + cos * matrix[other];
  }
}

/** Jacobi's method converges quadratically, and is done well before this. */
const MAX_SWEEPS = 12;

/**
 * The eigenvalues, largest first, with their vectors, by Jacobi's rotations. It overwrites the matrix, and leaves
 * correlations below `tolerance`.
 */
export function* eigenpairs(
  job: Job,
  matrix: Float64Array,
  size: number,
  tolerance: number,
): Steps<[number, Float64Array][]> {
  const vectors = new Float64Array(size * size).map((_, at) => +(at % (size + 1) === 0));
  for (let sweep = 0, isDone = false; sweep < MAX_SWEEPS && !isDone; sweep++) {
    isDone = true;
    for (let first = 0; first < size; first++) {
      for (let second = first + 1; second < size; second++) {
        const [one, other, cross] = [
          matrix[first * (size + 1)],
          matrix[second * (size + 1)],
          matrix[first * size + second],
        ];
        if (Math.abs(cross) <= tolerance * Math.sqrt(Math.abs(one * other))) continue;
        isDone = false;
        const cotangent = (other - one) / (2 * cross);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
        const cos = 1 / Math.sqrt(tangent * tangent + 1);
        rotateRows(vectors, size, first, second, cos, tangent * cos);
        rotateRows(matrix, size, first, second, cos, tangent * cos);
        matrix[first * (size + 1)] = one - tangent * cross;
        matrix[second * (size + 1)] = other + tangent * cross;
        matrix[first * size + second] = matrix[second * size + first] = 0;
        for (let row = 0; row < size; row++) {
          matrix[row * size + first] = matrix[first * size + row];
          matrix[row * size + second] = matrix[second * size + row];
        }
      }
      if (job.isPauseDue()) yield;
    }
  }
  return Array.from({ length: size }, (_, row): [number, Float64Array] => [
    matrix[row * (size + 1)],
    vectors.subarray(row * size, (row + 1) * size),
  ]).sort(([first], [second]) => second - first);
}
