// The driver's steps for sparse points.

import { LloydStep } from "../../runtime/generated/kernels.js";
import type { Steps } from "../../runtime/job.js";
import { SparseCentres } from "./centres.js";

/** The point of positive weight that is farthest from its centre, or -1 if all are on theirs. */
export function farthestPoint(run: SparseCentres): number {
  const { job, count } = run;
  const errors = job.f64(run.struct.errors, count);
  const weights = run.data.points.weights ? job.f64(run.data.points.weights, count) : undefined;
  let farthest = -1;
  for (let point = 0, largest = 0; point < count; point++) {
    const distance = errors[point] / (weights?.[point] ?? 1);
    if (distance > largest) [farthest, largest] = [point, distance];
  }
  return farthest;
}

/** Makes a centre of whichever of some points lowers the errors most. `trials` has this run's errors as ceilings. */
export function* addBest(run: SparseCentres, centre: number, points: number[], trials: SparseCentres): Steps<void> {
  trials.struct.k = points.length;
  for (const [trial, point] of points.entries()) trials.place(trial, point);
  const totals = yield* trials.measure();
  const best = totals.indexOf(Math.min(...totals));
  run.place(centre, points[best]);
  run.job.copy(run.struct.errors, trials.struct.errors + 8 * best * run.count, 8 * run.count);
}

/** Assign leaves nothing for Score to do. */
export function* takeStep(run: SparseCentres, step: LloydStep): Steps<void> {
  const { job, lloyd, records, struct } = run;
  if (step === LloydStep.Assign) {
    [lloyd.inertia] = yield* run.measure();
    lloyd.hasEmpty = +records.some(({ occupied }) => !occupied);
    // With too few distinct points, all of them are on centres by now.
    lloyd.moved = +(!lloyd.keepEmpty && records.some(({ changed }) => changed));
  } else if (step === LloydStep.Update) {
    yield* job.run("averageSparse", struct.address, struct.k);
    lloyd.shift = records.reduce((total, { shift }) => total + shift, 0);
    lloyd.isFixedPoint = +(lloyd.shift === 0);
    lloyd.work += 4 * struct.k * run.dimensions;
    for (const record of records) record.changed = 0;
  } else if (step === LloydStep.Relocate) {
    const mark = job.mark();
    const trials = new SparseCentres(job, run.data, 1, false, struct.errors);
    lloyd.keepEmpty = +(farthestPoint(run) < 0);
    for (const [centre, { occupied }] of records.entries()) {
      const point = occupied ? -1 : farthestPoint(run);
      if (point >= 0) yield* addBest(run, centre, [point], trials);
    }
    job.rewind(mark);
  }
}
