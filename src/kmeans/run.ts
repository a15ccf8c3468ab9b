// Chooses the kernels of a run by the shape of its problem, and allocates what they need.

import { quantizeBufferBytes } from "../core/metrics/quantized.js";
import { isSpherical } from "../core/metrics/space.js";
import * as structs from "../runtime/generated/kernels.js";
import { roundUp } from "../runtime/heap.js";
import type { Problem } from "./problem.js";

type Parts = ReturnType<typeof createParts>;
/** The kernels' `Run`, with views in place of its parts' addresses, so that both sides read `run.lloyd.inertia`. */
export interface Run extends Readonly<Parts & Pick<structs.Run, "address" | "centres" | "labels" | "distances">> {
  k: number;
  /** Set if its labels and bounds hold, so that the next descent need not begin with a full pass. */
  isResumed?: boolean;
  readonly struct: structs.Run;
}

/** Kernels read and write whole vectors, up to this many elements past the end of a list. */
const PADDING = 16;
/** Cycles that a chunk may take when every centre is looked at: about a millisecond. */
const CHUNK_WORK = 3e6;
/** A run whose whole pass takes fewer cycles stays on one thread: the traffic between cores would cost more. */
const MIN_SHARED_WORK = 6e5;
/** 48 bytes for each of a batch of 64 points. */
const RESULTS_BYTES = 48 * 64;
/** A row's place in its chunk takes 12 bits of a move. */
const MAX_CHUNK_ROWS = 4096;
/** A bound for each centre pays only when both one distance, and all of a point's distances, cost this many terms. */
const MIN_GROUP_DIMENSIONS = 96;
const MIN_GROUP_TERMS = 6000;
/** Memory for group bounds: this much in any case, and this much more for each value of the data. */
const GROUP_BYTES = 16 * 2 ** 20;
const GROUP_BYTES_PER_VALUE = 5;
/** They give way as the points and their quantized copy, at up to 11 bytes a value, come near this. */
const MAX_BYTES = 3.8 * 2 ** 30;
const MIN_GROUPS = 8;

/** Roughly the cycles for a point that looks at every centre. */
const pointWork = ({ dimensions }: Problem, k: number): number => 20 + 2 * dimensions + k * (1.5 + dimensions / 10);

export const passWork = (problem: Problem, k: number): number => problem.count * pointWork(problem, k);

/** Chunks depend on the problem alone, never on the threads, so that sums over them do not either. */
function chunkRowsFor(problem: Problem, capacity: number): number {
  const affordable = CHUNK_WORK / pointWork(problem, capacity);
  return roundUp(Math.min(affordable, MAX_CHUNK_ROWS, Math.max(problem.count / 32, 512)), 16);
}

/** log2 of the number of centres that share a bound, or undefined where one bound for them all is better. */
function groupShiftFor({ count, dimensions }: Problem, capacity: number, share: number): number | undefined {
  if (dimensions < MIN_GROUP_DIMENSIONS || capacity * dimensions < MIN_GROUP_TERMS) return undefined;
  const values = count * dimensions;
  const bytes = Math.min(GROUP_BYTES + GROUP_BYTES_PER_VALUE * values, MAX_BYTES - 11 * values);
  const affordable = (share * bytes) / count / 4;
  if (affordable < MIN_GROUPS) return undefined;
  let shift = 0;
  while (capacity >> shift > affordable) shift++;
  return shift;
}

const groupStrideFor = (k: number, shift: number): number => roundUp(Math.ceil(k / 2 ** shift), 8);

/** How many centres make a neighbourhood, by the number of dimensions. */
const NEIGHBOURS = [0, 8, 8, 16, 24];
/** With fewer points for each centre, finding the centres' neighbours costs more than it saves. */
const MIN_POINTS_PER_NEIGHBOURHOOD = 20;

function neighbourCountFor({ count, dimensions }: Problem, k: number): number {
  const neighbours = NEIGHBOURS[dimensions] ?? 0;
  return k > neighbours && count >= MIN_POINTS_PER_NEIGHBOURHOOD * k ? neighbours : 0;
}

export const viewCentres = ({ job, dimensions }: Problem, run: Run): Float64Array =>
  job.f64(run.centres, run.k * dimensions);

/** Gives a run new centres, of any number up to its capacity. */
export function setCentres(problem: Problem, run: Run, centres: Float64Array): void {
  run.k = run.struct.k = centres.length / problem.dimensions;
  if (run.groups.lowers) run.groups.stride = groupStrideFor(run.k, run.groups.shift);
  if (run.neighbours.blocks) run.neighbours.count = neighbourCountFor(problem, run.k);
  viewCentres(problem, run).set(centres);
}

