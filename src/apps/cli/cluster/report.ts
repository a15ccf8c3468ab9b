import type { Overview } from "../../../formats/tables/select.js";
import { messagesOf } from "../../../runtime/message.js";
import { counted, listSome } from "../../../runtime/phrases.js";
import { formatObjective, printEntry, printNoise, printTime, warnOfStop } from "../labeling/summary.js";
import { printAgreement } from "../labeling/truth.js";
import { neutralize, printLine, printWarning } from "../terminal.js";
import { unscale } from "./centres.js";
import type { ClusterMethod } from "./flags.js";
import type { Outcome } from "./outcome.js";

type Units = Pick<Overview, "columns" | "scaling">;

/** The centres are shown when they make a table this small. */
const MOST_CENTRES_SHOWN = 12;
const WIDEST_TABLE = 88;

const METHOD_NAMES = {
  auto: "",
  kmeans: " by k-means",
  "hg-means": " by HG-means",
  hungarian: " by Hungarian clustering",
  hdbscan: " by HDBSCAN",
  dbscan: " by DBSCAN",
  agglomerative: " by agglomerative clustering",
  stream: " by mini-batch k-means",
};

const formatCoordinate = (value: number): string =>
  String(Math.abs(value) >= 1e4 && Math.abs(value) < 1e15 ? Math.round(value) : Number(value.toPrecision(4)));

/** A row for each cluster, in the units of the file. */
function printCentres(centroids: number[][], { columns, scaling }: Units): void {
  if (centroids.length > MOST_CENTRES_SHOWN) return;
  const rows = [
    ["label", ...columns.map(neutralize)],
    ...unscale({ centroids, scaling }).map((centre, label) => [String(label), ...centre.map(formatCoordinate)]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) => row.map((text, column) => text.padStart(widths[column])).join("  "));
  if (lines[0].length > WIDEST_TABLE) return;
  for (const [index, line] of lines.entries()) printEntry(index === 0 ? "Centres" : "", line);
}

export function printOutcome(
  outcome: Pick<Outcome, "result" | "agreement" | "milliseconds">,
  overview: Units,
  method: ClusterMethod | "stream",
  isOnly: boolean,
): void {
  const { agreement, milliseconds } = outcome;
  const { k, sizes, inertia, centroids, criterion, levels, noise, stoppedBy, warnings = [] } = outcome.result();
  if (!isOnly) printLine("");
  const chosen = criterion
    ? `, with k chosen by the ${criterion} criterion`
    : levels
      ? `, after ${counted(levels.length, "round")}`
      : "";
  printEntry("Clusters", `${k}${METHOD_NAMES[method]}${chosen}`);
  if (inertia !== undefined) printEntry("Objective", formatObjective(inertia));
  if (k > 0) printEntry("Sizes", listSome(sizes));
  if (noise !== undefined) printNoise(noise);
  if (centroids && isOnly) printCentres(centroids, overview);
  printAgreement(agreement);
  printTime(milliseconds);
  for (const warning of messagesOf(warnings)) printWarning(warning);
  // These methods have no partial result, and say so themselves.
  if (noise === undefined && method !== "agglomerative") warnOfStop(stoppedBy);
}
