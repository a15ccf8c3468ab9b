import { readOptionsFor } from "../../core/input/implied.js";
import { badOption } from "../../core/input/invalid.js";
import type { Matrix } from "../../core/input/matrix.js";
import { NOT_NEGATIVE, oneOf, type Rules, wholeNumber } from "../../core/input/options.js";
import { readPoints } from "../../core/input/points.js";
import { COMMON_RULES } from "../../core/options.js";
import type { Merge } from "../../math/dendrogram.js";
import { rootOf, unite } from "../../math/disjoint-sets.js";
import { range, renumberInPlace } from "../../math/labels.js";
import { loadInput } from "../../neighbors/input.js";
import { partOf, reporterOf, unlessInterrupted } from "../../neighbors/monitor.js";
import { metricOrPrecomputed } from "../../neighbors/precomputed.js";
import { type Job, runAsync, runSync, type Steps } from "../../runtime/job.js";
import { asWarnings, option, say, setting } from "../../runtime/message.js";
import { link } from "./link.js";
import type { Agglomeration, AgglomerativeOptions } from "./types.js";

function readAgglomerativeOptions(data: Matrix, given: AgglomerativeOptions | undefined): AgglomerativeOptions {
  const { seed, threads, signal, stopSignal, timeLimit, onProgress } = COMMON_RULES;
  const rules: Rules<AgglomerativeOptions> = {
    linkage: oneOf("single", "complete", "average", "ward"),
    k: wholeNumber(1),
    threshold: NOT_NEGATIVE,
    metric: metricOrPrecomputed(),
    ...{ seed, threads, signal, stopSignal, timeLimit, onProgress },
  };
  const options = readOptionsFor(data, "agglomerative", given, rules);
  const { k, threshold, linkage, metric = "euclidean" } = options;
  if (k !== undefined && threshold !== undefined)
    throw badOption(say`give either ${setting("k")} or ${setting("threshold")}, not both`);
  if (linkage === "ward" && metric !== "euclidean") {
    throw badOption(say`${setting("linkage", "ward")} needs Euclidean points; received ${setting("metric", metric)}`);
  }
  return options;
}

/** SciPy's rows for some merges, and the labels after the first `made` of them. */
function numberMerges(found: Merge[], count: number, made: number): Pick<Agglomeration, "merges" | "labels"> {
  const [parents, nodes, sizes] = [range(count), range(count), new Int32Array(count).fill(1)];
  let labels = range(count);
  const merges = found.map(({ first, second, height }, done): Agglomeration["merges"][number] => {
    const [one, other] = [rootOf(parents, first), rootOf(parents, second)];
    const joined = [Math.min(nodes[one], nodes[other]), Math.max(nodes[one], nodes[other])];
    unite(parents, one, other);
    nodes[other] = count + done;
    sizes[other] += sizes[one];
    if (done + 1 === made) labels = labels.map((row) => rootOf(parents, row));
    return [joined[0], joined[1], height, sizes[other]];
  });
  return { merges, labels };
}

function* agglomerativeSteps(job: Job, data: Matrix, options: AgglomerativeOptions): Steps<Agglomeration> {
  const { linkage = "average", k = 1, threshold = Infinity, metric } = options;
  const source = readPoints(data);
  if (k > source.rows)
    throw badOption(say`${option("k")} must be at most the number of rows, ${source.rows}; received ${k}`);
  const input = yield* loadInput(job, source, metric);
  const report = reporterOf(job, options);
  const found = yield* unlessInterrupted(
    job,
    (monitor) => link(job, input, linkage, threshold, monitor),
    partOf(report, 0, 0.99),
  );
  const stoppedBy = (found ? undefined : job.interruption()) ?? "converged";
  const { merges, labels } = numberMerges(found ?? [], source.rows, Math.min(source.rows - k, found?.length ?? 0));
  if (found) report(1);
  const sizes = yield* renumberInPlace(job, labels);
  const warnings = found
    ? []
    : [say`${stoppedBy === "timeLimit" ? option(stoppedBy) : stoppedBy} ended the call before any merge was known`];
  return { k: sizes.length, labels, sizes, merges, stoppedBy, warnings: asWarnings(warnings) };
}

/**
 * Merges the nearest two clusters again and again, from single rows up. It gives the tree of merges, cut at `k` clusters
 * or at a `threshold`.
 *
 * @example
 * const { labels } = await agglomerative(embeddings, { metric: "cosine", threshold: 0.05 }); // near-duplicates
 */
export async function agglomerative(data: Matrix, options?: AgglomerativeOptions): Promise<Agglomeration> {
  const checked = readAgglomerativeOptions(data, options);
  return runAsync(checked, (job) => agglomerativeSteps(job, data, checked));
}

/** {@link agglomerative} on the calling thread, with the same result. */
export function agglomerativeSync(data: Matrix, options?: AgglomerativeOptions): Agglomeration {
  const checked = readAgglomerativeOptions(data, options);
  return runSync(checked, (job) => agglomerativeSteps(job, data, checked));
}
