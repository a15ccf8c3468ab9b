import { inFlags } from "../../runtime/flag-wording.js";
import { reasonOf } from "../../tables/prepare/explain.js";
import type { ColumnPreparation } from "../../tables/types.js";

/** What was done with a column, with flags in place of options. */
export const withFlags = (entry: ColumnPreparation): ColumnPreparation => ({
  ...entry,
  reason: inFlags(reasonOf(entry)),
});
