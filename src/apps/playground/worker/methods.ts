// Runs any of the page's methods. `discover` gives a report, and the others a film of their steps.

import type { DbscanOptions } from "../../../density/types.js";
import type { Selection } from "../../../formats/index.js";
import { dbscan, discover, hdbscan } from "../../../index.js";
import { countNoise } from "../../../math/labels.js";
import { partOf } from "../../../neighbors/monitor.js";
import type { Film } from "../../../plot/film.js";
import { scoresOf } from "../../../plot/scores.js";
import { offerFrame } from "../../../tables/frame.js";
import { buildReport } from "../../report/report.js";
import type { ReportResult } from "../../report/types.js";
import { COUNTED_FROM_ONE } from "../../shared/page-wording.js";
import { inTermsOfFile, type Request } from "../../shared/request.js";
import { runMethod } from "../../shared/run.js";
import type { Outcome, Recipe } from "../settings.js";
import { type Data, reportInputOf } from "./data.js";
import { Discovered } from "./discovered.js";
import type { Opened } from "./files.js";

/** It keeps its own file and points, so nothing that is asked of it can meet another file's. */
export interface Run {
  file: Opened;
  data: Data;
  film: Film;
  stopper: AbortController;
  /** The share of the work that is done, for a method that has no steps to show. */
  fraction?: number;
  isOver?: boolean;
  found?: Found;
}

interface Found {
  result: ReportResult & { stoppedBy: string };
  discovered?: Discovered;
  shown: Pick<Outcome, "inertia" | "scores" | "noise" | "contents">;
}

/** The share of a run of `discover` that the search takes. The rest goes to its report. */
const SEARCH_SHARE = 0.55;

const monitor = (run: Run, share = 1) => ({
  stopSignal: run.stopper.signal,
  onProgress({ fraction, threads }: { fraction: number; threads: number }): void {
    run.fraction = share * fraction;
    run.film.threads = threads;
  },
});

/** Groups that were never tested are not shown, so a stop need not wait for any. */
async function discoverGroups(run: Run, request: Request, { k, options }: Recipe): Promise<Found> {
  const { file, data, stopper } = run;
  const { stopSignal: signal, onProgress } = monitor(run, SEARCH_SHARE);
  const settings = {
    ...request.options,
    ...options,
    k: k === "auto" ? undefined : k,
    metric: data.metric,
    signal,
    onProgress,
  };
  const cutShort = (stoppedBy: string): Found => ({ result: { k: 0, labels: [], stoppedBy }, shown: {} });
  try {
    const result = inTermsOfFile(await discover(offerFrame(request.data), settings), request, COUNTED_FROM_ONE);
    if (result.stoppedBy !== "converged") return cutShort(result.stoppedBy);
    const drawing = partOf((fraction) => Object.assign(run, { fraction }), SEARCH_SHARE, 1);
    const { contents, levels } = await buildReport({
      ...reportInputOf(file.table, data),
      result,
      title: file.name,
      signal,
      onProgress: drawing,
    });
    // The report has the warnings.
    return {
      result: { ...result, warnings: [] },
      discovered: new Discovered(file, result, levels),
      shown: { contents },
    };
  } catch (error) {
    if (!stopper.signal.aborted) throw error;
    return cutShort("stopSignal");
  }
}

async function findDense(run: Run, selection: Selection, { method, options }: Recipe): Promise<Found> {
  const settings = { ...options, metric: run.data.metric, ...monitor(run) } as DbscanOptions;
  const result = await (method === "dbscan" ? dbscan : hdbscan)(selection.points, settings);
  run.film.finishWithLabels(result.labels);
  return { result, shown: { noise: countNoise(result.labels) } };
}

export async function runRecipe(run: Run, recipe: Recipe): Promise<Found> {
  const { method, k, options } = recipe;
  const { selection, request, metric } = run.data;
  if (request && method === "discover") return discoverGroups(run, request, recipe);
  if (request || method === "discover") throw new Error("the method has changed since the columns were read");
  if (method === "hdbscan" || method === "dbscan") return findDense(run, selection, recipe);
  const result = await runMethod(method, selection.points, k, {
    ...options,
    weights: selection.weights,
    metric,
    stopSignal: run.stopper.signal,
    onProgress: (progress) => run.film.record(progress),
  });
  run.film.finish(result);
  if ("centroids" in result) return { result, shown: { inertia: result.inertia, scores: scoresOf(result, result.k) } };
  // Its levels are bare labels, which a report does not take.
  return { result: { k: result.k, labels: result.labels, stoppedBy: result.stoppedBy }, shown: {} };
}
