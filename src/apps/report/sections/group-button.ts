import { type Markup, markup } from "../../../plot/markup.js";
import { formatCount, formatPercent } from "../../../plot/text.js";
import { badge } from "../symbols.js";
import { bar } from "./charts.js";

/** The button that selects a group. `largest` is the size that fills its bar. */
export const groupButton = (
  group: number,
  name: Markup | string,
  size: number,
  share: number,
  largest: number,
): Markup =>
  markup`<button type="button" data-group="${group}" aria-pressed="false">${badge(group)}<span class="name">${name}</span>
    <span class="size">${bar(size / largest, group)}<span>${formatCount(size)}</span><span>${formatPercent(share)}</span></span></button>`;
