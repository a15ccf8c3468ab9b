// The kernels of the genetic search: improving a child, and the costs of pairing two parents' centres.

import { get, set } from "../../runtime/memory";
import { squaredDistance } from "../../runtime/points";
import { Prospects } from "../accelerated/prospects";
import { beginStep, continueAlone, resetRun } from "../accelerated/schedule";
import { beginLloyd, LloydStep } from "../driver";
import { clusterOf, Run, Stride } from "../run";

@unmanaged
export class Individual {
  /** k rows of f64: the start on the way in, and the local optimum on the way out. */
  centres: usize;
  /** The mutation parameter and the random stream with which empty clusters are relocated. */
  alpha: f64;
  seed: u32;
  /** 1 when its first empty cluster is the mutation's, for which the draw by distance has been chosen already. */
  byDistance: i32;
  /** 1 when only its first centre is given, and the others are to be drawn by squared distance. */
  fromOne: i32;
  /** 1 once a thread has begun to improve it. */
  begun: i32;
  work: f64;
  /** On the way in the goal of `Prospects`, and on the way out its explained sum of squares. */
  explained: f64;
  /** On the way in, the objective that goes with that goal. */
  inertia: f64;
  /** A hash of its cluster sizes that does not depend on their order. */
  sizesHash: u32;
}

@unmanaged
export class ChildRing {
  /** For each thread: a pointer to a `Run`, and a record with its `Prospects`. */
  runs: usize;
  prospects: usize;
  /** A ring of pointers to `Individual`s: child i is at place i modulo `places`. */
  children: usize;
  places: i32;
}

export function improveChild(ring: ChildRing, item: i32, thread: i32): bool {
  const child = changetype<Individual>(get<usize>(ring.children, (item as u32) % ring.places));
  const run = changetype<Run>(get<usize>(ring.runs, thread));
  const prospects = changetype<Prospects>(ring.prospects + (thread as usize) * Stride.Record);
  if (!child.begun) {
    child.begun = 1;
    run.centres = child.centres;
    run.relocation.alpha = child.alpha;
    run.relocation.seed = child.seed;
    run.relocation.byDistance = child.byDistance;
    run.lloyd.work = 0;
    prospects.goal = child.explained;
    prospects.explained = 0;
    resetRun(run);
    beginLloyd(run.lloyd, child.fromOne && run.k > 1 ? LloydStep.Relocate : LloydStep.Assign, 0);
    beginStep(run);
  }
  if (continueAlone(run, prospects)) return true;
  let hash: u32 = 0;
  for (let centre = 0; centre < run.k; centre++) {
    const bits = (clusterOf(run, centre).size as u32) * 0x9e3779b1;
    hash += (bits ^ (bits >> 15)) * 0x85ebca6b;
  }
  child.sizesHash = hash;
  // A child that was given up has no score, and is as far above the goal's objective as it explains less.
  child.inertia =
    run.lloyd.step === LloydStep.Done ? run.lloyd.inertia : child.inertia + (prospects.goal - prospects.explained);
  child.explained = prospects.explained;
  child.work = run.lloyd.work;
  return false;
}

@unmanaged
export class Pairing {
  k: i32;
  dimensions: i32;
  /** Two sets of k rows of f64. */
  first: usize;
  second: usize;
  /** Output: k rows of k f64. */
  costs: usize;
  /** The next row to fill. */
  cursor: i32;
}

export function pairingCosts(pairing: Pairing): bool {
  const k = pairing.k;
  const dimensions = pairing.dimensions;
  const rowBytes = (dimensions as usize) << 3;
  const end = min(pairing.cursor + 1 + 1000000 / k / (dimensions + 8), k);
  for (let row = pairing.cursor; row < end; row++) {
    const centre = pairing.first + (row as usize) * rowBytes;
    const costs = pairing.costs + (((row as usize) * (k as usize)) << 3);
    let other = pairing.second;
    for (let column = 0; column < k; column++, other += rowBytes) {
      set<f64>(costs, column, inline.always(squaredDistance(centre, 0, other, dimensions)));
    }
  }
  pairing.cursor = end < k ? end : 0;
  return end < k;
}
