// The table of the dynamic programme (Wang and Song, 2011), filled by the divide and conquer that monotone borders allow
// (Grønlund and others, 2017). It holds gains: sums of squares between clusters, which are the total less the objective.

import type { Job, Steps } from "../../../runtime/job.js";
import type { Sums } from "./line.js";

/** The first and the last place at which a cluster may end. */
export type Span = [first: number, last: number];

/** For each end: the greatest gain of so many clusters of the values before it, and where the last of them begins. */
export interface Layer {
  gains: Float64Array;
  starts: Int32Array;
}

/** Every place at which each of k clusters of `count` values can end. */
export const widestSpans = (count: number, k: number): Span[] =>
  Array.from({ length: k }, (_, cluster) => [cluster + 1, count]);

/** Fills the ends that lie halfway between known ones, `step` away, whose starts bound theirs. */
function fillHalfway(
  { masses, moments }: Sums,
  before: Float64Array,
  { gains, starts }: Layer,
  [firstStart, lastStart]: Span,
  [firstEnd, lastEnd]: Span,
  step: number,
): void {
  for (let end = firstEnd + step - 1; end <= lastEnd; end += 2 * step) {
    const high = Math.min(end + step <= lastEnd ? starts[end + step] : lastStart, end - 1);
    const low = Math.min(end - step >= firstEnd ? starts[end - step] : firstStart, high);
    const mass = masses[end];
    const moment = moments[end];
    let best = -Infinity;
    let border = low;
    for (let start = low; start <= high; start++) {
      const sum = moment - moments[start];
      // A weight that the sum before it swallows leaves 0 / 0, which never wins.
      const gain = before[start] + sum * (sum / (mass - masses[start]));
      if (gain > best) {
        best = gain;
        border = start;
      }
    }
    gains[end] = best;
    starts[end] = border;
  }
}

/**
 * What `keep` takes from each cluster's layer. Each span must begin after the one before. There is nothing if the call is
 * stopped.
 */
export function* fillTable<Kept>(
  job: Job,
  sums: Sums,
  spans: Span[],
  keep: (layer: Layer) => Kept,
): Steps<Kept[] | undefined> {
  const kept: Kept[] = [];
  let before: Float64Array = new Float64Array(1);
  for (const [cluster, ends] of spans.entries()) {
    if (job.interruption()) return undefined;
    const [first, last] = ends;
    const layer = { gains: new Float64Array(last + 1), starts: new Int32Array(last + 1) };
    for (let step = 1 << (31 - Math.clz32(last - first + 1)); step > 0; step >>= 1) {
      fillHalfway(sums, before, layer, spans[cluster - 1] ?? [0, 0], ends, step);
      if (job.isPauseDue()) yield;
    }
    before = layer.gains;
    kept.push(keep(layer));
  }
  return kept;
}
