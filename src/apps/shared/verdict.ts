// What may be said of a result's groups. The command, the report and the playground each word it.

import type { Structure } from "../../discover/types.js";
import { messagesOf } from "../../runtime/message.js";

/** `structure` is no finding where the run was cut short, or where there is one group only because of a given k. */
export type Verdict = Structure | "cutShort" | "given";

export function verdictOf({
  structure,
  warnings = [],
}: {
  structure: Structure;
  warnings?: readonly string[];
}): Verdict {
  const kinds = messagesOf(warnings).map(({ kind }) => kind);
  if (kinds.includes("cutShort")) return "cutShort";
  return structure === "none" && !kinds.includes("oneGroup") ? "given" : structure;
}
