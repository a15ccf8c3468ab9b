// Cuts a neighbour graph into the basins of its density peaks, and sums up each basin and each border between two.
// Density is held as the logarithm of a radius, so less is denser, at a fine and at a coarse scale.
import { rootOf } from "../../../math/disjoint-sets.js";
import { membersOf, range, renumber } from "../../../math/labels.js";
import { logarithm } from "../../../math/logarithm.js";
import { type Graph, radiiOf } from "../../../neighbors/adjacency.js";
import type { Job, Steps } from "../../../runtime/job.js";
import { inSlices } from "../../../runtime/slices.js";

/** A set of rows. All but the peaks are sums over them. */
export interface Region {
  /** One of its basins. */
  basin: number;
  rows: number[];
  finePeak: number;
  coarsePeak: number;
  fine: number;
  coarse: number;
  /** Levina and Bickel's estimate of 1 / the intrinsic dimension. */
  inverseDimension: number;
  borders: Map<Region, Border>;
  /** The `middleEdges` of all its borders. */
  outerEdges: number;
}

/** The edges between two regions. */
export interface Border {
  edges: number;
  /** Those whose ends are each other's neighbours, at each scale. */
  fineEdges: number;
  middleEdges: number;
  coarseEdges: number;
  /** The densest crossing: the least mutual reachability distance. */
  fineSaddle: number;
  coarseSaddle: number;
  /** Sums over the ends of the edges, weighted towards the shortest. */
  fine: number;
  coarse: number;
  weight: number;
}

/** The neighbours that the coarse scale needs. */
export const NEIGHBORS = 30;
/** A rank that stands for "not a neighbour". */
const UNRANKED = 255;

/** Neighbours at each scale: 5, 12 and 30, and fewer where that would be a large share of the rows. */
export function scalesFor(count: number): { fine: number; middle: number; coarse: number } {
  const fine = Math.min(Math.ceil(Math.sqrt(count) / 3), 5);
  const coarse = Math.min(Math.round(1.2 * Math.sqrt(count)), NEIGHBORS, count - 1);
  return { fine, middle: Math.round(Math.sqrt(fine * coarse)), coarse };
}

/** For each edge among the `nearest`, the later of the ranks that its ends give each other. */
function* mutualRanks(job: Job, { count, k, indices }: Graph, nearest: number): Steps<Uint8Array> {
  const ranks = new Uint8Array(count * k).fill(UNRANKED);
  yield* inSlices(job, count, count * nearest * 4, (first, end) => {
    for (let row = first; row < end; row++) {
      for (let rank = 0; rank < nearest; rank++) {
        const other = indices[row * k + rank];
        for (let back = 0; back < nearest && other > row; back++) {
          if (indices[other * k + back] !== row) continue;
          ranks[row * k + rank] = ranks[other * k + back] = Math.max(rank, back);
          break;
        }
      }
    }
  });
  return ranks;
}

/**
 * Links each row to its nearest denser neighbour (Vedaldi and Soatto's quick shift). Beyond the nearest two it must
 * be a mutual one, so that no link crosses a narrow gap; a row that is nobody's near neighbour may take any.
 */
function climb({ count, k, indices }: Graph, ranks: Uint8Array, sparsity: Float64Array): Int32Array {
  // Basins only spare work, so they grow with the data: none under 32 rows, and at most those of seven neighbours.
  const reach = Math.min(27 - Math.clz32(count), 7);
  const parents = range(count).map((row) => {
    for (let rank = 0; rank < reach; rank++) {
      const at = row * k + rank;
      const mayLink = rank < 2 || ranks[at] < reach || ranks[row * k] >= reach;
      if (mayLink && sparsity[indices[at]] < sparsity[row]) return indices[at];
    }
    return row;
  });
  return renumber(parents.map((_, row) => rootOf(parents, row)));
}

function borderOf(first: Region, second: Region): Border {
  let border = first.borders.get(second);
  if (!border) {
    const counts = { edges: 0, fineEdges: 0, middleEdges: 0, coarseEdges: 0 };
    border = { ...counts, fineSaddle: Infinity, coarseSaddle: Infinity, fine: 0, coarse: 0, weight: 0 };
    first.borders.set(second, border);
    second.borders.set(first, border);
  }
  return border;
}

