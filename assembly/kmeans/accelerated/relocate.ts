// Gives empty clusters new centres, one at a time, from the distances that `measureChunk` leaves.

import { uniformAt } from "../../math/random";
import { get } from "../../runtime/memory";
import { drawPoint, farthestPoint, placeCentre } from "../distances";
import { clusterOf, Run } from "../run";

export function nextEmpty(run: Run, after: i32): i32 {
  for (let centre = after + 1; centre < run.k; centre++) {
    if (clusterOf(run, centre).size === 0) return centre;
  }
  return -1;
}

/** The point on which an empty cluster starts again, or -1 when every point is on a centre already. */
function choosePoint(run: Run): i32 {
  const state = run.relocation;
  if (state.alpha < 0) return farthestPoint(run);
  const isUniform = !run.bounds.fresh && !state.byDistance && uniformAt(state.seed, state.draws++) >= state.alpha;
  state.byDistance = 0;
  if (isUniform) {
    const point = (uniformAt(state.seed, state.draws++) * run.points.count) as i32;
    if (get<f64>(run.distances, point) > 0) return point;
  }
  return drawPoint(run, uniformAt(state.seed, state.draws++));
}

/** Relocates the next empty cluster, and returns whether another can follow. */
export function relocateNext(run: Run): bool {
  const centre = nextEmpty(run, run.relocation.latest);
  const point = choosePoint(run);
  // Distinct points whose distance underflows cannot be told apart, and their clusters stay empty.
  if (point < 0) run.lloyd.keepEmpty = 1;
  else placeCentre(run, centre, point);
  run.relocation.latest = centre;
  return point >= 0 && nextEmpty(run, centre) >= 0;
}
