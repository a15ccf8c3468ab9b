// Makes the moves that Hartigan's rule proposed. `pruning.ts` states the rule.

import { get, set } from "../../runtime/memory";
import { weightOf } from "../../runtime/points";
import { WORK_PER_CALL } from "../../runtime/work";
import { exactDistance } from "../distances";
import { chunkOf, clusterOf, FAR, Run, scratchOf } from "../run";
import { groupBoundsOf } from "./groups";
import { clusterIn, movesOf, PROPOSED, placeIn } from "./moves";
import { joiningCost, leavingGain } from "./pruning";
import { accumulate, average } from "./sums";

/** Makes a proposed move if it still gains, by more than the rounding of the means could explain. */
function tryMove(run: Run, point: i32, target: i32): void {
  const own = get<i32>(run.labels, point);
  const weight = weightOf(run.points, point);
  const source = clusterOf(run, own);
  average(run, own);
  average(run, target);
  const gain = leavingGain(run, source, weight, exactDistance(run, point, own));
  const cost = joiningCost(run, clusterOf(run, target), weight, exactDistance(run, point, target));
  // Moved or not, the point is looked at afresh: a second target may have lost only to this one.
  set<f32>(run.bounds.uppers, point, FAR / 10);
  set<f32>(run.bounds.lowers, point, 0);
  if (!(gain - cost > 1e-10 * gain + 1e-14 * (source.peak / source.peakWeight) * sqrt(gain))) return;
  accumulate(run, point, own, -1);
  accumulate(run, point, target, 1);
  set<i32>(run.labels, point, target);
  if (run.groups.lowers) set<f32>(groupBoundsOf(run, point), own >> run.groups.shift, 0);
  run.lloyd.moved++;
}

/** Goes through the proposals chunk by chunk, each against the means that the earlier ones left. */
export function refine(run: Run, thread: i32): bool {
  const scratch = scratchOf(run, thread);
  const pause = run.lloyd.work + WORK_PER_CALL;
  for (; scratch.cursor < run.chunks.count; scratch.cursor++) {
    if (run.lloyd.work > pause) return true;
    const record = chunkOf(run, scratch.cursor);
    const moves = movesOf(run, scratch.cursor);
    for (let index = 0; index < record.moveCount; index++) {
      if (get<i32>(moves, 2 * index + 1) !== PROPOSED) continue;
      const arrival = get<i32>(moves, 2 * index);
      tryMove(run, scratch.cursor * run.chunks.rows + placeIn(arrival), clusterIn(arrival));
    }
    run.lloyd.work += (record.proposals as f64) * (150 + 8 * (run.points.dimensions as f64));
  }
  scratch.cursor = 0;
  return false;
}
