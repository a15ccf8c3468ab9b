// The small charts. They stretch to their place on the page, and their text keeps its size.

import { shareOf, type Tick } from "../../../plot/axis.js";
import { type Markup, markup } from "../../../plot/markup.js";
import { paint } from "../colors.js";
import type { Histograms } from "../histograms.js";
import { ticksOn, toScale } from "../scale.js";

/** The room under a chart, in letters, where it is narrowest. */
const LETTERS = 32;

/** The outline of bars in a box of one unit for each bin by 100, with the highest at the top. */
function outline(counts: ArrayLike<number>): string {
  const values = Array.from(counts);
  const most = Math.max(...values, 1);
  return `M0 100${values.map((count) => `V${100 - Math.ceil((98 * count) / most)}h1`).join("")}V100`;
}

function tickLabel({ share, label }: Tick): Markup {
  // A label may reach a letter and a half into the gap beside its chart.
  const overhang = (label.length / 2 - 1.5) / LETTERS;
  const anchor = share < overhang ? "start" : share > 1 - overhang ? "end" : "middle";
  return markup`<line x1="${100 * share}%" x2="${100 * share}%" y1="50" y2="54"/><text x="${100 * share}%" y="66" text-anchor="${anchor}">${label}</text>`;
}

/** `own` is drawn as an outline in the colour of `group`, over the grey bars of `overall`. `marker` is a share of the width. */
export function histogram(
  overall: ArrayLike<number>,
  ticks: Tick[],
  own?: ArrayLike<number>,
  group = -1,
  marker?: number,
): Markup {
  return markup`<svg class="histogram" aria-hidden="true">
    <svg height="50" viewBox="0 0 ${overall.length} 100" preserveAspectRatio="none"><path class="all" d="${outline(overall)}"/>${own && markup`<path class="own" d="${outline(own)}" ${paint(group, "fill", "stroke")}/>`}</svg>
    <line x2="100%" y1="50" y2="50"/>${ticks.map(tickLabel)}${marker !== undefined && markup`<circle cx="${100 * marker}%" cy="50" r="3.5"/>`}</svg>`;
}

/** A column in all rows and, if one is given, in a group, whose median is marked. */
export function columnChart(
  { scale, isWhole, overall, groups }: Histograms,
  group?: { number: number; median: number },
): Markup {
  const marker = group && Math.min(Math.max(shareOf(scale.range, toScale(group.median, scale.knee)), 0), 1);
  return histogram(overall, ticksOn(scale, LETTERS, isWhole), group && groups.get(group.number), group?.number, marker);
}

/** A bar that fills `share` of its track: grey, unless it is a group's. */
export const bar = (share: number, group?: number): Markup =>
  markup`<svg class="bar" aria-hidden="true"><rect class="track" width="100%" height="100%"/><rect ${group === undefined ? markup`class="all"` : paint(group, "fill")} width="${share && Math.max(100 * share, 1)}%" height="100%"/></svg>`;
