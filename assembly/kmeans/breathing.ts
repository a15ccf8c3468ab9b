// What breathing needs to know of a finished run's clusters: which have the most error.

import { get, set } from "../runtime/memory";
import { weightOf } from "../runtime/points";
import { WORK_PER_CALL } from "../runtime/work";
import { Ranking } from "./ward";

/** Gives each cluster its weighted squared error as its value, and its farthest point, or -1, as its partner. */
export function tallyErrors(ranking: Ranking): bool {
  const run = ranking.run;
  const points = run.points;
  const end = min(ranking.cursor + WORK_PER_CALL / 8, points.count);
  for (let point = ranking.cursor; point < end; point++) {
    const label = get<i32>(run.labels, point);
    const distance = get<f64>(run.distances, point);
    const error = weightOf(points, point) * distance;
    const farthest = get<i32>(ranking.partners, label);
    set<f64>(ranking.values, label, get<f64>(ranking.values, label) + error);
    if (error > 0 && (farthest < 0 || distance > get<f64>(run.distances, farthest)))
      set<i32>(ranking.partners, label, point);
  }
  ranking.cursor = end;
  return end < points.count;
}
