// From prepared rows to the sample in which groups are sought, and its neighbour graph.

import { isSpherical } from "../core/metrics/space.js";
import type { MetricName } from "../core/metrics/types.js";
import { membersOf, range } from "../math/labels.js";
import { project } from "../math/projection.js";
import { type Rows, selectRows } from "../math/rows.js";
import { type Graph, graphOf } from "../neighbors/adjacency.js";
import type { Job, Steps } from "../runtime/job.js";
import { normOf } from "./classify.js";
import { chooseSpace, type Space } from "./dimensions.js";
import { COMMUNITY_NEIGHBORS } from "./evidence/by-communities.js";
import { MAX_DIMENSIONS } from "./evidence/mixture/expectation.js";
import { NEIGHBORS } from "./evidence/regions/basins.js";
import { roundingSteps, separateTies, sortRows } from "./ties.js";

export interface Sample extends Space {
  /** The distinct rows, in the space. */
  references: Rows;
  /** For each, the places of the given rows that equal it. */
  places: number[][];
  /** No such row is further than this from its reference. */
  tolerance: number;
  /** The rows to fit, and the reference that each stands for. */
  rows: Rows;
  sources: Int32Array;
  graph: Graph;
}

/** Directions that come from f32, and other values that come from a few operations on f64, are equal within these. */
const SINGLE_ROUNDING = 2 ** -21;
const DOUBLE_ROUNDING = 2 ** -50;
/** In many dimensions a grid does not show, unless it is so coarse that this share of the rows repeats. */
const MANY_TIES = 0.1;
/** Among this many different embeddings, copies count once: a text that is often repeated is no topic of its own. */
const MANY_DISTINCT = 30;

/** `given` is in the metric's space. `resolution` has the step of each column's grid. */
export function* prepareSample(
  job: Job,
  given: Rows,
  metric: MetricName,
  resolution: Float64Array,
  isMatrix: boolean,
): Steps<Sample> {
  const { order, kinds, rounding } = sortRows(given, metric === "cosine" ? SINGLE_ROUNDING : DOUBLE_ROUNDING);
  if (job.isPauseDue()) yield;
  const places = membersOf(kinds).map((kind) => kind.map((index) => order[index]));
  const distinct = selectRows(
    given,
    places.map(([first]) => first),
  );
  const mayShowGrid = given.dimensions <= MAX_DIMENSIONS || distinct.count < (1 - MANY_TIES) * given.count;
  const steps = mayShowGrid && !isSpherical(metric) ? roundingSteps(given, resolution, isMatrix) : new Float64Array(0);
  const countsOnce = metric === "cosine" && given.dimensions > MAX_DIMENSIONS && distinct.count >= MANY_DISTINCT;
  const separated = separateTies(distinct, countsOnce ? range(distinct.count) : kinds, steps);
  if (job.isPauseDue()) yield;
  const space = yield* chooseSpace(job, separated.rows, metric);
  const { isWide, projection } = space;
  const references = projection ? yield* project(job, distinct, projection) : distinct;
  let { rows } = separated;
  if (projection) rows = rows === distinct ? references : yield* project(job, rows, projection);
  // With fewer than 100 rows, 15 neighbours would reach well beyond a group.
  const neighbors = isWide ? Math.min(COMMUNITY_NEIGHBORS, Math.round(1.5 * Math.sqrt(rows.count))) : NEIGHBORS;
  const graph = yield* graphOf(job, rows, normOf(metric, projection), neighbors);
  const tolerance = rounding * given.dimensions * (projection?.scale ?? 1);
  return { ...space, references, places, tolerance, rows, sources: separated.sources, graph };
}
