// Tells when a run is unlikely to get as low as a goal, without a pass over the points. With every centre at its
// cluster's mean, the objective is a constant less the explained sum of squares, which takes only the centres.

import { squaredDistance } from "../../runtime/points";
import { centreOf, clusterOf, Run } from "../run";

@unmanaged
export class Prospects {
  /** The explained sum of squares to be reached, or 0 for none; and the run's own, at its last Update. */
  goal: f64;
  explained: f64;
  /** The gain of the last iteration, or half the pace before it if that is more. */
  pace: f64;
}

/** The gains still to come are put at this many times the pace. With 5, the genetic search ended 0.05% higher. */
const PATIENCE: f64 = 10;
/** Covers rounding, which matters where a far outlier explains nearly everything. */
const ROUNDING: f64 = 1e-12;

/** To be called after each Update. */
export function isHopeless(run: Run, prospects: Prospects): bool {
  let explained: f64 = 0;
  for (let centre = 0; centre < run.k; centre++) {
    const spread = squaredDistance(centreOf(run, centre), 0, run.quantized.origin, run.points.dimensions);
    explained += clusterOf(run, centre).mass * (run.spherical ? 2 : spread);
  }
  const gain = explained - prospects.explained;
  // The first gain is from nothing, and sets no pace.
  prospects.pace = max(gain, run.lloyd.iterations > 1 ? prospects.pace / 2 : 0);
  prospects.explained = explained;
  return explained * (1 + ROUNDING) + PATIENCE * prospects.pace < prospects.goal;
}
