// The first passes: every shard must be there, every row of every shard is checked, and the shards must agree on their columns.

import { invalid } from "../../core/input/invalid.js";
import { describe } from "../../runtime/errors.js";
import { counted } from "../../runtime/phrases.js";
import type { Summary } from "../protocol.js";
import type { Passes } from "./passes.js";

/** Shards of one origin tend to draw the same doubts, a thousand times over. */
const MOST_WARNINGS = 10;

function checkAgreement(first: Summary, firstPath: string, other: Summary, path: string): void {
  const remedy = "If the files are alike, name the columns to use";
  if (other.columns.length !== first.columns.length) {
    const widths = `${counted(other.columns.length, "column")} to cluster, and ${firstPath} has ${first.columns.length}`;
    throw invalid(`${path}: it has ${widths}. ${remedy}`);
  }
  const at = other.columns.findIndex((name, column) => name !== first.columns[column]);
  if (at < 0 || other.isNamed !== first.isNamed) return;
  throw invalid(
    `${path}: it has ${describe(other.columns[at])} where ${firstPath} has ${describe(first.columns[at])}. ${remedy}`,
  );
}

/** The shards' stamps. It reads no row, so a wrong path fails the run before hours go into the right ones. */
export async function findShards(passes: Passes): Promise<string[]> {
  const stamps: string[] = [];
  await passes.run({ kind: "find" }, Buffer.alloc(0), (output) => stamps.push(output.toString()));
  return stamps;
}

export async function inspectShards(passes: Passes): Promise<Summary[]> {
  const { paths } = passes;
  const summaries: Summary[] = [];
  // The first shard that names its columns, and the first that does not.
  const firsts = new Map<boolean, number>();
  await passes.run({ kind: "inspect" }, Buffer.alloc(0), (output, shard) => {
    const summary: Summary = JSON.parse(output.toString());
    summaries.push(summary);
    if (!firsts.has(summary.isNamed)) firsts.set(summary.isNamed, shard);
    for (const first of firsts.values()) checkAgreement(summaries[first], paths[first], summary, paths[shard]);
    // One list of names is enough to keep.
    if (firsts.get(summary.isNamed) !== shard) summary.columns = [];
  });
  return summaries;
}

export function warningsOf(summaries: Summary[], paths: readonly string[]): string[] {
  const all = summaries.flatMap(({ warnings }, shard) => warnings.map((warning) => `${paths[shard]}: ${warning}`));
  const more = all.length - MOST_WARNINGS;
  return more > 0 ? [...all.slice(0, MOST_WARNINGS), `and ${counted(more, "more warning")} about the shards`] : all;
}