/** Each row's basin, and the basins as regions. No two rows may be equal. */
export function* findBasins(job: Job, graph: Graph): Steps<{ basins: Int32Array; regions: Region[] }> {
  const { count, k, indices, distances } = graph;
  const scales = scalesFor(count);
  const fine = radiiOf(graph, scales.fine).map(logarithm);
  const coarse = radiiOf(graph, scales.coarse).map(logarithm);
  const ranks = yield* mutualRanks(job, graph, scales.coarse);
  const sparsity = fine.map((value, row) => value + coarse[row]);
  const basins = climb(graph, ranks, sparsity);
  const regions = membersOf(basins).map((rows, basin): Region => {
    const sums = { fine: 0, coarse: 0, inverseDimension: 0, outerEdges: 0 };
    return { basin, rows, finePeak: Infinity, coarsePeak: Infinity, ...sums, borders: new Map() };
  });

  function addRow(row: number): void {
    const region = regions[basins[row]];
    const farthest = distances[row * k + scales.coarse - 1];
    let ratios = 1;
    for (let rank = 0; rank < scales.coarse; rank++) {
      const at = row * k + rank;
      const other = indices[at];
      // A near copy would otherwise count without limit.
      ratios *= Math.max(distances[at] / farthest, 1e-6);
      if (basins[other] === region.basin) continue;
      const border = borderOf(region, regions[basins[other]]);
      const length = logarithm(distances[at]);
      const weight = 1 / ((rank + 1) * (rank + 1));
      border.edges++;
      if (ranks[at] < scales.fine) border.fineEdges++;
      if (ranks[at] < scales.coarse) border.coarseEdges++;
      if (ranks[at] < scales.middle) {
        border.middleEdges++;
        region.outerEdges += 2;
      }
      border.fineSaddle = Math.min(border.fineSaddle, Math.max(fine[row], fine[other], length));
      border.coarseSaddle = Math.min(border.coarseSaddle, Math.max(coarse[row], coarse[other], length));
      border.fine += (weight * (fine[row] + fine[other])) / 2;
      border.coarse += (weight * (coarse[row] + coarse[other])) / 2;
      border.weight += weight;
    }
    region.finePeak = Math.min(region.finePeak, fine[row]);
    region.coarsePeak = Math.min(region.coarsePeak, coarse[row]);
    region.fine += fine[row];
    region.coarse += coarse[row];
    region.inverseDimension -= logarithm(ratios) / (scales.coarse - 1);
  }
  yield* inSlices(job, count, count * k * 8, (first, end) => {
    for (let row = first; row < end; row++) addRow(row);
  });
  return { basins, regions };
}

/** Moves all of `absorbed` into `region`, which it must border. */
export function absorb(region: Region, absorbed: Region): void {
  region.outerEdges += absorbed.outerEdges - 2 * borderOf(region, absorbed).middleEdges;
  region.borders.delete(absorbed);
  absorbed.borders.delete(region);
  for (const row of absorbed.rows) region.rows.push(row);
  absorbed.rows = [];
  region.finePeak = Math.min(region.finePeak, absorbed.finePeak);
  region.coarsePeak = Math.min(region.coarsePeak, absorbed.coarsePeak);
  region.fine += absorbed.fine;
  region.coarse += absorbed.coarse;
  region.inverseDimension += absorbed.inverseDimension;
  for (const [other, part] of absorbed.borders) {
    other.borders.delete(absorbed);
    const border = borderOf(region, other);
    border.edges += part.edges;
    border.fineEdges += part.fineEdges;
    border.middleEdges += part.middleEdges;
    border.coarseEdges += part.coarseEdges;
    border.fineSaddle = Math.min(border.fineSaddle, part.fineSaddle);
    border.coarseSaddle = Math.min(border.coarseSaddle, part.coarseSaddle);
    border.fine += part.fine;
    border.coarse += part.coarse;
    border.weight += part.weight;
  }
}
