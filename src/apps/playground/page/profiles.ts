// What `discover` says of each group and of each column.

import { legendOf } from "../../../plot/legend.js";
import { type Markup, markup } from "../../../plot/markup.js";
import { colorOf } from "../../../plot/palette.js";
import { countOf, formatShare, shorten } from "../../../plot/text.js";
import { listSome } from "../../../runtime/phrases.js";
import type { ColumnPreparation } from "../../../tables/types.js";
import type { Profile } from "../settings.js";

/** Columns that were treated alike are one line, which names this many. */
const MOST_NAMED = 8;
const LONGEST_NAME = 100;

function drawProfile({ name, size, traits, words, typicalRows }: Profile, group: number, share: number): Markup {
  const lines = traits.map(({ column, text }) => [shorten(column, LONGEST_NAME), text]);
  if (words.length > 0) lines.push(["Words", words.join(", ")]);
  lines.push(["Typical rows", typicalRows.map((row) => row + 1).join(", ")]);
  return markup`<li data-cluster="${group}" tabindex="0">
    <h4><svg width="10" height="10" aria-hidden="true"><circle cx="5" cy="5" r="5" fill="${colorOf(group)}"/></svg>
      ${group}${name !== `group ${group}` && markup` · <bdi>${shorten(name, LONGEST_NAME)}</bdi>`}</h4>
    <small>${countOf(size, "row")}, ${formatShare(share)}</small>
    <dl>${lines.map(([subject, text]) => markup`<dt>${subject}</dt><dd>${text}</dd>`)}</dl></li>`;
}

/** The groups that the legend lists. One group has nothing to be set against. */
export function drawProfiles(profiles: Profile[]): Markup[] {
  const { entries } = legendOf(profiles.map(({ size }) => size));
  return profiles.length > 1 ? entries.map(({ cluster, share }) => drawProfile(profiles[cluster], cluster, share)) : [];
}

export function drawPreparation(preparation: ColumnPreparation[]): Markup {
  const alike = new Map<string, string[]>();
  for (const { column, used, filled, reason } of preparation.toSorted((first, second) => +second.used - +first.used)) {
    const gaps = filled > 0 ? `; ${countOf(filled, "gap")} filled from similar rows` : "";
    const text = `${used ? "Used" : "Left out"}: ${reason}${gaps}`;
    if (!alike.get(text)?.push(column)) alike.set(text, [column]);
  }
  const lines = [...alike].map(([text, names]) => markup`<dt>${listSome(names, MOST_NAMED)}</dt><dd>${text}</dd>`);
  return markup`<h4>What was done with the columns</h4><dl>${lines}</dl>`;
}