function createScratch({ job, quantized, dimensions }: Problem, capacity: number, chunkRows: number): number {
  const centres = capacity + PADDING;
  return job.struct(structs.Scratch, {
    pending: job.allocate(4 * (chunkRows + PADDING)),
    spare: job.allocate(4 * (chunkRows + PADDING)),
    tile: job.allocate(8 * roundUp(quantized.rowBytes, 16)),
    estimates: job.allocate(32 * Math.max(centres, structs.Batch.Seeding)),
    candidates: job.allocate(4 * centres),
    exact: job.allocate(8 * centres),
    lanes: job.allocate(64),
    results: job.allocate(RESULTS_BYTES),
    values: job.zeros(quantizeBufferBytes(dimensions)),
  }).address;
}

function createParts(problem: Problem, capacity: number, threads: number) {
  const { job, count, dimensions } = problem;
  const rows = chunkRowsFor(problem, capacity);
  const chunks = job.struct(structs.Chunking, { rows, count: Math.ceil(count / rows), threads });
  chunks.records = job.zeros(chunks.count * structs.Stride.Record);
  chunks.scratches = job.allocate(4 * threads);
  const scratches = Array.from({ length: threads }, () => createScratch(problem, capacity, rows));
  job.i32(chunks.scratches, threads).set(scratches);
  return {
    chunks,
    lloyd: job.struct(structs.Lloyd, {}),
    schedule: job.struct(structs.Schedule, {}),
    sums: job.struct(structs.ClusterSums, { values: job.allocate(16 * capacity * roundUp(dimensions, 2)) }),
    relocation: job.struct(structs.Relocation, { alpha: -1 }),
    bounds: job.struct(structs.HamerlyBounds, {
      uppers: job.allocate(4 * (count + PADDING)),
      lowers: job.allocate(4 * (count + PADDING)),
      previousCentres: job.allocate(8 * capacity * dimensions),
      motions: job.zeros(16 * (capacity + PADDING)),
    }),
    hartigan: job.struct(structs.Hartigan, { inverseMasses: job.zeros(4 * (capacity + PADDING)) }),
    groups: job.struct(structs.GroupBounds, {}),
    neighbours: job.struct(structs.CentreNeighbours, {}),
    active: job.struct(structs.ActiveCentres, {}),
    nearby: job.struct(structs.NearbyCentres, {}),
  };
}

/** Gives memory to those searches for the nearest centre that suit the problem. */
function addSearches(problem: Problem, { groups, active, neighbours }: Parts, capacity: number, share: number): void {
  const { job, count, dimensions, quantized } = problem;
  const perCentre = 4 * (capacity + PADDING);
  const shift = groupShiftFor(problem, capacity, share);
  if (shift !== undefined) {
    groups.shift = shift;
    groups.stride = groupStrideFor(capacity, shift);
    groups.lowers = job.allocate(4 * count * groups.stride);
    groups.totalDrifts = job.zeros(perCentre);
    groups.inverseMasses = job.zeros(perCentre);
  } else {
    active.rows = job.zeros((Math.ceil(capacity / 2) + 4) * quantized.rowBytes);
    active.inverseMasses = job.allocate(perCentre);
  }
  if (dimensions >= NEIGHBOURS.length) return;
  neighbours.blocks = job.allocate(4 * capacity * NEIGHBOURS[dimensions] * (dimensions + 1));
  neighbours.count = neighbourCountFor(problem, capacity);
}

/**
 * A run with room for `capacity` centres, shared by up to `maxThreads` threads. Its scratch memory serves
 * `chunks.threads` of them, so a kernel that uses it must be given no more. A run that only labels, in a single pass,
 * has no use for the bounds that speed up later passes. One of several takes only a `share` of the memory for them.
 */
export function createRun(problem: Problem, capacity: number, maxThreads: number, onePass = false, share = 1): Run {
  const { job, count, dimensions, quantized } = problem;
  const threads = passWork(problem, capacity) < MIN_SHARED_WORK ? 1 : maxThreads;
  const parts = createParts(problem, capacity, threads);
  if (!onePass && problem.accelerated) addSearches(problem, parts, capacity, share);
  const centres = job.allocate(8 * capacity * dimensions);
  const labels = job.allocate(4 * (count + PADDING));
  const distances = job.allocate(8 * (count + PADDING));
  const struct = job.struct(structs.Run, {
    points: problem.points.address,
    quantized: quantized.address,
    k: capacity,
    spherical: +isSpherical(problem.metric),
    centres,
    quantizedCentres: job.zeros((capacity + 4) * quantized.rowBytes),
    clusters: job.zeros(capacity * structs.Stride.Record),
    labels,
    distances,
  });
  for (const name in parts) struct[name as keyof Parts] = parts[name as keyof Parts].address;
  // The labels past the last point are used as indices too.
  job.i32(labels + 4 * count, PADDING).fill(0);
  return Object.assign(parts, { struct, address: struct.address, k: capacity, centres, labels, distances });
}
