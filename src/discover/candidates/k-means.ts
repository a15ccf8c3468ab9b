// Divisions about centres, which need no valley.

import { asSource } from "../../core/input/matrix.js";
import { bestOfRuns } from "../../kmeans/kmeans.js";
import { loadProblem } from "../../kmeans/problem.js";
import { trivialClustering } from "../../kmeans/result.js";
import type { Rows } from "../../math/rows.js";
import type { Job, Steps } from "../../runtime/job.js";

/** The runs of k-means for each k share this many values. Two near optima are told apart by about ten runs. */
const RESTARTS = { values: 2 ** 20, least: 2, most: 16 };

/** `rows` are standardised. There is a partition for each of the `counts`, unless time runs out. */
export function* divideByKMeans(job: Job, { count, values }: Rows, counts: number[]): Steps<Int32Array[]> {
  const mark = job.mark();
  const problem = yield* loadProblem(job, asSource(values, count), {});
  const restarts = Math.min(Math.max(Math.floor(RESTARTS.values / values.length), RESTARTS.least), RESTARTS.most);
  const partitions: Int32Array[] = [];
  for (const k of counts) {
    const { labels } = (yield* trivialClustering(problem, k)) ?? (yield* bestOfRuns(problem, k, { restarts }));
    partitions.push(labels);
    if (job.interruption()) break;
  }
  job.rewind(mark);
  return partitions;
}
