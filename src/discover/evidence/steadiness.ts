// Whether a partition comes back when the candidates are proposed anew from a draw of the rows.

import { range } from "../../math/labels.js";
import { Random } from "../../math/random.js";
import { mean } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import { type Candidate, growTrees, propose } from "../candidates/propose.js";
import { drawRequest, type Request } from "../ranking.js";
import { agreementOf, excerptOf } from "./agreement.js";

/** Each draw has this share of the rows, but no more than `rows`, or than `rowsPerGroup` for many groups. */
const DRAWS = { count: 3, share: 0.8, rows: 1000, rowsPerGroup: 20 };

/** For each candidate, the mean over the draws of its agreement with the likest candidate there. It is 1 with no time for any. */
export function* measureSteadiness(
  job: Job,
  request: Request,
  candidates: Candidate[],
  counts: number[],
): Steps<number[]> {
  const most = Math.max(DRAWS.rows, DRAWS.rowsPerGroup * Math.max(...counts));
  const size = Math.min(Math.ceil(DRAWS.share * request.rows.count), most);
  const random = new Random(4);
  const agreements = candidates.map((): number[] => []);
  for (let draw = 0; draw < DRAWS.count && !job.interruption(); draw++) {
    request.report(draw / DRAWS.count);
    const [drawn, places] = yield* drawRequest(request, size, random);
    const proposed = yield* propose(job, drawn, yield* growTrees(job, drawn, true), counts);
    const others = proposed.map(({ labels }) => excerptOf(labels, range(size)));
    for (const [index, { labels }] of candidates.entries()) {
      const own = excerptOf(labels, places);
      agreements[index].push(Math.max(0, ...others.map((other) => agreementOf(own, other))));
      if (job.isPauseDue()) yield;
    }
  }
  return agreements.map((own) => (own.length > 0 ? mean(own) : 1));
}
