// The default criterion. Neighbouring clusters with no valley of density between them are parts of one group, so the
// groups among k clusters rise in number with k until all are found, and cutting them further adds none.
// Constants in this folder that are marked "Calibrated" are checked by bench/calibration/choosing-k.mjs.

import { createPacked, PACKED_BLOCK } from "../../core/metrics/packed.js";
import { createPartition, listGroups } from "../../core/metrics/partition.js";
import type { Candidate } from "../../core/types.js";
import { rootOf } from "../../math/disjoint-sets.js";
import { range } from "../../math/labels.js";
import { logarithm } from "../../math/logarithm.js";
import { sum } from "../../math/statistics.js";
import { type Partition, Points, Profiles } from "../../runtime/generated/kernels.js";
import { roundUp } from "../../runtime/heap.js";
import type { Steps } from "../../runtime/job.js";
import type { Problem } from "../problem.js";
import type { Run } from "../run.js";
import { BINS, dipOf } from "./dip.js";
import { countPlainlyApart } from "./gaps.js";
import { findNeighbours, type Neighbourhood } from "./neighbours.js";
import { areFewValues, isExactFit, varyingColumns } from "./values.js";

/** Calibrated. The standard errors by which a valley must be deep. */
export const LEAST_DEPTH = 3.1;
/** Calibrated. Two clusters have just one chance of a false valley, so less will do. */
const DEPTH_FOR_TWO = 2.85;
/** Calibrated. Each cut through a group is one more chance of a false valley, so the depth rises with their logarithm. */
const DEPTH_FOR_JOINS = 0.7;
/** Calibrated. A stray is a cluster of at most so many rows, so many standard deviations from every other. */
const STRAY_ROWS = 4;
const STRAY_GAP = 4.5;

/** What the valleys say of some clusters. */
export interface Grouping {
  /** The number of separate groups among them. */
  score: number;
  /** The depth of the shallowest valley between two of them. */
  shallowest: number;
  /** How many are not strays, if each of those is a group of its own. Otherwise 0. */
  besideStrays: number;
  /** Whether each is one of a few repeated values. */
  areValues: boolean;
}

interface Dip {
  depth: number;
  pair: [number, number];
}

/** A cluster's counts along the line to each of its partners. */
function* profilesOf(
  { job, dimensions }: Problem,
  partition: Partition,
  all: Neighbourhood[],
  cluster: number,
): Steps<Map<number, Float64Array>> {
  const partners = [...all[cluster].partners];
  const lanes = [...new Set([cluster, ...partners, ...all[cluster].nearby])];
  const mark = job.mark();
  const task = job.struct(Profiles, {
    partition: partition.address,
    cluster,
    packed: createPacked(job, lanes.length, dimensions).address,
    lanes: lanes.length,
    partners: partners.length,
    gaps: job.allocate(8 * ((1 + partners.length) * lanes.length + PACKED_BLOCK)),
    distances: job.allocate(8 * roundUp(lanes.length, PACKED_BLOCK)),
    counts: job.zeros(8 * BINS * partners.length),
    bins: BINS,
  });
  const rows = lanes.map((centre) => partition.centres + 8 * centre * dimensions);
  for (const [lane, row] of rows.entries()) job.kernels.packRow(task.packed, lane, row, 0);
  for (let lane = 0; lane <= partners.length; lane++) {
    job.kernels.measurePacked(task.packed, rows[lane], 0, 0, lanes.length, task.gaps + 8 * lane * lanes.length);
    if (job.isPauseDue()) yield;
  }
  yield* job.run("tallyProfiles", task.address);
  const profiles = partners.map(
    (partner, index) => [partner, job.f64(task.counts + 8 * BINS * index, BINS).slice()] as const,
  );
  job.rewind(mark);
  return new Map(profiles);
}

/** The dips between partners, shallowest first. */
function* measureDips(
  problem: Problem,
  partition: Partition,
  all: Neighbourhood[],
  scaleOf: (pair: number[]) => number,
): Steps<Dip[]> {
  const profiles: Map<number, Float64Array>[] = [];
  const dips: Dip[] = [];
  for (const cluster of all.keys()) {
    profiles.push(yield* profilesOf(problem, partition, all, cluster));
    for (const [partner, counts] of profiles[cluster]) {
      const facing = profiles[partner]?.get(cluster);
      if (facing) dips.push({ depth: dipOf(counts, facing, scaleOf([cluster, partner])), pair: [cluster, partner] });
    }
  }
  return dips.sort((first, second) => first.depth - second.depth);
}

