// `--by`: the command goes on with one row for each key, in place of the file's rows.

import { asMessage } from "../../../runtime/message.js";
import type { Totals } from "../../shared/totals.js";
import { checkFiles, outputFile } from "../paths.js";
import type { LabelingFlags } from "./flags.js";
import { inTermsOfRows, locateInFile, type Source } from "./source.js";

/** Runs what sums up a file's rows, whose complaints get the file's name and lines. Totals never replace the file. */
export function inLines<Result>(
  source: Source,
  path: string | undefined,
  { output }: LabelingFlags,
  run: () => Result,
): Result {
  checkFiles(outputFile(output), { "the input": path ?? "-" });
  try {
    return run();
  } catch (error) {
    throw locateInFile(error, source);
  }
}

export function withTotals(source: Source, { frame, table }: Totals): Source {
  const warnings = frame.warnings?.map((warning) => asMessage(warning).worded(inTermsOfRows(source)));
  return { ...source, table, cells: { ...frame, warnings }, lines: source.table };
}
