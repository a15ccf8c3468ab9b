import { type Markup, markup } from "../../../plot/markup.js";
import { formatCount, shorten } from "../../../plot/text.js";
import { badge, NOISE_NAME } from "../symbols.js";

/** More would not fit beside the pointer. A row that was clicked has them all, and scrolls. */
export const MOST_CELLS = 14;

export interface RowFacts {
  /** From 0. */
  row: number;
  group: number | undefined;
  name?: string | undefined;
  strength?: number | undefined;
  cells: [column: string, text: string][];
  columnCount: number;
}

/** What the map shows of a row. */
export function rowCard({ row, group, name, strength, cells, columnCount }: RowFacts): Markup {
  const heading =
    group !== undefined &&
    markup`<p>${badge(group)} <bdi>${group < 0 ? NOISE_NAME : shorten(name ?? "", 120)}</bdi></p>`;
  return markup`${heading}<p class="fine">Row ${formatCount(row + 1)}${strength !== undefined && ` · strength ${strength.toFixed(2)}`}</p>
    <dl>${cells.map(([column, text]) => markup`<dt>${shorten(column, 40)}</dt><dd>${shorten(text, 200)}</dd>`)}</dl>
    ${columnCount > cells.length && markup`<p class="fine">and ${formatCount(columnCount - cells.length)} more</p>`}`;
}
