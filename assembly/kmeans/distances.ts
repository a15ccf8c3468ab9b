// Exact distances from the points to their centres: their sum is the objective, and a new centre is drawn
// from them. Each chunk is summed on its own and the chunks in order, so no sum depends on the threads.

import { orderedSquares } from "../core/metrics/measures";
import { at, get, set } from "../runtime/memory";
import { rowOf, squaredDistance, sumOfPair, valueAt, weightOf } from "../runtime/points";
import { Outcome } from "./driver";
import { centreOf, chunkEnd, chunkOf, clusterOf, Run } from "./run";

export function exactDistance(run: Run, point: i32, centre: i32): f64 {
  const points = run.points;
  return squaredDistance(rowOf(points, point), points.single, centreOf(run, centre), points.dimensions);
}

/** The distance that alone decides a near tie, as it does in plain Lloyd. */
export function tieDistance(run: Run, point: i32, centre: i32): f64 {
  const points = run.points;
  return orderedSquares(rowOf(points, point), points.single, centreOf(run, centre), points.dimensions);
}

/** Sums a chunk's error. At the end of a run, when no move is left to make, it also keeps the distances. */
export function scoreChunk(run: Run, chunk: i32): void {
  const points = run.points;
  const single = points.single;
  const dimensions = points.dimensions;
  const isLast = run.lloyd.outcome !== Outcome.Running;
  let error: f64 = 0;
  for (let point = chunk * run.chunks.rows, end = chunkEnd(run, chunk); point < end; point++) {
    const centre = centreOf(run, get<i32>(run.labels, point));
    const row = rowOf(points, point);
    const distance = inline.always(squaredDistance(row, single, centre, dimensions));
    if (isLast) set<f64>(run.distances, point, distance);
    error += weightOf(points, point) * distance;
  }
  chunkOf(run, chunk).error = error;
}

/** Records the weighted sum and the largest of a chunk's distances. */
export function summariseChunk(run: Run, chunk: i32): void {
  const points = run.points;
  const weights = points.weights;
  const distances = run.distances;
  const end = chunkEnd(run, chunk);
  let lowErrors = f64x2.splat(0);
  let highErrors = lowErrors;
  let lowLargest = lowErrors;
  let highLargest = lowErrors;
  let point = chunk * run.chunks.rows;
  for (; point + 4 <= end; point += 4) {
    let low = v128.load(at<f64>(distances, point));
    let high = v128.load(at<f64>(distances, point), 16);
    lowLargest = f64x2.pmax(lowLargest, low);
    highLargest = f64x2.pmax(highLargest, high);
    if (weights) {
      low = f64x2.mul(low, v128.load(at<f64>(weights, point)));
      high = f64x2.mul(high, v128.load(at<f64>(weights, point), 16));
    }
    lowErrors = f64x2.add(lowErrors, low);
    highErrors = f64x2.add(highErrors, high);
  }
  const lanes = f64x2.pmax(lowLargest, highLargest);
  let largest = max(f64x2.extract_lane(lanes, 0), f64x2.extract_lane(lanes, 1));
  let error = sumOfPair(f64x2.add(lowErrors, highErrors));
  for (; point < end; point++) {
    error += weightOf(points, point) * get<f64>(distances, point);
    largest = max(largest, get<f64>(distances, point));
  }
  chunkOf(run, chunk).error = error;
  chunkOf(run, chunk).largest = largest;
}

/**
 * Measures each point's squared distance to its own centre or, once a centre has been relocated, lowers it to the
 * distance from that. A point of no weight counts as being on a centre, so it is never drawn.
 */
export function measureChunk(run: Run, chunk: i32): void {
  const latest = run.relocation.latest;
  const isFirst = latest < 0 || (run.bounds.fresh && latest === 0);
  for (let point = chunk * run.chunks.rows, end = chunkEnd(run, chunk); point < end; point++) {
    const distance = exactDistance(run, point, latest < 0 ? get<i32>(run.labels, point) : latest);
    if (isFirst) set<f64>(run.distances, point, weightOf(run.points, point) > 0 ? distance : 0);
    else if (distance < get<f64>(run.distances, point)) set<f64>(run.distances, point, distance);
  }
  summariseChunk(run, chunk);
}

export function totalError(run: Run): f64 {
  let total: f64 = 0;
  for (let chunk = 0; chunk < run.chunks.count; chunk++) total += chunkOf(run, chunk).error;
  return total;
}

/** The point farthest from the centres, or -1 when every point is on one. */
export function farthestPoint(run: Run): i32 {
  let largest: f64 = 0;
  let first = 0;
  for (let chunk = 0; chunk < run.chunks.count; chunk++) {
    if (chunkOf(run, chunk).largest <= largest) continue;
    largest = chunkOf(run, chunk).largest;
    first = chunk * run.chunks.rows;
  }
  for (let point = first; largest > 0 && point < run.points.count; point++) {
    if (get<f64>(run.distances, point) === largest) return point;
  }
  return -1;
}

/** Turns a uniform draw into a point, in proportion to weighted squared distance. -1 when every point is on a centre. */
export function drawPoint(run: Run, uniform: f64): i32 {
  let left = uniform * totalError(run);
  let chunk = 0;
  for (; chunk < run.chunks.count - 1 && left >= chunkOf(run, chunk).error; chunk++) left -= chunkOf(run, chunk).error;
  for (let point = chunk * run.chunks.rows, end = chunkEnd(run, chunk); point < end; point++) {
    left -= weightOf(run.points, point) * get<f64>(run.distances, point);
    if (left < 0) return point;
  }
  return farthestPoint(run);
}

export function placeCentre(run: Run, centre: i32, point: i32): void {
  const points = run.points;
  const row = rowOf(points, point);
  for (let dimension = 0; dimension < points.dimensions; dimension++) {
    set<f64>(centreOf(run, centre), dimension, valueAt(row, points.single, dimension));
  }
  clusterOf(run, centre).changed = 1;
}
