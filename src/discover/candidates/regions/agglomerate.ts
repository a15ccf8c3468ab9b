// Merges density basins, always across the border that is least likely to be a gap between two groups.
import type { Dendrogram, Merge } from "../../../math/dendrogram.js";
import { logarithm } from "../../../math/logarithm.js";
import { Queue } from "../../../math/queue.js";
import type { Graph } from "../../../neighbors/adjacency.js";
import type { Job, Steps } from "../../../runtime/job.js";
import { signedLog } from "../../network.js";
import { absorb, type Border, findBasins, type Region } from "./basins.js";

/** Gives the log-odds that two sets of rows are different groups. Only a calibration looks at the rows. */
export type Judge = (features: number[], smaller: number[], larger: number[]) => number;

interface Candidate {
  smaller: Region;
  larger: Region;
  /** The rows that they had together when they were judged. */
  size: number;
  height: number;
}

/** A region's borders are all judged again when it has grown by this factor, and otherwise when their turn comes. */
const GROWTH = 1.5;

/** What is known of a border. Nothing here depends on the unit: depths are logarithms of ratios of densities. */
function gapFeatures(smaller: Region, larger: Region, border: Border, count: number, dimensions: number): number[] {
  const [few, many] = [smaller.rows.length, larger.rows.length];
  const intrinsic = 2 / (smaller.inverseDimension / few + larger.inverseDimension / many);
  const dimension = Math.max(1, Math.min(intrinsic, dimensions));
  const depth = (sparse: number, dense: number): number => signedLog(dimension * (sparse - dense));
  const sparserFine = Math.max(smaller.fine / few, larger.fine / many);
  const sparserCoarse = Math.max(smaller.coarse / few, larger.coarse / many);
  return [
    logarithm(few),
    logarithm(many),
    logarithm(count),
    logarithm(dimension),
    // A narrow gap has many long edges across it and few short ones.
    logarithm(1 + border.fineEdges),
    logarithm(1 + border.middleEdges),
    logarithm(1 + border.coarseEdges),
    logarithm(1 + border.edges),
    (border.middleEdges + 1) / (smaller.outerEdges + 2),
    // A valley is sparser than both sides, at its saddle and on average.
    depth(border.fineSaddle, Math.max(smaller.finePeak, larger.finePeak)),
    depth(border.coarseSaddle, Math.max(smaller.coarsePeak, larger.coarsePeak)),
    depth(border.fineSaddle, sparserFine),
    depth(border.coarseSaddle, sparserCoarse),
    depth(border.fine / border.weight, smaller.fine / few),
    depth(border.fine / border.weight, larger.fine / many),
    depth(border.coarse / border.weight, sparserCoarse),
  ];
}

/** The heights are the judge's log-odds, made to rise. Regions with no edge between them are never merged. */
export function* agglomerate(job: Job, graph: Graph, dimensions: number, judge: Judge): Steps<Dendrogram> {
  const { basins, regions } = yield* findBasins(job, graph);
  const queue = new Queue<Candidate>();
  const latest = new Map<Border, Candidate>();
  const judgedAt = regions.map(({ rows }) => rows.length);

  function offer(one: Region, other: Region): void {
    const border = one.borders.get(other) as Border;
    const size = one.rows.length + other.rows.length;
    if (latest.get(border)?.size === size) return;
    const [smaller, larger] = one.rows.length < other.rows.length ? [one, other] : [other, one];
    const features = gapFeatures(smaller, larger, border, graph.count, dimensions);
    const candidate = { smaller, larger, size, height: judge(features, smaller.rows, larger.rows) };
    latest.set(border, candidate);
    queue.push(candidate);
  }
  /** Borders with no short edge across them wait until `isEvery`, since few of them are ever merged. */
  function offerBorders(region: Region, isEvery: boolean): void {
    for (const [other, border] of region.borders) if (isEvery || border.middleEdges > 0) offer(region, other);
  }
  function* offerAll(isEvery: boolean): Steps<void> {
    for (const region of regions) {
      if (region.rows.length > 0) offerBorders(region, isEvery);
      if (job.isPauseDue()) yield;
    }
  }

  const merges: Merge[] = [];
  let height = -Infinity;
  yield* offerAll(false);
  for (let isFresh = false; ; ) {
    // Once a gap is as likely as not, the order decides the result, so no judgement may be out of date.
    if (!isFresh && !((queue.peek()?.height ?? 0) < 0)) {
      yield* offerAll(true);
      isFresh = true;
    }
    const candidate = queue.pop();
    if (!candidate) return { leaves: basins, merges };
    const { smaller, larger } = candidate;
    const border = larger.borders.get(smaller);
    if (!border || !larger.rows.length || latest.get(border) !== candidate) continue;
    if (candidate.size !== smaller.rows.length + larger.rows.length) {
      offer(smaller, larger);
      continue;
    }
    height = Math.max(height, candidate.height);
    merges.push({ first: smaller.basin, second: larger.basin, height });
    absorb(larger, smaller);
    isFresh = false;
    if (larger.rows.length > GROWTH * judgedAt[larger.basin]) {
      judgedAt[larger.basin] = larger.rows.length;
      offerBorders(larger, false);
    }
    for (const [other, part] of smaller.borders) if (latest.has(part)) offer(larger, other);
    if (job.isPauseDue()) yield;
  }
}
