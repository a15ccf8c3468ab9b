// The true classes, and the scores against them.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { readLabels, type Selection, type Table } from "../../../formats/index.js";
import { findClassColumn } from "../../../formats/tables/choice.js";
import { findColumn } from "../../../formats/tables/column-names.js";
import { readClasses } from "../../../formats/tables/queries.js";
import { messageOf, PartitaError } from "../../../runtime/errors.js";
import { say } from "../../../runtime/message.js";
import { adjustedRandIndex, centroidIndex, normalizedMutualInformation } from "../../../scores/index.js";
import { openInput, within } from "../input.js";
import { printWarning } from "../terminal.js";
import type { TruthFlags } from "./flags.js";
import { printEntry } from "./summary.js";

export type Truth = Selection["truth"];
type Rows = Pick<Selection, "rows" | "rowCount" | "truth">;

/** How well a clustering agrees with the true classes. */
export interface Agreement {
  /** Where those came from. */
  truth: string;
  adjustedRandIndex: number;
  normalizedMutualInformation: number;
  /** Only where every point has a cluster, and lies in a space that the caller chose. */
  centroidIndex?: number;
}

async function readTruthFile(path: string, { rows, rowCount }: Rows): Promise<Truth> {
  const input = await openInput(path);
  const labels = within(input, () => readLabels(input.content, rowCount));
  return { name: input.name, labels: rows?.map((row) => labels[row]) ?? labels };
}

/** The classes in the column that `--truth` names, or else in the table's only class column, unless that was used. */
export function readTruthColumn(table: Table, { truth }: TruthFlags, used: Set<string>): Truth {
  const column =
    findColumn(table, truth, "truth") ?? findClassColumn(table, (each) => used.has(table.columns[each].name));
  if (column === undefined) return undefined;
  return { name: table.columns[column].name, labels: readClasses(table, column) };
}

/** A flag decides; else a `.label` file beside the input; else the table's class column. */
export async function findTruth(path: string | undefined, selection: Rows, flags: TruthFlags): Promise<Truth> {
  if (flags.truthFile !== undefined) return readTruthFile(flags.truthFile, selection);
  const beside = path?.replace(/(\.[^./\\]+?)?(\.gz)?$/i, ".label");
  const isTruth = beside && beside !== path && existsSync(beside) && resolve(beside) !== resolve(flags.output ?? "");
  if (flags.truth !== undefined || !isTruth) return selection.truth;
  try {
    return await readTruthFile(beside, selection);
  } catch (error) {
    // Nobody asked for this file, so it may not stop the clustering.
    if (!(error instanceof PartitaError)) throw error;
    printWarning(say`${messageOf(error)}. It is not used`);
    return selection.truth;
  }
}

/** Scores the points whose class is known. Noise counts as one more cluster. */
export function measureAgreement(
  points: Selection["points"] | undefined,
  labels: Int32Array,
  truth: Truth,
): Agreement | undefined {
  if (!truth) return undefined;
  const isKnown = (point: number): boolean => truth.labels[point] >= 0;
  const [found, known] = [labels, truth.labels].map((list) => list.filter((_, point) => isKnown(point)));
  if (known.length === 0) return undefined;
  const agreement = {
    truth: truth.name,
    adjustedRandIndex: adjustedRandIndex(found, known),
    normalizedMutualInformation: normalizedMutualInformation(found, known),
  };
  if (!points || found.includes(-1)) return agreement;
  const { data, shape } = points;
  const values = known.length === shape[0] ? data : data.filter((_, at) => isKnown(Math.floor(at / shape[1])));
  return {
    ...agreement,
    centroidIndex: centroidIndex({ data: values, shape: [known.length, shape[1]] }, found, known),
  };
}

export function printAgreement(agreement: Agreement | undefined): void {
  if (!agreement) return;
  const scores = [
    `ARI ${agreement.adjustedRandIndex.toFixed(4)}`,
    `NMI ${agreement.normalizedMutualInformation.toFixed(4)}`,
    ...(agreement.centroidIndex === undefined ? [] : [`centroid index ${agreement.centroidIndex}`]),
  ];
  printEntry("Agreement", `${scores.join(", ")}, against ${agreement.truth}`);
}
