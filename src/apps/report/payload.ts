// What the page's script is given. A point is a row that the page carries, and every list here has one entry for each point.

import type { Positions } from "../../plot/map/types.js";

/** Null is a missing value. */
export type CellValue = string | number | null;

export interface Cells {
  name: string;
  values: CellValue[];
  /** Its place among the columns worth showing, from 0 for the one that names a row best. */
  rank: number;
}

export interface Payload extends Positions {
  /** A second way to draw the points, where the table has places. */
  otherView?: Positions;
  /** Each point's row of the data. */
  rows: number[];
  /** `names` are by group. */
  levels: { labels: number[]; names: string[] }[];
  /** The level that the result itself is, to which `strength` belongs. */
  main: number;
  strength?: number[];
  columns: Cells[];
}
