// Columns that form a curve: a group's means as a line, among those of the other groups.

import { rangeOf, shareOf } from "../../../plot/axis.js";
import { type Markup, markup } from "../../../plot/markup.js";
import { shorten } from "../../../plot/text.js";
import type { ClusterProfile, Curve } from "../../../tables/profile/types.js";
import { paint } from "../colors.js";
import { formatSummary } from "../scale.js";

/** More grey lines would hide the group's own. */
const MOST_OTHERS = 12;
const LONGEST_TICK = 12;

/** A brief one is the chart alone. */
function figure(own: Curve, others: Curve[], group: number, isBrief: boolean): Markup {
  const { columns, level, shape } = own;
  const all = [own, ...others].flatMap(({ means }) => means);
  const ends = [Math.min(...all), Math.max(...all)];
  const range = rangeOf([ends]);
  const line = ({ means }: Curve): string =>
    means.map((mean, place) => `${place},${(100 - 100 * shareOf(range, mean)).toFixed(1)}`).join(" ");
  const tick = (share: number, anchor: string): Markup =>
    markup`<text x="${100 * share}%" y="66" text-anchor="${anchor}">${shorten(columns[Math.round(share * (columns.length - 1))], LONGEST_TICK)}</text>`;
  const [average, low, high] = [level, ...ends].map((value) =>
    formatSummary(value, 10 * (ends[1] - ends[0]) || Infinity),
  );
  const chart = markup`<svg class="histogram curve" aria-hidden="true"><svg height="50" viewBox="0 0 ${columns.length - 1} 100" preserveAspectRatio="none">
    ${others.map((other) => markup`<polyline class="other" points="${line(other)}"/>`)}<polyline ${paint(group, "stroke")} points="${line(own)}"/></svg>
    ${tick(0, "start")}${tick(0.5, "middle")}${tick(1, "end")}</svg>`;
  if (isBrief) return chart;
  return markup`<figure><h4>${shape}</h4><p><b>${average}</b> on average</p>${chart}
    <p class="fine">means, from ${low} to ${high}${others.length > 0 && " · other groups in grey"}</p></figure>`;
}

export function curveFigures(profiles: readonly ClusterProfile[], group: number, isBrief = false): Markup[] {
  return (profiles[group].curves ?? []).map((own) => {
    const isAlike = (curve: Curve): boolean => curve !== own && curve.columns.join() === own.columns.join();
    return figure(
      own,
      profiles.flatMap(({ curves = [] }) => curves.filter(isAlike)).slice(0, MOST_OTHERS),
      group,
      isBrief,
    );
  });
}
