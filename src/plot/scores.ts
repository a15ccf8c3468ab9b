import type { Clustering, Criterion } from "../core/types.js";
import type { Scores } from "./trends.js";

/** How a k of `"auto"` was chosen. */
export type ScoredChoice = Pick<Clustering, "criterion" | "candidates">;

const SCORE_NAMES: Record<Criterion, string> = {
  valleys: "Separate groups found",
  bic: "BIC (lower is better)",
  "calinski-harabasz": "Calinski–Harabasz index",
  silhouette: "Silhouette",
  elbow: "Sharpness of the elbow",
};

/** The scores that can be drawn, if there are any. An exact fit scores infinitely well, which cannot. */
export function scoresOf({ criterion, candidates = [] }: ScoredChoice, chosen: number): Scores | undefined {
  const rows = candidates
    .filter(({ score }) => Number.isFinite(score))
    .map(({ k, score }): [number, number] => [k, score]);
  if (rows.length === 0) return undefined;
  const name = criterion && Object.hasOwn(SCORE_NAMES, criterion) ? SCORE_NAMES[criterion] : "Score";
  // The most groups that were seen are the k chosen, though it may have taken more clusters to see them.
  const peak = criterion === "valleys" ? rows.find(([, score]) => score === chosen) : undefined;
  return { name, rows, chosen, decisive: peak?.[0] ?? chosen };
}
