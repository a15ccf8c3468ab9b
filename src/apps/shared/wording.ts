// The library's result in the command's words.

import type { Discovery } from "../../discover/types.js";
import { describe } from "../../runtime/errors.js";
import type { ColumnPreparation } from "../../tables/types.js";
import { quote } from "../../tables/wording.js";
import type { Request } from "./request.js";

/** A column that is mostly numbers and was read as text is more likely a spoiled measurement than a code. */
function warnOfStrays(preparation: ColumnPreparation[], strays: Request["strays"]): string[] {
  return preparation.flatMap(({ column, kind }) => {
    const stray = strays?.get(column);
    if (stray === undefined || !["identifier", "category", "text"].includes(kind)) return [];
    const remedy = `--treat ${quote(`${column}=number`)} counts such cells as gaps`;
    return [`${quote(column)} was not taken for numbers, since it holds ${describe(stray)}; ${remedy}`];
  });
}

/** With the file's names for the columns, and the command's own reasons for those that it left out. */
export function inTermsOfFile(
  found: Discovery,
  { data, reasons, strays, rename = (text) => text }: Request,
): Discovery {
  const preparation = found.preparation.map((entry): ColumnPreparation => {
    const column = rename(entry.column);
    return { ...entry, column, reason: reasons.get(column) ?? entry.reason };
  });
  // The library never saw the columns that were taken out of a matrix.
  for (const [column, reason] of data.matrix ? reasons : []) {
    preparation.push({ column, kind: "number", used: false, scaled: false, gaps: 0, filled: 0, reason });
  }
  return {
    ...found,
    preparation,
    clusters: found.clusters.map((profile) => ({
      ...profile,
      name: rename(profile.name),
      traits: profile.traits.map((trait) => ({ ...trait, column: rename(trait.column), label: rename(trait.label) })),
    })),
    // `levels` is a field of the result, and has no flag.
    warnings: [
      ...warnOfStrays(preparation, strays),
      ...found.warnings.map((warning) => rename(warning).replaceAll("`levels`", "the other levels")),
    ],
  };
}
