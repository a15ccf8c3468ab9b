// In few dimensions, keeps for each centre a block of itself and its nearest centres, for `neighbours.ts`, and the
// neighbour drift, radius and gap of `filter.ts`. A block is a run of quads, each with four centres across the lanes:
//
//   | numbers | first coordinates | second coordinates | … |        the centre itself is lane 0 of the first quad.
//
// Any choice of neighbours is correct as long as the radius is, so they are chosen anew only once it has shrunk.

import { FLOOR, ROUNDING } from "../../core/metrics/quantized";
import { squaredGap } from "../../core/metrics/tile";
import { leastOfLanes, lesser, sumOfLanes } from "../../runtime/lanes";
import { get, set } from "../../runtime/memory";
import { clusterOf, FAR, partStart, Run, Scratch, scratchOf } from "../run";
import { driftOf, motionOf } from "./filter";

/** The share of its first radius at which a block is chosen anew. */
const SHRUNK: f32 = 0.88;

function quadBytes(run: Run): usize {
  return 16 + 4 * run.quantized.rowBytes;
}

export function blockBytes(run: Run): usize {
  return ((run.neighbours.count >> 2) as usize) * quadBytes(run);
}

/** A lower bound on the distance from a centre to another, from the squared distance between their quantized rows. */
function separation(centreRow: usize, dimensions: i32, squared: f32): f32 {
  let norm: f32 = 0;
  for (let dimension = 0; dimension < dimensions; dimension++) norm += abs(get<f32>(centreRow, dimension));
  return sqrt(squared) * (1 - 4 * ROUNDING) - norm * ROUNDING - FLOOR;
}

/** Writes the numbers of a centre's nearest others into its block, and returns the squared distance to the next one. */
function chooseNeighbours(run: Run, scratch: Scratch, centre: i32, block: usize): f32 {
  const dimensions = run.points.dimensions;
  const rowBytes = run.quantized.rowBytes;
  const wanted = run.neighbours.count;
  const own = v128.load(run.quantizedCentres + (centre as usize) * rowBytes);
  const used = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(dimensions));
  // The nearest so far, in order, each a squared distance's bits above a centre's number. The centre itself is first.
  const nearest = scratch.exact;
  set<i64>(nearest, 0, i64.MIN_VALUE | centre);
  for (let place = 1; place <= wanted; place++)
    set<i64>(nearest, place, ((reinterpret<i32>(FAR * FAR) as i64) << 32) | centre);
  let centreRow = run.quantizedCentres;
  for (let other = 0, k = run.k; other < k; other++, centreRow += rowBytes) {
    const gaps = v128.and(f32x4.sub(v128.load(centreRow), own), used);
    const key = ((reinterpret<i32>(sumOfLanes(f32x4.mul(gaps, gaps))) as i64) << 32) | other;
    if (key >= get<i64>(nearest, wanted) || other === centre) continue;
    let place = wanted;
    for (; key < get<i64>(nearest, place - 1); place--) set<i64>(nearest, place, get<i64>(nearest, place - 1));
    set<i64>(nearest, place, key);
  }
  for (let place = 0; place < wanted; place++) {
    set<i32>(block + ((place >> 2) as usize) * quadBytes(run), place & 3, get<i32>(nearest, 2 * place));
  }
  return get<f32>(nearest, 2 * wanted + 1);
}

function largestDriftNear(run: Run, block: usize): f32 {
  let largest = f32x4.splat(0);
  let others = i32x4(0, -1, -1, -1);
  for (const end = block + blockBytes(run); block < end; block += quadBytes(run)) {
    let drifts = v128.load32_zero(motionOf(run, get<i32>(block, 0)));
    drifts = v128.load32_lane(motionOf(run, get<i32>(block, 1)), drifts, 1);
    drifts = v128.load32_lane(motionOf(run, get<i32>(block, 2)), drifts, 2);
    drifts = v128.load32_lane(motionOf(run, get<i32>(block, 3)), drifts, 3);
    largest = f32x4.pmax(largest, v128.and(drifts, others));
    others = i32x4.splat(-1);
  }
  return -leastOfLanes(f32x4.neg(largest));
}

/** Copies the neighbours' coordinates into a centre's block, and records the `gap` to the nearest. */
function refreshBlock(run: Run, centre: i32, block: usize): void {
  const dimensions = run.points.dimensions;
  const rowBytes = run.quantized.rowBytes;
  const centreRows = run.quantizedCentres;
  const own = centreRows + (centre as usize) * rowBytes;
  let least = f32x4.splat(FAR * FAR);
  let squared = f32x4(FAR * FAR, 0, 0, 0);
  for (const end = block + blockBytes(run); block < end; block += quadBytes(run)) {
    for (let offset: usize = 0; offset < rowBytes; offset += 4) {
      let values = v128.load32_zero(centreRows + get<usize>(block, 0) * rowBytes + offset);
      values = v128.load32_lane(centreRows + get<usize>(block, 1) * rowBytes + offset, values, 1);
      values = v128.load32_lane(centreRows + get<usize>(block, 2) * rowBytes + offset, values, 2);
      values = v128.load32_lane(centreRows + get<usize>(block, 3) * rowBytes + offset, values, 3);
      v128.store(block + 4 * offset, values, 16);
      squared = f32x4.add(squared, squaredGap(values, v128.load32_splat(own + offset)));
    }
    least = f32x4.pmin(least, squared);
    squared = f32x4.splat(0);
  }
  store<f32>(motionOf(run, centre), separation(own, dimensions, leastOfLanes(least)), 12);
}

export function updateNeighbourhoods(run: Run, part: i32, thread: i32): void {
  for (let centre = partStart(run, part), end = partStart(run, part + 1); centre < end; centre++) {
    const block = run.neighbours.blocks + (centre as usize) * blockBytes(run);
    const motion = motionOf(run, centre);
    const cluster = clusterOf(run, centre);
    let radius =
      (load<f32>(motion, 8) - (driftOf(run, centre) + run.bounds.largestDrift) * (1 + ROUNDING)) * (1 - ROUNDING);
    const hasShrunk = run.bounds.fresh || radius <= cluster.firstRadius * SHRUNK;
    if (hasShrunk) {
      const squared = chooseNeighbours(run, scratchOf(run, thread), centre, block);
      radius = separation(
        run.quantizedCentres + (centre as usize) * run.quantized.rowBytes,
        run.points.dimensions,
        squared,
      );
      cluster.firstRadius = radius;
    }
    store<f32>(motion, radius, 8);
    const neighbourDrift = largestDriftNear(run, block);
    store<f32>(motion, neighbourDrift, 4);
    if (hasShrunk || neighbourDrift > 0 || driftOf(run, centre) > 0) refreshBlock(run, centre, block);
    store<f32>(motion, lesser(load<f32>(motion, 12), radius), 12);
  }
}
