// Each cluster's weighted sum of points. Only points that move touch it, so it is compensated (Knuth's two-sum): what
// rounding drops from a sum is kept beside it, and thousands of additions and removals leave no drift.
import { at, set } from "../../runtime/memory";
import { pairAt, rowOf, weightOf } from "../../runtime/points";
import { placeCentre } from "../distances";
import { centreOf, clusterOf, Run } from "../run";

/** Sums that have shrunk by more than this have too few good digits left, even with compensation. */
const COLLAPSE: f64 = 1e-12;

function sumBytes(run: Run): usize {
  return (((run.points.dimensions + 1) >> 1) as usize) << 5;
}

function sumsOf(run: Run, centre: i32): usize {
  return run.sums.values + (centre as usize) * sumBytes(run);
}

/** Adds a point to a cluster, or removes it when `sign` is -1. */
export function accumulate(run: Run, point: i32, centre: i32, sign: i32): void {
  const points = run.points;
  const weight = weightOf(points, point) * (sign as f64);
  if (weight === 0) return;
  const cluster = clusterOf(run, centre);
  const total = cluster.weight + weight;
  const absorbed = total - cluster.weight;
  cluster.weightRemainder += cluster.weight - (total - absorbed) + (weight - absorbed);
  cluster.weight = total;
  cluster.size += sign;
  cluster.members ^= point;
  cluster.outdated = 1;
  const row = rowOf(points, point);
  const single = points.single;
  const weights = f64x2.splat(weight);
  let sums = sumsOf(run, centre);
  // With an odd number of dimensions the last lane gathers the next row's first value, and is never read.
  for (let dimension = 0, dimensions = points.dimensions; dimension < dimensions; dimension += 2, sums += 32) {
    const term = f64x2.mul(pairAt(row, single, dimension), weights);
    const before = v128.load(sums);
    const after = f64x2.add(before, term);
    const kept = f64x2.sub(after, before);
    const dropped = f64x2.add(f64x2.sub(before, f64x2.sub(after, kept)), f64x2.sub(term, kept));
    v128.store(sums, after);
    v128.store(sums, f64x2.add(v128.load(sums, 16), dropped), 16);
  }
}

function sumAt(sums: usize, dimension: i32): f64 {
  const address = sums + (((dimension & ~1) + dimension) as usize) * 8;
  return load<f64>(address) + load<f64>(address, 16);
}

/** Writes a row of f64 for each cluster: its sums, then its weight. */
export function writeSums(run: Run, target: usize): void {
  const dimensions = run.points.dimensions;
  for (let centre = 0; centre < run.k; centre++, target = at<f64>(target, dimensions + 1)) {
    const sums = sumsOf(run, centre);
    for (let dimension = 0; dimension < dimensions; dimension++) set<f64>(target, dimension, sumAt(sums, dimension));
    set<f64>(target, dimensions, clusterOf(run, centre).weight + clusterOf(run, centre).weightRemainder);
  }
}

/** Records how large a cluster's sums are, and asks for a rebuild if outliers have left and taken their digits along. */
export function checkCollapse(run: Run, centre: i32): void {
  const cluster = clusterOf(run, centre);
  let sums = sumsOf(run, centre);
  let lanes = f64x2.splat(0);
  let left = run.points.dimensions;
  for (; left > 1; left -= 2, sums += 32) lanes = f64x2.pmax(lanes, f64x2.abs(v128.load(sums)));
  if (left) lanes = f64x2.pmax(lanes, f64x2.abs(v128.load64_zero(sums)));
  const largest = max(f64x2.extract_lane(lanes, 0), f64x2.extract_lane(lanes, 1));
  if (largest < cluster.peak * COLLAPSE || cluster.weight < cluster.peakWeight * COLLAPSE) run.sums.stale = 1;
  cluster.peak = max(cluster.peak, largest);
  cluster.peakWeight = max(cluster.peakWeight, cluster.weight);
}

/** Moves a centre to its cluster's mean, or on the sphere to the mean's direction, unless it is there already. */
export function average(run: Run, centre: i32): void {
  const cluster = clusterOf(run, centre);
  if (!cluster.outdated || cluster.size === 0) return;
  const dimensions = run.points.dimensions;
  const target = centreOf(run, centre);
  let sums = sumsOf(run, centre);
  cluster.outdated = 0;
  cluster.mass = cluster.weight + cluster.weightRemainder;
  if (cluster.size === 1) {
    // w·x/w need not be x, and for a far outlier the difference would drown the rest of the objective.
    placeCentre(run, centre, cluster.members);
    return;
  }
  if (run.spherical) {
    let squared: f64 = 0;
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const mean = sumAt(sums, dimension) / cluster.mass;
      squared += mean * mean;
    }
    // Points that cancel out have no mean direction, and any centre serves them equally well.
    if (squared === 0) return;
    cluster.mass *= sqrt(squared);
  }
  cluster.changed = 1;
  const mass = f64x2.splat(cluster.mass);
  if (dimensions & 1) set<f64>(target, dimensions - 1, sumAt(sums, dimensions - 1) / cluster.mass);
  for (let dimension = 0; dimension + 1 < dimensions; dimension += 2, sums += 32) {
    v128.store(at<f64>(target, dimension), f64x2.div(f64x2.add(v128.load(sums), v128.load(sums, 16)), mass));
  }
}

export function clearSums(run: Run, first: i32, end: i32): void {
  memory.fill(sumsOf(run, first), 0, ((end - first) as usize) * sumBytes(run));
  for (let centre = first; centre < end; centre++) {
    const cluster = clusterOf(run, centre);
    cluster.weight = 0;
    cluster.weightRemainder = 0;
    cluster.peak = 0;
    cluster.peakWeight = 0;
    cluster.size = 0;
    cluster.members = 0;
  }
}
