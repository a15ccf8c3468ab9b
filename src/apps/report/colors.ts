// The groups' colours on a page. Each has a contrast of at least 3:1 with the page, in the light and in the dark.

import { type Markup, markup } from "../../plot/markup.js";
import { channelsOf } from "../../plot/palette.js";

/**
 * For a light page. After the first three, each is the colour that lies farthest in OKLab from all before it, in both
 * themes. Up to the eighth, distances were also taken under simulated protanopia and deuteranopia.
 */
const COLORS = `
  #0066bb #cc6600 #009988 #990033 #554400 #7777ff #5511aa #664477 #ee4477 #669900
  #007711 #cc2200 #aa2299 #aa7799 #667744 #0033aa #bb55cc #006666 #5544cc #4488bb
  #aa5544 #0088ff #882200 #880077 #bb2255 #ee5533 #009900 #114477 #998822 #005511
  #7766bb #885500 #557700 #774433 #bb7755 #aa4488 #772244 #559955 #4466ee #446699
  #336633 #443399 #228844 #772299 #bb4400 #aa0000 #aa3333 #8844bb #007799 #dd3344
  #cc5566 #cc66aa #885577 #9977cc #aa0066 #3355bb #227766 #883388 #2277cc #336600
`
  .trim()
  .split(/\s+/);

/** For noise, and for rows that have no group yet. It suits both themes. */
const GREY = "#7c838e";
/** On a dark page, each channel goes this share of the way to white. */
const LIGHTENING = 0.38;

/** The colours repeat when they run out. */
export function groupColor(group: number, isDark: boolean): string {
  if (group < 0) return GREY;
  const color = COLORS[group % COLORS.length];
  if (!isDark) return color;
  const channels = channelsOf(color).map((value) => Math.round(value + LIGHTENING * (255 - value)));
  return `#${channels.map((value) => value.toString(16)).join("")}`;
}

/** Attributes of an SVG shape. The page allows no inline style, so on a dark page the style sheet paints with `color`. */
export const paint = (group: number, ...properties: ("fill" | "stroke")[]): Markup =>
  markup`${properties.map((property) => markup`${property}="${groupColor(group, false)}" `)}color="${groupColor(group, true)}"`;
