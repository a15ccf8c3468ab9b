// The cheapest cover of the clusters by cycles, in linear memory. `assembly/hierarchical/pricing.ts` gives the reasoning.
import { tallyPairs } from "../assignment/precision.js";
import { groupEdges } from "../assignment/sides.js";
import { solve } from "../assignment/solve.js";
import { type ClusterTree, EdgeList, type LinkSearch, Side } from "../runtime/generated/kernels.js";
import type { Job, Steps } from "../runtime/job.js";
import { inSlices } from "../runtime/slices.js";
import { createSearch, findLinks } from "./search.js";
import { kdTreeOf } from "./tree.js";

/** A source, a target and a cost. */
const EDGE_BYTES = 16;

/** An optimal cover. The search holds its graph and its pairs. */
export interface Cover {
  search: LinkSearch;
  cost: number;
}

/** Moves the search's edges to arrays with room for `capacity`. */
function* enlargeEdges(job: Job, search: LinkSearch, capacity: number): Steps<void> {
  const edges = new EdgeList(job.heap, search.edges);
  for (const field of ["sources", "targets", "costs"] as const) {
    const bytes = field === "costs" ? 8 : 4;
    const array = job.allocate(bytes * capacity);
    yield* inSlices(job, search.edgeCount, 0, (first, end) =>
      job.copy(array + bytes * first, edges[field] + bytes * first, bytes * (end - first)),
    );
    edges[field] = array;
  }
}

/** Solves on a few links for each cluster, and adds those that could lower the cost until there are none. */
export function* findCover(job: Job, tree: ClusterTree, isFirstRound: boolean): Steps<Cover | undefined> {
  const { kernels } = job;
  const count = kdTreeOf(job, tree).groupCount;
  const search = createSearch(job, tree);
  const graph = job.struct(Side, { count, width: count });
  const mostNewEdges = count * (2 * search.width + 1);
  job.heap.ensureRoom(EDGE_BYTES * mostNewEdges);
  let capacity = 0;
  let cost = 0;
  let mark = job.mark();
  while (yield* findLinks(job, tree, search)) {
    const known = search.edgeCount;
    if (search.starts && !search.hasFoundLinks) return { search, cost };
    job.rewind(mark);
    if (known + mostNewEdges > capacity) {
      capacity = 1.5 * known + mostNewEdges;
      yield* enlargeEdges(job, search, capacity);
      mark = job.mark();
    }
    yield* inSlices(job, count, mostNewEdges, (first, end) =>
      kernels.collectLinks(search.address, +isFirstRound, first, end),
    );
    yield* groupEdges(job, new EdgeList(job.heap, search.edges), search.edgeCount, graph);
    const solution = yield* solve(job, graph);
    cost = (yield* tallyPairs(job, solution.rows)).total;
    Object.assign(search, {
      hasFoundLinks: 0,
      starts: graph.starts,
      targets: graph.targets,
      rows: solution.rows.address,
      columns: solution.columns.address,
      surplusRows: solution.surplus?.rows ?? 0,
      surplusColumns: solution.surplus?.columns ?? 0,
    });
    yield* inSlices(job, kdTreeOf(job, tree).nodeCount, 0, (first, end) =>
      kernels.spreadDuals(search.address, first, end),
    );
  }
  return undefined;
}
