// Labelled points, seen cluster by cluster. Each cluster's members, its points of positive weight, form a list in row
// order. A cluster is one item of work, so no sum depends on the threads.

import { at, get, set } from "../../runtime/memory";
import { Points, pairAt, rowOf, valueAt, weightOf } from "../../runtime/points";
import { WORK_PER_CALL } from "../../runtime/work";
import { distanceIn, Measure } from "./measures";

@unmanaged
export class Partition {
  points: Points;
  /** i32 for each point: its cluster, and the next member of that cluster or -1. */
  labels: usize;
  successors: usize;
  /** A `Group` for each cluster, 64 bytes apart. */
  groups: usize;
  /** A row of f64 for each cluster. */
  centres: usize;
  /** A row of f64 for each thread, `sumBytes` apart. */
  sums: usize;
  sumBytes: usize;
  /** 1 when centres are normalised means. */
  spherical: i32;
  measure: i32;
  /** The points on a grid, which speeds up medians, or 0. */
  grid: usize;
  /** Output of `measureGroup`: f64 for each point. */
  distances: usize;
  /** How many points `listMembers` has yet to do. */
  unlisted: i32;
}

@unmanaged
export class Group {
  weight: f64;
  /** The weighted sums of its members' squared and plain distances to the centre. */
  error: f64;
  spread: f64;
  size: i32;
  /** The first member, if `size` is not 0. */
  first: i32;
  /** The member at which an unfinished item resumes, or 0. */
  cursor: i32;
}

export function groupOf(partition: Partition, cluster: i32): Group {
  return changetype<Group>(partition.groups + ((cluster as usize) << 6));
}

export function centreAt(partition: Partition, cluster: i32): usize {
  return at<f64>(partition.centres, cluster * partition.points.dimensions);
}

/** The member at which a walk over a group begins or resumes, or -1 when the group is empty. */
export function resume(group: Group): i32 {
  return group.cursor ? group.cursor : group.size ? group.first : -1;
}

/** Records where a walk has got to, and returns whether more is left. */
export function suspend(group: Group, point: i32): bool {
  group.cursor = max(point, 0);
  return point >= 0;
}

export function membersPerCall(points: Points): i32 {
  return 1 + WORK_PER_CALL / (40 + 2 * points.dimensions);
}

/** Builds the lists, into groups that start at zero. */
export function listMembers(partition: Partition): bool {
  const end = max(partition.unlisted - WORK_PER_CALL / 8, 0);
  for (let point = partition.unlisted - 1; point >= end; point--) {
    const weight = weightOf(partition.points, point);
    if (weight === 0) continue;
    const group = groupOf(partition, get<i32>(partition.labels, point));
    set<i32>(partition.successors, point, group.size++ ? group.first : -1);
    group.first = point;
    group.weight += weight;
  }
  partition.unlisted = end;
  return end > 0;
}

/** Moves a centre to its members' mean. It sums their offsets from the first, which keeps digits far from the origin. */
export function averageGroup(partition: Partition, cluster: i32, thread: i32): bool {
  const points = partition.points;
  const single = points.single;
  const dimensions = points.dimensions;
  const group = groupOf(partition, cluster);
  if (group.size === 0) return false;
  const origin = rowOf(points, group.first);
  const sums = partition.sums + (thread as usize) * partition.sumBytes;
  if (!group.cursor) memory.fill(sums, 0, partition.sumBytes);
  let point = resume(group);
  for (let left = membersPerCall(points); point >= 0 && left > 0; left--) {
    const row = rowOf(points, point);
    const weight = f64x2.splat(weightOf(points, point));
    // With an odd number of dimensions the last lane gathers the next row's first value, and is never read.
    for (let dimension = 0; dimension < dimensions; dimension += 2) {
      const offset = f64x2.sub(pairAt(row, single, dimension), pairAt(origin, single, dimension));
      const sum = at<f64>(sums, dimension);
      v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(offset, weight)));
    }
    point = get<i32>(partition.successors, point);
  }
  if (suspend(group, point)) return true;
  let squared: f64 = 0;
  for (let dimension = 0; dimension < dimensions; dimension++) {
    const mean = valueAt(origin, single, dimension) + get<f64>(sums, dimension) / group.weight;
    set<f64>(sums, dimension, mean);
    squared += mean * mean;
  }
  const length = partition.spherical ? sqrt(squared) : 1;
  // Directions that cancel out have no mean, and any centre serves them equally well.
  for (let dimension = 0; dimension < dimensions && length > 0; dimension++) {
    set<f64>(centreAt(partition, cluster), dimension, get<f64>(sums, dimension) / length);
  }
  return false;
}

/** Measures each member's distance to the centre, and adds up the group's error and spread. */
export function measureGroup(partition: Partition, cluster: i32): bool {
  const points = partition.points;
  const group = groupOf(partition, cluster);
  const centre = centreAt(partition, cluster);
  let point = resume(group);
  for (let left = membersPerCall(points); point >= 0 && left > 0; left--) {
    const row = rowOf(points, point);
    const measured = distanceIn(partition.measure, row, points.single, centre, points.dimensions);
    const distance = partition.measure === Measure.Squared ? sqrt(measured) : measured;
    const weighted = weightOf(points, point) * distance;
    set<f64>(partition.distances, point, distance);
    group.error += weighted * distance;
    group.spread += weighted;
    point = get<i32>(partition.successors, point);
  }
  return suspend(group, point);
}
