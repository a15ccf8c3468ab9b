import { badOption, invalid } from "../core/input/invalid.js";
import { isVector, type Matrix, type MatrixSource } from "../core/input/matrix.js";
import { oneOf, type Rules, readOptions, rule } from "../core/input/options.js";
import { readPoints } from "../core/input/points.js";
import type { Metric } from "../core/types.js";
import { describe } from "../runtime/errors.js";
import { checkMerges, dendrogramChart, type Merges } from "./dendrogram.js";
import type { Figure } from "./figure.js";
import type { Moment } from "./history.js";
import { toHtml } from "./html.js";
import { MOST_CENTROIDS } from "./scatter.js";
import { type ScoredChoice, scoresOf } from "./scores.js";
import { toSvg } from "./svg.js";
import { countOf, formatNumber } from "./text.js";
import { objectiveChart, scoreChart } from "./trends.js";
import { createView, type Scaling } from "./view.js";

/** About 200 KB of circles. */
const MOST_POINTS = 5000;

/** What `plot` draws. The result of any clusterer is one, also after a trip through `--format json`. */
export interface Plottable extends ScoredChoice {
  /** Each row's cluster, from 0. Without centroids, −1 is noise. */
  labels: ArrayLike<number>;
  centroids?: number[][];
  /** From `agglomerative`, for a dendrogram. */
  merges?: Merges;
  inertia?: number;
  metric?: Metric;
}

export interface PlotOptions {
  /** An SVG picture, the default, or an HTML page that needs no other file. */
  format?: "svg" | "html";
  /** The heading. The default counts the clusters and the points. */
  title?: string;
  /** The name of each column, for the axes. */
  columns?: readonly string[];
  /** How the columns were standardised, as `selectPoints` reports it. The axes then show the original units. */
  scaling?: Scaling;
  /** The objective as the run went on, for a chart beside the points. Gather it in `onProgress`. */
  history?: readonly Moment[];
}

const isListOf = (value: unknown, accepts: (item: never) => boolean): boolean =>
  isVector(value) && Array.from(value as ArrayLike<never>).every(accepts);

const RULES: Rules<PlotOptions> = {
  format: oneOf("svg", "html"),
  title: rule("a string", (value) => typeof value === "string"),
  columns: rule("an array of strings", (value) => isListOf(value, (name) => typeof name === "string")),
  scaling: rule("{ means, deviations }, both arrays of finite numbers", (value) =>
    (["means", "deviations"] as const).every((part) => isListOf((value as Scaling | null)?.[part], Number.isFinite)),
  ),
  history: rule("an array of { milliseconds, objective }, both finite numbers", (value) =>
    isListOf(value, (item: Moment | null) => Number.isFinite(item?.milliseconds) && Number.isFinite(item?.objective)),
  ),
};

function checkWidths({ columns: width }: MatrixSource, { columns, scaling }: PlotOptions): void {
  const lists = { columns, "scaling.means": scaling?.means, "scaling.deviations": scaling?.deviations };
  for (const [name, list] of Object.entries(lists)) {
    if (list === undefined || list.length === width) continue;
    const message = `${name} must have one entry for each of the data's ${width} columns; received ${list.length}`;
    throw badOption(message);
  }
}

function checkCentroids({ columns }: MatrixSource, centroids: unknown): void {
  if (!Array.isArray(centroids)) throw invalid(`centroids must be an array of rows; received ${describe(centroids)}`);
  const bad = centroids.findIndex((row) => !isListOf(row, Number.isFinite) || row.length !== columns);
  if (bad < 0) return;
  throw invalid(`centroids: row ${bad} must be ${columns} finite numbers; received ${describe(centroids[bad])}`);
}

