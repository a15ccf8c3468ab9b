// One run of k-means: its points, centres and labels, and the parts that work on them.

import { Quantized } from "../core/metrics/quantized";
import { get } from "../runtime/memory";
import { Points } from "../runtime/points";
import { Lloyd } from "./driver";
import {
  ActiveCentres,
  CentreNeighbours,
  ClusterSums,
  GroupBounds,
  HamerlyBounds,
  Hartigan,
  NearbyCentres,
  Relocation,
  Schedule,
} from "./state";

@unmanaged
export class Run {
  points: Points;
  quantized: Quantized;
  k: i32;
  /** 1 when points are unit vectors and centres are normalised means. */
  spherical: i32;
  /** For each centre: a row of f64, a quantized row, and a `Cluster`. */
  centres: usize;
  quantizedCentres: usize;
  clusters: usize;
  /** i32 and f64 for each point. Between an accelerated Assign and its Update, `distances` holds `moves.ts`' lists. */
  labels: usize;
  distances: usize;

  lloyd: Lloyd;
  chunks: Chunking;
  schedule: Schedule;
  sums: ClusterSums;
  relocation: Relocation;
  bounds: HamerlyBounds;
  groups: GroupBounds;
  neighbours: CentreNeighbours;
  active: ActiveCentres;
  nearby: NearbyCentres;
  hartigan: Hartigan;
}

/** How the points are cut into items of work. The threads size some phases, and never change a result. */
@unmanaged
export class Chunking {
  rows: i32;
  count: i32;
  /** A `Chunk` for each chunk, and a pointer to a `Scratch` for each thread. */
  records: usize;
  scratches: usize;
  threads: i32;
}

@unmanaged
export class Cluster {
  /** The total weight of its points, and what rounding has dropped from that. */
  weight: f64;
  weightRemainder: f64;
  /** What resists a move in Hartigan's rule: the weight or, on the sphere, the length of the sum. */
  mass: f64;
  /** The largest that any of its sums, and its weight, have been since they were rebuilt. */
  peak: f64;
  peakWeight: f64;
  /** Its radius when its neighbours were chosen. */
  firstRadius: f32;
  /** Its points of positive weight. */
  size: i32;
  /** The exclusive or of their numbers, which names the point of a cluster of one. */
  members: i32;
  /** 1 when its centre is not the mean of its sums. */
  outdated: i32;
  /** 1 when its centre has changed since it was last quantized. */
  changed: i32;
}

@unmanaged
export class Chunk {
  /** The weighted sum of its points' squared distances, and the largest of those distances. */
  error: f64;
  largest: f64;
  /** The length of its list of moves, and how many of the entries are proposals rather than moves. */
  moveCount: i32;
  proposals: i32;
  work: f32;
}

@unmanaged
export class Scratch {
  /** i32 for each point of a chunk: those whose bounds no longer decide. */
  pending: usize;
  /** A second such list. */
  spare: usize;
  /** Eight points, transposed, and eight estimates for each centre: see `tile.ts`. */
  tile: usize;
  estimates: usize;
  /** i32 and f64 for each centre: those that may be nearest to a point, and their exact squared distances. */
  candidates: usize;
  exact: usize;
  /** Room for a few vectors whose lanes are then read one by one. */
  lanes: usize;
  /** The best two centres for a batch of points in `neighbours.ts`. */
  results: usize;
  /** The `values` of `quantizeRow`. */
  values: usize;
  /** Where an unfinished item resumes, or 0. */
  cursor: i32;
  /** How often a chunk of this thread's share has been asked for in this phase, by any thread. */
  claims: i32;
}

/** Clusters and chunks each fill a cache line, since different threads write to neighbouring ones. */
export const enum Stride {
  Record = 64,
}

/** Stands for "no other centre", and is still finite when squared. */
export const FAR: f32 = 1e19;

export function clusterOf(run: Run, centre: i32): Cluster {
  if (offsetof<Cluster>() > (Stride.Record as usize)) ERROR("a Cluster must fit its record");
  return changetype<Cluster>(run.clusters + (centre as usize) * Stride.Record);
}

export function chunkOf(run: Run, chunk: i32): Chunk {
  return changetype<Chunk>(run.chunks.records + (chunk as usize) * Stride.Record);
}

export function scratchOf(run: Run, thread: i32): Scratch {
  return changetype<Scratch>(get<usize>(run.chunks.scratches, thread));
}

export function centreOf(run: Run, centre: i32): usize {
  return run.centres + (((centre as usize) * (run.points.dimensions as usize)) << 3);
}

export function chunkEnd(run: Run, chunk: i32): i32 {
  return min((chunk + 1) * run.chunks.rows, run.points.count);
}

/** The first of the centres that item `part` of the current phase is responsible for. */
export function partStart(run: Run, part: i32): i32 {
  return (((run.k as i64) * (part as i64)) / (run.schedule.items as i64)) as i32;
}
