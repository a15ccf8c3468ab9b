import { type Markup, markup } from "../../../plot/markup.js";
import type { Column } from "../../../tables/recognize/recognize.js";
import type { Bands } from "../bands.js";
import type { Histograms } from "../histograms.js";
import type { Level, Separation } from "../levels.js";

/** A level with all that its sections show. */
export interface LevelView extends Level, Separation {
  /** Its place among all `levels`, which are by rising k. */
  index: number;
  levels: Level[];
  bands: Bands | undefined;
  silhouette: number | undefined;
  sourceRow(row: number): number;
  /** The columns worth showing, the most wanted first. */
  ranked: Column[];
  histogramsOf(column: string): Histograms;
}

/** A group's name, marked so that the page can change it wherever it stands. */
export const nameOf = ({ levels, index }: Pick<LevelView, "levels" | "index">, group: number): Markup =>
  markup`<bdi data-name="${index} ${group}">${levels[index].profiles[group].name}</bdi>`;

/** A table that scrolls sideways where it is too wide, by the keyboard too. */
export const scrolling = (label: string, table: Markup): Markup =>
  markup`<div class="scroll" role="group" aria-label="${label}" tabindex="0">${table}</div>`;
