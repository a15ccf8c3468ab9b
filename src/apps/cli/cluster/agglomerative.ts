import { labelRows, type Selection } from "../../../formats/index.js";
import { agglomerative } from "../../../index.js";
import { withInterrupt } from "../labeling/interrupt.js";
import { ProgressBar } from "../labeling/progress.js";
import { measureAgreement, type Truth } from "../labeling/truth.js";
import type { ClusterFlags } from "./flags.js";
import type { Outcome } from "./outcome.js";

/** In its JSON, `merges` numbers the rows that were clustered. */
export async function clusterByMerging(selection: Selection, flags: ClusterFlags, truth: Truth): Promise<Outcome> {
  const { points } = selection;
  const { metric = "euclidean", linkage, threshold, seed, threads, timeLimit, clusters } = flags;
  const options = {
    metric,
    linkage,
    threshold,
    seed,
    threads,
    timeLimit,
    k: Array.isArray(clusters) ? clusters[0] : undefined,
  };
  const bar = new ProgressBar();
  const start = performance.now();
  const { labels, ...result } = await withInterrupt((stopSignal) =>
    agglomerative(points, { ...options, stopSignal, onProgress: ({ fraction }) => bar.update(fraction, "merging") }),
  ).finally(() => bar.clear());
  return {
    labels: labelRows(selection, labels),
    result: () => ({ ...result, metric }),
    milliseconds: performance.now() - start,
    scene: () => ({ points, labels }),
    agreement: measureAgreement(points, labels, truth),
  };
}
