// What each way of finding groups is given, and what it returns.

import { countGroups } from "../../math/labels.js";
import type { Rows } from "../../math/rows.js";
import type { Graph } from "../../neighbors/adjacency.js";
import type { Structure } from "../types.js";

export interface Request {
  /** No two are equal. */
  rows: Rows;
  graph: Graph;
  /** In these rows. */
  minSize: number;
  k: number | undefined;
  /** Whether the rows are a table's mixed columns, and neither a matrix nor embeddings. */
  isTable?: boolean;
  /** Takes the share of the search that is done. */
  report(fraction: number): void;
}

/** A label of −1 leaves the row to its neighbours. */
export interface Fit {
  labels: Int32Array;
  structure: Structure;
  /** Other groupings that the data supports. They may repeat. */
  levels: Int32Array[];
}

/** Whoever asks for the k of a level gets that level. */
export const levelWith = (levels: Int32Array[], k: number | undefined): Int32Array | undefined =>
  levels.find((level) => countGroups(level) === k);

/** The one with the highest score, and the first on a tie. */
export const bestOf = <Candidate extends { score: number }>(candidates: Candidate[]): Candidate =>
  candidates.reduce((best, each) => (each.score > best.score ? each : best));
