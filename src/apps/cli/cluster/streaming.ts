// Clusters a table in passes. The first measures the columns and draws a sample, which chooses k and gives the centres
// a start that does not depend on how the file is sorted. The second is mini-batch k-means. The last labels the rows.

import { setImmediate as nextTurn } from "node:timers/promises";
import { badOption } from "../../../core/input/invalid.js";
import type { Clustering, StoppedBy } from "../../../core/types.js";
import { chooseColumns } from "../../../formats/tables/choice.js";
import { finishPoints } from "../../../formats/tables/moments.js";
import { measurePoints, type Overview } from "../../../formats/tables/select.js";
import { cluster, MiniBatchKMeans, type MiniBatchOptions, predict } from "../../../index.js";
import { within } from "../input.js";
import { withInterrupt } from "../labeling/interrupt.js";
import { Passes, predictRows } from "../labeling/predictions.js";
import { ProgressBar } from "../labeling/progress.js";
import { locate, type Source } from "../labeling/source.js";
import { measureAgreement } from "../labeling/truth.js";
import { columnOptionsOf, reviewColumns } from "./columns.js";
import type { ClusterFlags } from "./flags.js";
import type { Outcome } from "./outcome.js";
import { methodOptionsOf, planCounts } from "./plan.js";
import { Sample } from "./sample.js";

/** Feeds every row to every learner, unless Ctrl-C or the deadline cuts in. */
async function learn(
  passes: Passes,
  learners: MiniBatchKMeans[],
  deadline: number,
  stopSignal: AbortSignal,
): Promise<StoppedBy> {
  const bar = new ProgressBar();
  const updates = passes.run((points, { weights }, done) => {
    for (const learner of learners) learner.update(points, weights);
    bar.update(done / passes.source.table.rowCount, "moving the centres");
  });
  try {
    for (const _ of updates) {
      await nextTurn();
      if (stopSignal.aborted) return "stopSignal";
      if (performance.now() > deadline) return "timeLimit";
    }
    return "budget";
  } finally {
    bar.clear();
  }
}

export async function clusterInPasses(
  source: Source,
  flags: ClusterFlags,
): Promise<{ overview: Overview; outcomes: Outcome[] }> {
  const { table } = source;
  const { seed = 0, metric, timeLimit = Infinity } = flags;
  const choice = within(source, () => chooseColumns("cluster", table, columnOptionsOf(table, flags)));
  const dimensions = choice.features.length;
  const passes = new Passes(source, choice);
  const sample = new Sample(dimensions, seed);
  const { count, means, ...overview } = within(source, () => measurePoints(table, choice, sample.watch(passes.raw())));
  reviewColumns(overview, flags);
  Object.assign(passes, { means, scaling: overview.scaling });
  const points = {
    data: sample.data.subarray(0, sample.count * dimensions),
    shape: [sample.count, dimensions] as [number, number],
  };
  const weights = sample.weights.subarray(0, sample.count);
  finishPoints(points.data, means, overview.scaling);

  const start = performance.now();
  const counts = planCounts(flags, table.k);
  const tooMany = counts.find((k) => k !== "auto" && k > count);
  if (tooMany) throw badOption(`k must be a whole number from 1 to the number of rows, ${count}; received ${tooMany}`);
  let chosen: Clustering | undefined;
  const learners: MiniBatchKMeans[] = [];
  const stoppedBy = await withInterrupt(async (stopSignal) => {
    try {
      for (const wanted of counts) {
        if (wanted === "auto") {
          chosen = await cluster(points, wanted, { ...methodOptionsOf(flags), weights, stopSignal });
        }
        const learner = new MiniBatchKMeans(chosen?.k ?? Number(wanted), { seed, metric } as MiniBatchOptions);
        learners.push(learner.update(points, weights));
      }
    } catch (error) {
      throw locate(error, source, overview.columns, (point) => sample.rows[point]);
    }
    return learn(passes, learners, start + timeLimit, stopSignal);
  });

  const milliseconds = performance.now() - start;
  const sampled = sample.count < count ? ` (a sample of ${sample.count})` : "";
  const classes = table.columns[choice.truth ?? -1];
  const truth = classes && { name: classes.name + sampled, labels: sample.truth.subarray(0, sample.count) };
  const outcomes = learners.map((learner, index): Outcome => {
    const model = learner.model();
    const k = model.centroids.length;
    const { labels, totals } = predictRows(passes, model);
    const warnings = chosen?.warnings ?? (k < Number(counts[index]) ? [`the data has only ${k} distinct points`] : []);
    const { criterion, candidates } = chosen ?? {};
    return {
      labels,
      result: () => ({ k, ...model, ...totals, stoppedBy, warnings, criterion, candidates }),
      milliseconds,
      scene: () => ({ points, labels: predict(model, points) }),
      agreement: truth && measureAgreement(points, predict(model, points), truth),
    };
  });
  return { overview, outcomes };
}