/** Joins clusters across the dips that chance could have made, and counts what is left. */
function joinClusters(k: number, dips: Dip[]): number {
  const parents = range(k);
  let joins = 0;
  for (const { depth, pair } of dips) {
    if (depth >= (k === 2 ? DEPTH_FOR_TWO : LEAST_DEPTH) + DEPTH_FOR_JOINS * logarithm(1 + joins)) break;
    const [first, second] = pair.map((cluster) => rootOf(parents, cluster));
    parents[first] = second;
    joins += +(first !== second);
  }
  return k - joins;
}

/** A far outlier takes a centre. Where it takes that many clusters to show one more group, they all count. */
export function withStrays<Row extends Candidate & Partial<Grouping>>(rows: Row[]): Row[] {
  let shown = 1;
  return rows.map((row) => {
    const { k, score, besideStrays = 0 } = row;
    const isNeeded = besideStrays > shown;
    shown = Math.max(shown, score, besideStrays);
    return isNeeded ? { ...row, score: k } : row;
  });
}

/** Where the distinct rows form no groups, a few repeated values are each one. */
export function withValues<Row extends Candidate & Partial<Grouping>>(rows: Row[]): Row[] {
  return rows.some(({ score }) => score > 1)
    ? rows
    : rows.map((row) => (row.areValues ? { ...row, score: row.k } : row));
}

/** Returns what counts the separate groups among the clusters of a finished run. `distinct` lists no row's copy. */
export function groupCounter(problem: Problem, distinct: Int32Array): (run: Run) => Steps<Grouping> {
  const { job, points, count, dimensions } = problem;
  const columns = varyingColumns(problem, distinct);
  const views = [{ points: points.address, scale: 1 }];
  if (points.weights) {
    // Weights may be counts, which show where the data is dense, or importance, which only blurs what the rows show.
    const { single, values, totalWeight } = points;
    const squares = sum(job.f64(points.weights, count).map((weight) => weight * weight));
    views.push({ points: points.address, scale: totalWeight / squares });
    views[0].points = job.struct(Points, { count, dimensions, single, values }).address;
  }
  return function* (run) {
    const { k } = run;
    const mark = job.mark();
    const partition = createPartition(job, points, k, run.labels, run.centres);
    const sizes = (yield* listGroups(job, partition, count, k)).map(({ size }) => size);
    const all = yield* findNeighbours(problem, run);
    const labels = job.i32(run.labels, count);
    const members = sizes.map((): number[] => []);
    for (const row of distinct) members[labels[row]].push(row);
    const novelty = (pair: number[]): number =>
      sum(pair.map((cluster) => members[cluster].length)) / sum(pair.map((cluster) => sizes[cluster]));
    // With nearly a cluster for each value, the variance says nothing.
    const variance =
      distinct.length < 2 * k ? Infinity : ((run.lloyd.inertia / points.totalWeight) * count) / (count - k);
    const strays = all.map(({ nearestGap }, own) => sizes[own] <= STRAY_ROWS && nearestGap > STRAY_GAP ** 2 * variance);
    const areValues = count >= 2 * k && isExactFit(problem, run, distinct.length) && areFewValues(sizes, all, columns);
    const apart = yield* countPlainlyApart(problem, members, all, columns);
    const grouping = { score: Math.min(apart + 1, k), shallowest: -Infinity, besideStrays: 0, areValues };
    for (const view of views) {
      partition.points = view.points;
      const dips = yield* measureDips(problem, partition, all, (pair) => view.scale * novelty(pair));
      grouping.score = Math.max(grouping.score, joinClusters(k, dips));
      grouping.shallowest = Math.max(grouping.shallowest, dips[0]?.depth ?? -Infinity);
      const inner = dips.filter(({ pair }) => !pair.some((cluster) => strays[cluster]));
      if (joinClusters(k, inner) === k) grouping.besideStrays = k - strays.filter(Boolean).length;
    }
    job.rewind(mark);
    return grouping;
  };
}
