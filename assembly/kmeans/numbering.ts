// Numbers the clusters of a finished run by their first row, and counts their rows.
//
// `predict` gives a tie to the lower number, so a tied point must follow the new numbers: it joins the first of its
// nearest centres to have been numbered. If that would take a cluster's last point, the point stays. On the
// sphere the centres may have changed in their last bit since the run, so a near tie may have a new winner.

import { get, set } from "../runtime/memory";
import { weightOf } from "../runtime/points";
import { WORK_PER_CALL } from "../runtime/work";
import { tieDistance } from "./distances";
import { clusterOf, Run } from "./run";

@unmanaged
export class Numbering {
  run: Run;
  /** 1 when the run's bounds show which points may be tied. Otherwise its labels stand. */
  breakTies: i32;
  /** i32 for each centre: its new number, or -1 while it has none. */
  numbers: usize;
  /** How many centres have a number. */
  numbered: i32;
  /** Outputs: i32 for each point, and for each new number. */
  labels: usize;
  sizes: usize;
  cursor: i32;
}

function breakTie(numbering: Numbering, point: i32, own: i32): i32 {
  const run = numbering.run;
  const counts = weightOf(run.points, point) > 0;
  if (counts && clusterOf(run, own).size < 2) return own;
  let least = tieDistance(run, point, own);
  let chosen = own;
  for (let centre = 0; centre < run.k; centre++) {
    const isEarlier = get<u32>(numbering.numbers, centre) < get<u32>(numbering.numbers, chosen);
    if (!isEarlier && !run.spherical) continue;
    const distance = tieDistance(run, point, centre);
    if (distance > least || (distance === least && !isEarlier)) continue;
    least = distance;
    chosen = centre;
  }
  clusterOf(run, own).size -= i32(counts);
  clusterOf(run, chosen).size += i32(counts);
  return chosen;
}

export function numberClusters(numbering: Numbering): bool {
  const run = numbering.run;
  const count = run.points.count;
  const numbers = numbering.numbers;
  const sizes = numbering.sizes;
  let point = numbering.cursor;
  for (let work: i64 = 0; point < count && work < WORK_PER_CALL; point++, work += 8) {
    let centre = get<i32>(run.labels, point);
    if (numbering.breakTies && get<f32>(run.bounds.lowers, point) <= get<f32>(run.bounds.uppers, point)) {
      centre = breakTie(numbering, point, centre);
      work += (run.k as i64) * (run.points.dimensions as i64) * 4;
    }
    if (get<i32>(numbers, centre) < 0) set<i32>(numbers, centre, numbering.numbered++);
    const number = get<i32>(numbers, centre);
    set<i32>(numbering.labels, point, number);
    set<i32>(sizes, number, get<i32>(sizes, number) + 1);
  }
  numbering.cursor = point;
  return point < count;
}
