// When bounds prove that a point stays where it is, under Lloyd's rule or Hartigan's.
//
// Hartigan's rule: a point moves when that lowers the objective with both means updated. A point of weight w, at
// squared distance D from a centre of mass m, adds wD·m/(m + w) by joining it and saves wD·m/(m − w) by leaving it.
// On the sphere a cluster costs twice its weight less twice the length m of its sum, and ‖S ± wx‖² = (m ± w)² ∓ mwD.
// In the bounds w/m is the point's relative weight, its `share`, times the cluster's inverse mass.
import { gatherLanes } from "../../runtime/lanes";
import { get } from "../../runtime/memory";
import { Cluster, clusterOf, Run } from "../run";

/** The cost of joining, over the point's weight. */
export function joiningCost(run: Run, cluster: Cluster, weight: f64, distance: f64): f64 {
  const share = weight / cluster.mass;
  const after = 1 + share;
  if (!run.spherical) return distance / after;
  return (2 * distance) / (after + sqrt(max(after * after - share * distance, 0)));
}

/** The gain from leaving, over the point's weight. The last point of a cluster stays. */
export function leavingGain(run: Run, cluster: Cluster, weight: f64, distance: f64): f64 {
  const share = weight / cluster.mass;
  const after = 1 - share;
  if (cluster.size < 2 || weight === 0 || after < 1e-6) return 0;
  if (!run.spherical) return distance / after;
  return (2 * distance) / (after + sqrt(after * after + share * distance));
}

/** A point's weight over the mean weight while refining, and otherwise 0, for which Hartigan's rule is Lloyd's. */
export function relativeWeightOf(run: Run, point: i32): f32 {
  const points = run.points;
  if (!run.lloyd.refining) return 0;
  return points.weights ? (((get<f64>(points.weights, point) * points.count) / points.totalWeight) as f32) : 1;
}

/** The relative weights of four points, while refining. */
export function relativeWeightsOf(run: Run, points: v128): v128 {
  if (!run.points.weights) return f32x4.splat(1);
  return f32x4(
    relativeWeightOf(run, i32x4.extract_lane(points, 0)),
    relativeWeightOf(run, i32x4.extract_lane(points, 1)),
    relativeWeightOf(run, i32x4.extract_lane(points, 2)),
    relativeWeightOf(run, i32x4.extract_lane(points, 3)),
  );
}

/** 1/(1 − w/m): by how much leaving its cluster is worth more than a point's squared distance. */
export function leavingFactor(run: Run, label: i32, share: f32): f32 {
  if (share === 0 || clusterOf(run, label).size < 2) return 1;
  const rest: f32 = 1 - share * get<f32>(run.hartigan.inverseMasses, label);
  return rest > 1e-3 ? 1 / rest : 1e3;
}

/** Lanes in which Hartigan's rule cannot move the point. `lower` must not be negative. */
function isPrunedForHartigan(run: Run, points: v128, labels: v128, upper: v128, lower: v128): v128 {
  const shares = relativeWeightsOf(run, points);
  const inverseMasses = run.hartigan.inverseMasses;
  const own = inline.always(gatherLanes(inverseMasses, labels));
  const one = f32x4.splat(1);
  const leaving = f32x4.sub(one, f32x4.mul(shares, own));
  const joining = f32x4.add(one, f32x4.mul(shares, f32x4.splat(run.hartigan.largestInverseMass)));
  return f32x4.lt(f32x4.mul(f32x4.mul(upper, upper), joining), f32x4.mul(f32x4.mul(lower, lower), leaving));
}

/**
 * A factor on the upper bound that allows for Hartigan's rule at every point, or 0 where one factor would be too
 * coarse, because there are weights or small clusters.
 */
export function commonUpperFactor(run: Run): f32 {
  if (!run.lloyd.refining) return 1;
  const inverseMass = run.hartigan.largestInverseMass;
  return run.points.weights || inverseMass > 0.06 ? 0 : sqrt((inverseMass + 1) / (-inverseMass + 1));
}

/** Lanes whose bounds prove their labels. */
export function isPruned(run: Run, factor: f32, points: v128, labels: v128, upper: v128, lower: v128): v128 {
  if (factor > 0) return f32x4.lt(f32x4.mul(upper, f32x4.splat(factor)), lower);
  return isPrunedForHartigan(run, points, labels, upper, f32x4.pmax(lower, f32x4.splat(0)));
}

/** A four-bit mask of the points whose bounds do not prove their labels. */
export function unprunedLanes(run: Run, points: v128, labels: v128, upper: v128, lower: v128): i32 {
  const factor = run.hartigan.upperFactor;
  return i32x4.bitmask(inline.always(isPruned(run, factor, points, labels, upper, lower))) ^ 15;
}
