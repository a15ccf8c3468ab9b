// Each group's traits in words, and as sheets of a workbook.

import type { Discovery } from "../../discover/types.js";
import type { AddedSheet, AddedValue } from "../../formats/writers/added.js";
import { formatPercent, shorten } from "../../plot/text.js";
import type { CategoryTrait, ClusterProfile, Trait } from "../../tables/profile/types.js";
import { withFlags } from "../shared/reasons.js";
import { formatSummary, formatTime } from "./scale.js";

/** As many traits, and as much of a text, as can be taken in at a glance. */
export const MOST_TRAITS = 4;
export const LONGEST_TEXT = 36;

function formatValues({ kind, typical, overall, range }: Exclude<Trait, CategoryTrait>): string[] {
  const given = [typical, overall, ...range];
  if (kind === "time") return given.map((time) => `${time}`.slice(0, 5));
  const values = given.map((value) => (typeof value === "number" ? value : Date.parse(value)));
  const extent = Math.max(...values) - Math.min(...values);
  return values.map((value) =>
    kind === "date" ? formatTime(value, extent) : formatSummary(value, 10 * extent || Infinity),
  );
}

export function describeTrait(trait: Trait): string {
  if (trait.kind === "category") {
    const { typical, share, overallShare } = trait;
    return `${shorten(typical, LONGEST_TEXT)} in ${formatPercent(share)}, against ${formatPercent(overallShare)} overall`;
  }
  const [typical, overall, low, high] = formatValues(trait);
  return `${typical}${low === high ? "" : ` (half are ${low} to ${high})`}, against ${overall} overall`;
}

/** Shares need no more digits than this. */
const rounded = (share: number): number => Number(share.toPrecision(3));

function traitCells(trait: Trait): AddedValue[] {
  const common = [trait.label, trait.column, rounded(trait.effect), trait.typical, trait.overall];
  if (trait.kind !== "category") return [...common, ...trait.range];
  return [...common, null, null, rounded(trait.share), rounded(trait.overallShare)];
}

export function profileSheets({ clusters, labels, preparation }: Discovery): AddedSheet[] {
  const groupCells = ({ name, size, traits, words, typicalRows }: ClusterProfile, group: number): AddedValue[] => [
    group,
    name,
    size,
    rounded(size / labels.length),
    traits
      .slice(0, MOST_TRAITS)
      .map((trait) => `${trait.column}: ${describeTrait(trait)}`)
      .join("; "),
    words.join(", "),
    typicalRows.map((row) => row + 1).join(", "),
  ];
  const sheet = (name: string, header: string, rows: AddedValue[][]): AddedSheet => ({
    name,
    rows: [header.split(", "), ...rows],
  });
  return [
    sheet(
      "Groups",
      "label, name, rows, share, what sets it apart, words, typical rows of data",
      clusters.map(groupCells),
    ),
    sheet(
      "Traits",
      "label, trait, column, effect, typical, overall, lower quartile, upper quartile, share, overall share",
      clusters.flatMap(({ traits }, group) => traits.map((trait) => [group, ...traitCells(trait)])),
    ),
    sheet(
      "Preparation",
      "column, taken for, used, gaps, filled, how or why not",
      preparation
        .map(withFlags)
        .map(({ column, kind, used, gaps, filled, reason }) => [
          column,
          kind,
          used ? "yes" : "no",
          gaps,
          filled,
          reason,
        ]),
    ),
  ];
}
