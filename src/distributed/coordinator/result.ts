// The last passes: the clusters are numbered, counted and scored, and the labels written.

import type { MatrixSource } from "../../core/input/matrix.js";
import { readPoints } from "../../core/input/points.js";
import { copyForMetric, enterSpace, leaveSpace, objectiveOf } from "../../core/metrics/space.js";
import type { Clustering } from "../../core/types.js";
import { runSync } from "../../runtime/job.js";
import { counted } from "../../runtime/phrases.js";
import { bytesOf, type ManifestAction, type Tally } from "../protocol.js";
import type { SummedMetric } from "../types.js";
import type { Passes } from "./passes.js";

interface Totals extends Omit<Tally, "written"> {
  shards: { shard: string; rows: number; labels?: string; sha256?: string }[];
}

/** Checks centres, and takes them into the kernels' space as `predict` does. */
export const enterCentres = (source: MatrixSource, metric: SummedMetric): Float64Array =>
  runSync({}, function* (job) {
    const points = yield* enterSpace(job, copyForMetric(job, source, metric, undefined, true), metric, source.name);
    return job.f64(points.values, points.count * points.dimensions).slice();
  });

async function tally(passes: Passes, centroids: number[][], labels: string | undefined): Promise<Totals> {
  const centres = enterCentres(readPoints(centroids, "centroids"), passes.dataset.metric);
  const totals: Totals = { inertia: 0, sizes: centroids.map(() => 0), order: [], shards: [] };
  await passes.run({ kind: "tally", labels }, bytesOf(centres), (output, shard) => {
    const { inertia, sizes, order, written }: Tally = JSON.parse(output.toString());
    let rows = 0;
    for (const label of order) {
      if (totals.sizes[label] === 0) totals.order.push(label);
      totals.sizes[label] += sizes[label];
      rows += sizes[label];
    }
    totals.inertia += inertia;
    totals.shards.push({ shard: passes.paths[shard], rows, ...written });
  });
  return totals;
}

export const changeManifest = (passes: Passes, labels: string, action: ManifestAction, text = ""): Promise<void> =>
  passes.run({ kind: "manifest", labels, action }, Buffer.from(text), () => {});

/**
 * Clusters go by their first row, unless `keepOrder`. A tied row takes the lower number, as in `predict`, so new numbers
 * may move a first row. Each further pass then settles at least one more cluster.
 */
export async function finish(
  passes: Passes,
  centres: Float64Array,
  { keepOrder, labels }: { keepOrder: boolean; labels: string | undefined },
): Promise<Pick<Clustering, "k" | "centroids" | "sizes" | "inertia" | "warnings">> {
  const { k: wanted, metric } = passes.dataset;
  passes.reporter.enter("labelling");
  // A manifest must never stand beside the labels of another run.
  if (labels) await changeManifest(passes, labels, "remove");
  let centroids = leaveSpace(centres, centres.length / wanted, metric);
  let totals = await tally(passes, centroids, keepOrder ? labels : undefined);
  const isNumbered = (): boolean => totals.order.every((label, place) => label === place);
  if (!(keepOrder && totals.order.length === wanted)) {
    while (!isNumbered() || (labels && !totals.shards[0].labels)) {
      const { order } = totals;
      // The shards expect k centres. A repeat of the first loses every tie to it, and so stays empty.
      centroids = centroids.map((_, place, before) => before[order[place] ?? order[0]]);
      totals = await tally(passes, centroids, labels);
    }
  }
  const k = totals.order.length;
  const sizes = totals.sizes.slice(0, k);
  const inertia = objectiveOf(totals.inertia, metric);
  if (labels) {
    const manifest = { format: "partita-labels", version: 1, k, metric, inertia, shards: totals.shards };
    await changeManifest(passes, labels, "write", `${JSON.stringify(manifest, null, 2)}\n`);
  }
  const warnings = k < wanted ? [`k is ${k}, not ${wanted}: the data has only ${counted(k, "distinct point")}`] : [];
  return { k, centroids: centroids.slice(0, k), sizes, inertia, warnings };
}
