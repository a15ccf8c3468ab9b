import { sum } from "../math/statistics.js";
import { type Markup, markup } from "./markup.js";
import { colorOf } from "./palette.js";
import { countOf, formatCount, formatShare } from "./text.js";

/** A legend lists this many clusters at most: the largest. */
const MOST_LISTED = 120;
/** Up to this many clusters get a row each, with a bar. */
const MOST_BARS = 12;

export const LEGEND_TITLE = "Points in each cluster";

export interface Legend {
  entries: { cluster: number; size: number; share: number; shareOfLargest: number }[];
  hasBars: boolean;
  /** Words for the clusters that are not listed, if there are any. */
  rest?: string;
}

export function legendOf(sizes: number[]): Legend {
  const total = sum(sizes);
  const bySize = sizes.map((_, cluster) => cluster).sort((first, second) => sizes[second] - sizes[first]);
  const entries = bySize
    .slice(0, MOST_LISTED)
    .sort((first, second) => first - second)
    .map((cluster) => {
      const size = sizes[cluster];
      return { cluster, size, share: size / total, shareOfLargest: size / sizes[bySize[0]] };
    });
  const unlisted = sizes.length - entries.length;
  const rest = unlisted > 0 ? `and ${countOf(unlisted, "more cluster")}, none larger` : undefined;
  return { entries, hasBars: entries.length <= MOST_BARS, rest };
}

/** For {@link drawLegend}. The page sets the variables. */
export const LEGEND_STYLE = `
.legend { font-size: 12px; font-variant-numeric: tabular-nums; color: var(--muted) }
.legend p { margin: 0 0 6px }
.legend b { color: var(--ink); font-weight: 600 }
.legend ul { display: grid; grid-template-columns: repeat(auto-fill, minmax(88px, 1fr)); margin: 0 -6px; padding: 0 }
.legend li { display: flex; gap: 5px; align-items: center; padding: 1px 6px; border-radius: 4px }
.legend li:hover { background: var(--line) }
.legend svg { flex: none }
.legend .bars { grid-template-columns: auto auto 1fr auto auto; column-gap: 8px; text-align: right }
.legend .bars li { display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; gap: inherit; padding: 3px 6px }
`;

/** The legend as HTML. */
export function drawLegend(sizes: number[]): Markup {
  const { entries, hasBars, rest } = legendOf(sizes);
  const items = entries.map(({ cluster, size, share, shareOfLargest }) => {
    const color = colorOf(cluster);
    const bar = markup`<svg width="100%" height="8" aria-hidden="true">
      <rect width="${Math.max(1, 100 * shareOfLargest)}%" height="8" rx="2" fill="${color}"/></svg>`;
    return markup`<li data-cluster="${cluster}">
      <svg width="10" height="10" aria-hidden="true"><circle cx="5" cy="5" r="5" fill="${color}"/></svg>
      <b>${cluster}</b> ${hasBars && bar} <span>${formatCount(size)}</span>
      ${hasBars && markup`<span>${formatShare(share)}</span>`}</li>`;
  });
  return markup`<div class="legend"><p><b>${LEGEND_TITLE}</b></p>
    <ul class="${hasBars && "bars"}">${items}</ul>${rest && markup`<p>${rest}</p>`}</div>`;
}
