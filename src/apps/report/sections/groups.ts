// The groups of a level in brief: for each its name, size, share of the totals and rule.

import { type Markup, markup } from "../../../plot/markup.js";
import { countOf, formatPercent, shorten } from "../../../plot/text.js";
import { listSome } from "../../../runtime/phrases.js";
import type { Bands } from "../bands.js";
import { cellOf } from "../cells.js";
import { countGroups } from "../levels.js";
import { NOISE_NAME } from "../symbols.js";
import { chooseTotals, describeTotals } from "../traits.js";
import { curveFigures } from "./curves.js";
import { groupButton } from "./group-button.js";
import { type LevelView, nameOf } from "./level-view.js";

/** With more groups, only the selected one shows its buttons. */
const MOST_SPACIOUS = 8;
const LONGEST_EXAMPLE = 140;

function describeBands({ rising, falling }: Bands): string {
  const against = falling.length > 0 ? `, and from high to low ${listSome(falling)}` : "";
  return `These groups are bands of one quantity. They are listed in order, from low to high ${listSome(rising)}${against}.`;
}

/** A group's rule, or for a topic its most typical text. */
function gist({ profiles, ranked }: LevelView, group: number): Markup | false {
  const { rule, words, typicalRows } = profiles[group];
  const texts = ranked.find(({ kind }) => kind === "text");
  if (rule?.conditions.length)
    return markup`<p class="gist"><b>Rule</b> <bdi>${rule.text}</bdi> <small>(covers ${formatPercent(rule.recall)}, ${formatPercent(rule.precision)} accurate)</small></p>`;
  const example = texts && words.length > 0 && typicalRows.length > 0 && cellOf(texts, typicalRows[0]);
  return !!example && markup`<p class="gist"><q>${shorten(`${example}`, LONGEST_EXAMPLE)}</q></p>`;
}

export function groupList(view: LevelView, hasRows: boolean): Markup {
  const { profiles, listed, noise, bands } = view;
  const largest = profiles.reduce((most, { size }) => Math.max(most, size), noise);
  const noiseShare = profiles.reduce((rest, { share }) => rest - share, 1);
  const totals = countGroups(view) > 1 ? chooseTotals(profiles) : [];
  const action = (name: string, label: string): Markup =>
    markup`<button type="button" data-action="${name}">${label}</button>`;
  const download = hasRows && action("rows", "Download rows");
  const item = (group: number): Markup => {
    const { size, share } = profiles[group];
    const [curve] = curveFigures(profiles, group, true);
    const shares = describeTotals(profiles[group], totals);
    return markup`<li data-of="${group}">${groupButton(group, nameOf(view, group), size, share, largest)}
      ${shares.length > 0 && markup`<p class="gist"><b>Has ${shares.join(" and ")}</b></p>`}${gist(view, group)}${curve && markup`<div class="gist">${curve}</div>`}
      <p class="tools scripted">${action("rename", "Rename")}${download}${action("profile", "Profile")}</p></li>`;
  };
  const unlisted = countGroups(view) - listed.length;
  return markup`${bands && markup`<p class="lead">${describeBands(bands)}</p>`}
    <ul class="groups${listed.length > MOST_SPACIOUS && " many"}" aria-label="Groups">${listed.map(item)}
    ${noise > 0 && markup`<li data-of="-1">${groupButton(-1, NOISE_NAME, noise, noiseShare, largest)}<p class="tools scripted">${download}</p></li>`}
    ${unlisted > 0 && markup`<li class="fine">and ${countOf(unlisted, "smaller group")}</li>`}</ul>`;
}
