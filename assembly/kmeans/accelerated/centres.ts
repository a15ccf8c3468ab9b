// Readies the centres for the next Assign: their means, their quantized rows, and how far the bounds must be loosened.

import { quantizeRow, ROUNDING } from "../../core/metrics/quantized";
import { greater, lesser } from "../../runtime/lanes";
import { get, set } from "../../runtime/memory";
import { squaredDistance } from "../../runtime/points";
import { LloydStep } from "../driver";
import { centreOf, clusterOf, FAR, partStart, Run, scratchOf } from "../run";
import { listActive } from "./active";
import { upperFrom } from "./exact";
import { driftOf, motionOf } from "./filter";
import { commonUpperFactor } from "./pruning";
import { average } from "./sums";

export function prepareCentres(run: Run, part: i32, thread: i32): void {
  const quantized = run.quantized;
  const dimensions = run.points.dimensions;
  for (let centre = partStart(run, part), end = partStart(run, part + 1); centre < end; centre++) {
    const cluster = clusterOf(run, centre);
    if (run.lloyd.step === LloydStep.Update) average(run, centre);
    store<f32>(motionOf(run, centre), 0);
    if (!cluster.changed) continue;
    cluster.changed = 0;
    const row = centreOf(run, centre);
    const before = run.bounds.previousCentres + (row - run.centres);
    if (!run.bounds.fresh)
      store<f32>(motionOf(run, centre), upperFrom(run, squaredDistance(row, 0, before, dimensions)));
    for (let dimension = 0; dimension < dimensions; dimension++) set<f64>(before, dimension, get<f64>(row, dimension));
    quantizeRow(
      quantized,
      row,
      0,
      run.quantizedCentres + (centre as usize) * quantized.rowBytes,
      scratchOf(run, thread).values,
    );
  }
}

/** With nothing known of which centres are near, every other one may be. */
function updateLargestDrifts(run: Run): void {
  let largest: f32 = 0;
  let second: f32 = 0;
  for (let centre = 0; centre < run.k; centre++) {
    const drift = driftOf(run, centre);
    second = greater(second, lesser(largest, drift));
    largest = greater(largest, drift);
  }
  run.bounds.largestDrift = largest;
  if (run.neighbours.count) return;
  for (let centre = 0; centre < run.k; centre++) {
    const motion = motionOf(run, centre);
    store<f32>(motion, driftOf(run, centre) === largest ? second : largest, 4);
    store<f32>(motion, FAR, 8);
    store<f32>(motion, 0, 12);
  }
}

function updateInverseMasses(run: Run): void {
  const meanWeight = run.points.totalWeight / (run.points.count as f64);
  let largest: f32 = 0;
  for (let centre = 0; centre < run.k; centre++) {
    const inverseMass = lesser((meanWeight / clusterOf(run, centre).mass) as f32, 1e9);
    set<f32>(run.hartigan.inverseMasses, centre, inverseMass);
    largest = greater(largest, inverseMass);
  }
  run.hartigan.largestInverseMass = largest;
}

function updateGroupDrifts(run: Run): void {
  const shift = run.groups.shift;
  for (let group = 0; group < run.groups.stride; group++) {
    let drift: f32 = 0;
    let inverseMass: f32 = 0;
    for (let centre = group << shift, end = min((group + 1) << shift, run.k); centre < end; centre++) {
      drift = greater(drift, driftOf(run, centre));
      inverseMass = greater(inverseMass, get<f32>(run.hartigan.inverseMasses, centre));
    }
    if (run.bounds.fresh) set<f32>(run.groups.totalDrifts, group, 0);
    else if (drift > 0)
      set<f32>(run.groups.totalDrifts, group, (get<f32>(run.groups.totalDrifts, group) + drift) * (1 + ROUNDING));
    set<f32>(run.groups.inverseMasses, group, inverseMass);
  }
}

/** Sums up the centres' drifts for the bounds, and returns the centres' total squared movement. */
export function prepareBounds(run: Run): f64 {
  updateLargestDrifts(run);
  if (run.lloyd.refining) updateInverseMasses(run);
  run.hartigan.upperFactor = commonUpperFactor(run);
  if (run.groups.lowers) updateGroupDrifts(run);
  if (run.active.rows) listActive(run);
  let shift: f64 = 0;
  for (let centre = 0; centre < run.k; centre++) {
    const drift = (driftOf(run, centre) as f64) / run.quantized.scale;
    shift += drift * drift;
  }
  return shift;
}
