// What the page asks of its worker, and what it gets back. All of it is plain data.

import type { MetricName } from "../../core/types.js";
import type { ReadOptions } from "../../formats/index.js";
import type { TableFacts } from "../../formats/tables/queries.js";
import type { Still } from "../../plot/film.js";
import type { Moment } from "../../plot/history.js";
import type { Scores } from "../../plot/trends.js";
import type { MessageParts } from "../../runtime/message.js";
import type { ClusterProfile } from "../../tables/profile/types.js";
import type { ColumnPreparation, Treatment } from "../../tables/types.js";
import type { Method } from "../shared/run.js";
import type { Verdict } from "../shared/verdict.js";

export interface Source {
  /** A file, or the name of a sample. */
  file: File | string;
  options: ReadOptions;
}

export type PageMethod = Method | "discover" | "hdbscan" | "dbscan";

/** Columns go by number from 1. Whatever is `undefined` is left to the default of the command line. */
export interface Choice {
  /** Whether the table is prepared for `discover`, by `scale` and `treat`. Other methods take its numbers. */
  isPrepared: boolean;
  columns?: number[];
  metric?: MetricName;
  missing?: "skip" | "mean";
  standardize?: true;
  weights?: number;
  scale?: boolean;
  treat?: [column: number, treatment: Treatment][];
}

export interface Recipe {
  method: PageMethod;
  k: number | "auto";
  /** Only those that the method takes, by the library's names. */
  options: Record<string, number | string | true>;
}

export interface Profile extends Omit<ClusterProfile, "traits"> {
  traits: { column: string; text: string }[];
}

/** A run so far. */
export interface Report {
  /** The number of steps that can be shown. */
  length: number;
  milliseconds: number;
  threads: number;
  history: Moment[];
  /** The share of the work that is done, for a method that has no steps to show. */
  fraction?: number;
  /** Whether this run or another is still going on. */
  isBusy: boolean;
  /** Absent until there is a step. */
  still?: Still;
}

export interface Outcome {
  k: number;
  /** The number of steps that can be shown. */
  length: number;
  /** Absent for a method with no centres. */
  inertia?: number;
  milliseconds: number;
  threads: number;
  stopped: boolean;
  scores?: Scores;
  /** The number of rows in no cluster, for a method that may leave some. */
  noise?: number;
  /** These three come from `discover`. */
  verdict?: Verdict;
  profiles?: Profile[];
  preparation?: ColumnPreparation[];
  warnings: MessageParts[];
}

export type OpenedTable = Omit<TableFacts, "warnings"> & { warnings: MessageParts[] };

/** A drawn point's row in the file. */
export interface Row {
  /** From 1, not counting the header. */
  number: number;
  cells: [name: string, text: string][];
}