/** Checks the labels, and counts the rows of each cluster. */
function readSizes({ rows }: MatrixSource, { labels, centroids }: Plottable): number[] {
  if (labels.length !== rows) {
    throw invalid(`labels must hold one number for each of the data's ${rows} rows; received ${labels.length}`);
  }
  const limit = centroids?.length ?? rows;
  const least = centroids ? 0 : -1;
  const sizes = new Int32Array(limit);
  for (let row = 0; row < rows; row++) {
    const label = labels[row];
    if (!Number.isInteger(label) || label < least || label >= limit) {
      throw invalid(
        `labels: row ${row} must be a whole number from ${least} to ${limit - 1}; received ${describe(label)}`,
      );
    }
    if (label >= 0) sizes[label]++;
  }
  return Array.from(centroids ? sizes : sizes.subarray(0, sizes.findLastIndex(Boolean) + 1));
}

function checkCandidates(candidates: unknown): void {
  if (isListOf(candidates, (row: { k: number } | null) => Number.isFinite(row?.k))) return;
  throw invalid(`candidates must be an array of { k, score }; received ${describe(candidates)}`);
}

function createFigure(data: Matrix, clustering: Plottable, options: PlotOptions, allSizes?: number[]): Figure {
  const source = readPoints(data);
  if (!isVector(clustering?.labels)) {
    throw invalid(
      `clustering must be a clusterer's result, or an object with labels; received ${describe(clustering)}`,
    );
  }
  const { centroids, merges, inertia, metric } = clustering;
  const { title, columns, scaling, history = [] } = options;
  checkWidths(source, options);
  if (centroids !== undefined) checkCentroids(source, centroids);
  if (clustering.candidates !== undefined) checkCandidates(clustering.candidates);
  if (merges !== undefined) checkMerges(merges, source.rows);
  const sizes = allSizes ?? readSizes(source, clustering);
  const labels = Int32Array.from(clustering.labels);
  const noise = labels.reduce((sum, label) => sum + +(label < 0), 0);
  const count = sizes.reduce((sum, size) => sum + size, noise);
  const { rows, positions, names, notes, place } = createView(data, {
    limit: MOST_POINTS,
    count,
    labels,
    columns,
    scaling,
    metric,
  });
  if (centroids && centroids.length > MOST_CENTROIDS) notes.push("The centroids are too many to draw.");
  else if (centroids) notes.push("Rings mark the centroids.");
  if (noise > 0) notes.push(`Grey marks noise: ${countOf(noise, "point")} in no cluster.`);
  const centres = centroids ? place(centroids) : new Float64Array();

  const trends: Figure["trends"] = [];
  const scores = scoresOf(clustering, sizes.length);
  if (scores) trends.push((size) => scoreChart(size, scores));
  if (merges?.length) trends.push((size) => dendrogramChart(size, merges, labels));
  if (history.length > 1) trends.push((size) => objectiveChart(size, history));

  const headline = `${countOf(count - noise, "point")} in ${countOf(sizes.length, "cluster")}`;
  const facts = [
    title !== undefined && headline,
    countOf(source.columns, "column"),
    typeof metric === "string" && `${metric} distance`,
    Number.isFinite(inertia) && `objective ${formatNumber(inertia as number)}`,
  ];
  return {
    title: title ?? headline,
    summary: facts.filter(Boolean).join(" · "),
    scatter: { positions, names, notes, centres, sizes, labels: rows.map((row) => labels[row]) },
    trends,
  };
}

/** {@link plot}, for data that may be only a sample. `sizes` then counts all the rows of each cluster. */
export function plotSample(data: Matrix, clustering: Plottable, options?: PlotOptions, sizes?: number[]): string {
  const checked = readOptions("plot", options, RULES);
  const figure = createFigure(data, clustering, checked, sizes);
  return checked.format === "html" ? toHtml(figure) : toSvg(figure);
}

/**
 * Draws a clustering, and returns the text of an SVG or HTML file. More than two columns are projected on their
 * principal components, and more than 5,000 points are sampled. The picture says so.
 *
 * @example
 * const svg = plot(points, await cluster(points, "auto"), { columns: ["length", "width"] });
 */
export function plot(data: Matrix, clustering: Plottable, options?: PlotOptions): string {
  return plotSample(data, clustering, options);
}
