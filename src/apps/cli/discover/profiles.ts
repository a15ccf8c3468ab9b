// Each group's profile, as lines for the terminal.

import type { Discovery } from "../../../discover/types.js";
import { countOf, formatPercent, shorten, widthOf } from "../../../plot/text.js";
import { splitItems } from "../../../tables/cells/lists.js";
import type { Frame } from "../../../tables/frame.js";
import { describeTrait, LONGEST_TEXT, MOST_TRAITS } from "../../report/traits.js";
import { printEntry } from "../labeling/summary.js";
import { printLine } from "../terminal.js";

/** These keep the profiles to about two screens. The largest groups are the ones listed. */
const MOST_LISTED = 30;
const MOST_DETAILED = 12;
const TRAIT_LINES = 24;
const TYPICAL_ROWS = 3;

/** Makes a function that gives a row's number from 1, with its text or its name if it has one. */
function rowNamer({ columns }: Frame, { preparation }: Discovery): (row: number) => string {
  const kinds = new Map(preparation.map(({ column, kind }) => [column, kind]));
  const [naming] = ["text", "identifier"].flatMap((kind) =>
    columns.filter(({ name, type }) => type === "text" && kinds.get(name) === kind),
  );
  return (row) => {
    const text = naming?.type === "text" && naming.dictionary[naming.codes[row]];
    return text ? `${row + 1} (${shorten(splitItems(text).join().replace(/\s+/g, " "), LONGEST_TEXT)})` : `${row + 1}`;
  };
}

export function printProfiles(found: Discovery, data: Frame): void {
  const { k, clusters, sizes, labels } = found;
  if (k === 1) return;
  const nameRow = rowNamer(data, found);
  const listed = [...clusters.keys()]
    .sort((first, second) => sizes[second] - sizes[first])
    .slice(0, MOST_LISTED)
    .sort((first, second) => first - second);
  const traitCount = Math.min(MOST_TRAITS, Math.floor(TRAIT_LINES / k));
  printLine("");
  for (const group of listed) {
    const { name, size, traits, words, typicalRows } = clusters[group];
    const extent = `${countOf(size, "row")}, ${formatPercent(size / labels.length)}`;
    const typical = typicalRows.slice(0, TYPICAL_ROWS).map(nameRow).join(", ");
    const isSilent = traits.length + words.length === 0;
    const heading = name === `group ${group}` ? extent : `${name}: ${extent}`;
    printEntry(`Group ${group}`, isSilent ? `${heading}; typical rows ${typical}` : heading);
    if (isSilent || k > MOST_DETAILED) continue;
    const lines = traits
      .slice(0, traitCount)
      .map((trait) => [shorten(trait.column, LONGEST_TEXT), describeTrait(trait)]);
    if (words.length > 0) lines.push(["words", words.join(", ")]);
    lines.push(["typical rows", typical]);
    const width = Math.max(...lines.map(([subject]) => widthOf(subject)));
    for (const [subject, text] of lines) printEntry("", `  ${subject}${" ".repeat(width - widthOf(subject))}  ${text}`);
  }
  if (k > MOST_LISTED) printEntry("", `and ${countOf(k - MOST_LISTED, "more group")}, none larger`);
  printLine("");
}
