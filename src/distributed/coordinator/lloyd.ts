// Takes the steps of the one Lloyd driver with passes over the shards. Each step follows from the centres alone, so a
// run goes the same way whoever held the shards, and from wherever it resumes.

import { isSpherical } from "../../core/metrics/space.js";
import type { StoppedBy } from "../../core/types.js";
import { configure, stepsOf } from "../../kmeans/driver.js";
import { squaredDistance } from "../../math/rows.js";
import { getEngine } from "../../runtime/engine.js";
import { Lloyd, LloydStep } from "../../runtime/generated/kernels.js";
import { Job } from "../../runtime/job.js";
import { bytesOf, floatsOf } from "../protocol.js";
import { Sums } from "../sums.js";
import type { Passes } from "./passes.js";

/** All that a run needs to go on. */
export interface Position {
  /** In the kernels' space. */
  centres: Float64Array;
  iterations: number;
  /** The total squared movement of the centres at which to stop, once the data's variance is known. */
  leastShift?: number;
}

/**
 * The centres of clusters with these sums, by the arithmetic of `average` in the kernels. A cluster with no rows, or on
 * the sphere with no mean direction, keeps its centre.
 */
function averagesOf(totals: Float64Array, centres: Float64Array, spherical: boolean): Float64Array {
  const k = totals.length - centres.length;
  const dimensions = centres.length / k;
  const averages = centres.slice();
  for (let centre = 0; centre < k; centre++) {
    const sums = totals.subarray(centre * (dimensions + 1));
    let mass = sums[dimensions];
    if (spherical && mass > 1) {
      let squared = 0;
      for (let at = 0; at < dimensions; at++) squared += (sums[at] / mass) * (sums[at] / mass);
      mass *= Math.sqrt(squared);
    }
    if (mass > 0) for (let at = 0; at < dimensions; at++) averages[centre * dimensions + at] = sums[at] / mass;
  }
  return averages;
}

async function sumClusters(passes: Passes, centres: Float64Array): Promise<Float64Array> {
  const sums = new Sums(centres.length + passes.dataset.k);
  await passes.run({ kind: "assign" }, bytesOf(centres), (output) => sums.addEncoded(output));
  return sums.rounded();
}

/**
 * Puts each empty cluster's centre in turn on the first row that is farthest from all the centres, as one machine does.
 * Returns false once every row is on a centre.
 */
async function relocate(passes: Passes, centres: Float64Array, empty: number[]): Promise<boolean> {
  for (const centre of empty) {
    let best: Float64Array = Float64Array.of(0);
    await passes.run({ kind: "farthest" }, bytesOf(centres), (output) => {
      const found = floatsOf(output);
      if (found[0] > best[0]) best = found;
    });
    if (best[0] === 0) return false;
    centres.set(best.subarray(1), centre * (best.length - 1));
  }
  return true;
}

/** The mean variance of the columns: the error of a single cluster, for each value. */
async function meanVariance(passes: Passes, totals: Float64Array, anyCentre: Float64Array): Promise<number> {
  const dimensions = anyCentre.length;
  const whole = new Float64Array(dimensions + 1);
  for (let at = 0; at < totals.length; at++) whole[at % whole.length] += totals[at];
  const mean = averagesOf(whole, anyCentre, isSpherical(passes.dataset.metric));
  let scatter = 0;
  await passes.run({ kind: "scatter" }, bytesOf(mean), (output) => (scatter += floatsOf(output)[0]));
  return scatter / whole[dimensions] / dimensions;
}

/** Moves a position on until the run stops. `save` is given each from which the run would go on in the same way. */
export async function descend(
  passes: Passes,
  position: Position,
  { maxIterations, tolerance }: { maxIterations: number; tolerance: number },
  save: (position: Position) => Promise<void>,
): Promise<StoppedBy> {
  const { k, metric } = passes.dataset;
  const dimensions = position.centres.length / k;
  const job = new Job(getEngine(), {}, false);
  try {
    const lloyd = job.struct(Lloyd, {});
    configure(lloyd, { maxIterations }, 0);
    lloyd.iterations = position.iterations;
    let [totals, averages]: Float64Array[] = [];
    let empty: number[] = [];
    const steps = stepsOf(job, lloyd);
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      const { centres } = position;
      if (step.value === LloydStep.Assign) {
        passes.reporter.enter("iterating", lloyd.iterations);
        totals = await sumClusters(passes, centres);
        averages = averagesOf(totals, centres, isSpherical(metric));
        empty = [...new Array(k).keys()].filter((centre) => totals[centre * (dimensions + 1) + dimensions] === 0);
        lloyd.hasEmpty = +(empty.length > 0);
        // A shard that was just read cannot count its moves. No row has moved when the means are the centres again.
        if (lloyd.iterations === 0 || empty.length > 0 || averages.some((value, at) => value !== centres[at]))
          lloyd.moved++;
        // Every row is on a centre, and no Update could improve on that.
        if (lloyd.keepEmpty) lloyd.moved = 0;
      } else if (step.value === LloydStep.Relocate) {
        lloyd.keepEmpty = +!(await relocate(passes, centres, empty));
      } else if (step.value === LloydStep.Update) {
        position.leastShift ??= tolerance
          ? tolerance * (await meanVariance(passes, totals, centres.subarray(0, dimensions)))
          : -1;
        lloyd.tolerance = position.leastShift;
        lloyd.shift = squaredDistance(averages, centres);
        Object.assign(position, { centres: averages, iterations: lloyd.iterations + 1 });
        if (lloyd.shift > lloyd.tolerance) await save(position);
      }
    }
  } finally {
    job.rewind();
  }
}
