// Runs any of the page's methods, and records it on a film.

import type { DbscanOptions } from "../../../density/types.js";
import { labelRows, type Selection } from "../../../formats/index.js";
import type { AddedSheet, LabelColumn } from "../../../formats/writers/added.js";
import { dbscan, discover, hdbscan } from "../../../index.js";
import { countNoise } from "../../../math/labels.js";
import type { Film } from "../../../plot/film.js";
import { scoresOf } from "../../../plot/scores.js";
import type { Wording } from "../../../runtime/message.js";
import { offerFrame } from "../../../tables/frame.js";
import { profileSheets } from "../../report/sheets.js";
import { describeTrait, MOST_TRAITS } from "../../report/traits.js";
import type { ReportResult } from "../../report/types.js";
import { withFlags } from "../../shared/reasons.js";
import type { Request } from "../../shared/request.js";
import { inTermsOfFile } from "../../shared/request.js";
import { runMethod } from "../../shared/run.js";
import { verdictOf } from "../../shared/verdict.js";
import type { Outcome, Recipe } from "../settings.js";
import type { Data } from "./data.js";

export interface Run {
  film: Film;
  stopper: AbortController;
  /** The share of the work that is done, for a method that has no steps to show. */
  fraction?: number;
  isOver?: boolean;
  found?: Found;
}

interface Found {
  result: ReportResult & { stoppedBy: string };
  /** One label for each row of the table. */
  column: Omit<LabelColumn, "name">;
  sheets?: AddedSheet[];
  shown: Pick<Outcome, "inertia" | "scores" | "noise" | "verdict" | "profiles" | "preparation">;
}

/** The page numbers the rows of data from 1. */
const COUNTED_FROM_ONE: Wording = { cell: ({ row }) => `row ${row + 1}` };

const monitor = (run: Run) => ({
  stopSignal: run.stopper.signal,
  onProgress({ fraction, threads }: { fraction: number; threads: number }): void {
    run.fraction = fraction;
    run.film.threads = threads;
  },
});

async function discoverGroups(run: Run, request: Request, { k, options }: Recipe, { metric }: Data): Promise<Found> {
  const settings = { ...request.options, ...options, k: k === "auto" ? undefined : k, metric, ...monitor(run) };
  const result = inTermsOfFile(await discover(offerFrame(request.data), settings), request, COUNTED_FROM_ONE);
  const { labels, preparation } = result;
  run.film.finishWithLabels(labels, result.levels);
  const profiles = result.clusters.map(({ traits, ...profile }) => ({
    ...profile,
    traits: traits
      .slice(0, MOST_TRAITS)
      .map((trait) => ({ column: trait.column, text: describeTrait(trait, profile.size) })),
  }));
  const shown = {
    verdict: verdictOf(result),
    profiles,
    preparation: preparation.map(withFlags),
    noise: options.noise ? countNoise(labels) : undefined,
  };
  return { result, column: { labels, noise: true }, sheets: profileSheets(result), shown };
}

async function findDense(
  run: Run,
  selection: Selection,
  { method, options }: Recipe,
  { metric }: Data,
): Promise<Found> {
  const settings = { ...options, metric, ...monitor(run) } as DbscanOptions;
  const result = await (method === "dbscan" ? dbscan : hdbscan)(selection.points, settings);
  run.film.finishWithLabels(result.labels);
  const shifted = result.labels.map((label) => label + 1);
  // Shifted back, a skipped row has -2, which is written as no label.
  const labels = labelRows(selection, shifted).map((label) => label - 1);
  return { result, column: { labels, noise: true }, shown: { noise: countNoise(result.labels) } };
}

export async function runRecipe(run: Run, recipe: Recipe, data: Data): Promise<Found> {
  const { method, k, options } = recipe;
  const { selection, request, metric } = data;
  if (request && method === "discover") return discoverGroups(run, request, recipe, data);
  if (request || method === "discover") throw new Error("the method has changed since the columns were read");
  if (method === "hdbscan" || method === "dbscan") return findDense(run, selection, recipe, data);
  const result = await runMethod(method, selection.points, k, {
    ...options,
    weights: selection.weights,
    metric,
    stopSignal: run.stopper.signal,
    onProgress: (progress) => run.film.record(progress),
  });
  run.film.finish(result);
  const column = { labels: labelRows(selection, result.labels) };
  if ("centroids" in result)
    return { result, column, shown: { inertia: result.inertia, scores: scoresOf(result, result.k) } };
  // Its levels are bare labels, which a report does not take.
  return { result: { k: result.k, labels: result.labels, stoppedBy: result.stoppedBy }, column, shown: {} };
}
