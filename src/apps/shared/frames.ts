// A table's columns as preparation takes them.

import { findSources, frameOf } from "../../formats/frames/frame-of.js";
import { selectPoints, type Table } from "../../formats/index.js";
import type { Frame } from "../../tables/frame.js";

export interface NamedFrame {
  frame: Frame;
  /** By the index of a column of the table: the name of the frame's column that holds it, unless it is empty. */
  names: (string | undefined)[];
}

/** Whether a table is a bare matrix: nothing but numbers, with no names and no gaps. */
export const isMatrix = ({ columns, rowCount, source }: Table): boolean =>
  !source.layout.names &&
  columns.every(
    ({ kind }, column) => kind === "empty" || (kind === "number" && source.statistics[column].numbers === rowCount),
  );

/** Some columns of a matrix, by their indices. */
export function readMatrix(table: Table, columns: number[]): Frame {
  // The scales are preparation's affair, so the selection's doubts about them are passed over.
  const { points } = selectPoints(table, { columns: columns.map((column) => column + 1) });
  const [rowCount, width] = points.shape;
  return { rowCount, columns: [{ name: "", type: "vector", width, values: points.data }], matrix: true };
}

/** Preparation goes by name, so the second of two columns named `x` becomes `x_2`. */
export function readFrame(table: Table, warnings?: string[]): NamedFrame {
  const frame = frameOf(table, { warnings });
  const written = new Set(frame.columns.map(({ name }) => name));
  const taken = new Set<string>();
  const names: NamedFrame["names"] = [];
  findSources(table).forEach(({ name, column, width = 1 }, index) => {
    let fresh = name;
    for (let copy = 2; taken.has(fresh) || (fresh !== name && written.has(fresh)); copy++) fresh = `${name}_${copy}`;
    taken.add(fresh);
    frame.columns[index].name = fresh;
    for (let place = 0; place < width; place++) names[column + place] = fresh;
  });
  return { frame, names };
}
