// What the page's script is given. A point is a row that is drawn, and every list here has one entry for each point.

import type { Positions } from "../../plot/map/types.js";

/** A column as the page shows it. Text is shown as it is, and null is a gap. */
export interface Cells {
  name: string;
  values: (string | number | null)[];
}

export interface Payload extends Positions {
  /** Each point's row of the data. */
  rows: number[];
  levels: { labels: number[]; names: string[] }[];
  /** The level that the result itself is, to which `strength` belongs. */
  main: number;
  strength?: number[];
  columns: Cells[];
}
