// The optimum in one dimension, where clusters are runs of the sorted values.

import type { Steps } from "../../../runtime/job.js";
import type { Problem } from "../../problem.js";
import { meanOf, sortLine } from "./line.js";
import { narrowSpans } from "./spans.js";
import { fillTable } from "./table.js";

/** The table of borders takes up to four bytes for each cluster and distinct value. */
const MOST_BORDERS = 2 ** 26;
/** Sums of squares round to 1e-16 of the total. Above this share of it, an objective is right to about eight digits. */
const LEAST_RESOLVED = 1e-8;

/**
 * The best centres, for more than k distinct values, and whether rounding leaves no doubt of that. There are none if the
 * table would be too large, or the call is stopped.
 */
export function* optimumOnLine(
  problem: Problem,
  k: number,
): Steps<{ centres: Float64Array; isSure: boolean } | undefined> {
  const { job } = problem;
  const line = yield* sortLine(problem);
  const { values, masses, total, lightest } = line;
  const count = values.length;
  if (k * count > MOST_BORDERS) return undefined;
  const spans = yield* narrowSpans(job, line, k);
  const table = yield* fillTable(job, line, spans, ({ gains, starts }) => ({ starts, gain: gains[count] }));
  if (!table) return undefined;
  const centres = new Float64Array(k);
  for (let cluster = k - 1, end = count; cluster >= 0; end = table[cluster--].starts[end]) {
    centres[cluster] = meanOf(line, table[cluster].starts[end], end);
  }
  const objective = total - table[k - 1].gain;
  return { centres, isSure: objective > LEAST_RESOLVED * total && lightest > LEAST_RESOLVED * masses[count] };
}
