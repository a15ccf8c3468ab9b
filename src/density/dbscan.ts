// DBSCAN (Ester, Kriegel, Sander and Xu, 1996) in two searches, neither of which stores a neighbourhood.

import type { Matrix } from "../core/input/matrix.js";
import { checkValue, NOT_NEGATIVE, type Rules, readOptions, wholeNumber } from "../core/input/options.js";
import { filled, sequence } from "../neighbors/arrays.js";
import { type Monitor, partOf } from "../neighbors/monitor.js";
import { createSearch, indexPoints, type PointIndex } from "../neighbors/point-index.js";
import { planTraversal, runSearch } from "../neighbors/search.js";
import { reducedRadius } from "../neighbors/units.js";
import { type NeighborSearch, type Points, SearchGoal } from "../runtime/generated/kernels.js";
import { type Job, runAsync, runSync, type Steps } from "../runtime/job.js";
import { type Message, option, say } from "../runtime/message.js";
import { inSlices } from "../runtime/slices.js";
import { DENSITY_RULES, NOISE, runDensityMethod } from "./run.js";
import type { DbscanOptions, DensityClustering } from "./types.js";

const DEFAULT_MIN_SAMPLES = 5;
/** Counting keeps no list in order, so a longer trial list would only overstate its cost. */
const MAX_TRIAL_NEIGHBORS = 32;

const RULES: Rules<DbscanOptions> = { epsilon: NOT_NEGATIVE, minSamples: wholeNumber(1), ...DENSITY_RULES };

/** A row takes the set of its point if that is a core point, or else that of the nearest core point in reach. */
function* labelRows(
  job: Job,
  { points, rowCount, rows, pointOfPlace }: PointIndex,
  search: NeighborSearch,
): Steps<Int32Array> {
  const { parents } = search;
  const labels = new Int32Array(rowCount);
  yield* inSlices(job, rowCount, rowCount, (first, end) => {
    const [shortfalls, nearest] = [job.i32(search.shortfalls, points.count), job.i32(search.nearest, points.count)];
    const [rowAt, pointOf] = [job.i32(rows, rowCount), job.i32(pointOfPlace, rowCount)];
    for (let place = first; place < end; place++) {
      const core = shortfalls[pointOf[place]] > 0 ? nearest[pointOf[place]] : pointOf[place];
      labels[rowAt[place]] = core < 0 ? NOISE : job.kernels.rootOf(parents, core);
    }
  });
  return labels;
}

function dbscanSteps(job: Job, data: Matrix, options: DbscanOptions): Steps<DensityClustering> {
  const { epsilon, minSamples = DEFAULT_MIN_SAMPLES, metric = "euclidean" } = options;
  function* label(points: Points, monitor: Monitor): Steps<Int32Array> {
    const index = yield* indexPoints(job, points, metric);
    const { count } = index.points;
    const radius = reducedRadius(job, metric, epsilon);
    const plan = yield* planTraversal(job, index, Math.min(minSamples, MAX_TRIAL_NEIGHBORS));

    const counting = yield* createSearch(job, index, SearchGoal.Count, index.points, radius);
    counting.shortfalls = yield* filled(job, "i32", count, Math.min(minSamples, points.count + 1));
    yield* runSearch(job, index, counting, plan, partOf(monitor, 0, 0.5));

    const connecting = yield* createSearch(job, index, SearchGoal.Connect, index.points, radius);
    connecting.shortfalls = counting.shortfalls;
    connecting.parents = yield* sequence(job, count);
    connecting.nearest = yield* filled(job, "i32", count, -1);
    yield* runSearch(job, index, connecting, plan, partOf(monitor, 0.5, 1));
    return yield* labelRows(job, index, connecting);
  }
  const whyNoise = (): Message =>
    say`no row has ${minSamples} rows within ${epsilon}. Raise ${option("epsilon")} or lower ${option("minSamples")}`;
  return runDensityMethod(job, data, options, label, whyNoise);
}

function readDbscanOptions(options: DbscanOptions): DbscanOptions {
  const checked = readOptions("dbscan", options, RULES);
  checkValue("epsilon", checked.epsilon, RULES.epsilon);
  return checked;
}

/**
 * Finds clusters of any shape at one density. A core point has `minSamples` rows within `epsilon`; core points within
 * `epsilon` of each other share a cluster; any other row joins its nearest core point within `epsilon`, or is noise.
 *
 * @example
 * const { k, labels } = await dbscan(places, { epsilon: 0.5, metric: "geographic" });
 */
export async function dbscan(data: Matrix, options: DbscanOptions): Promise<DensityClustering> {
  const checked = readDbscanOptions(options);
  return runAsync(checked, (job) => dbscanSteps(job, data, checked));
}

/** {@link dbscan} on the calling thread, with the same result. */
export function dbscanSync(data: Matrix, options: DbscanOptions): DensityClustering {
  const checked = readDbscanOptions(options);
  return runSync(checked, (job) => dbscanSteps(job, data, checked));
}
