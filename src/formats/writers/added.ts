// What is added to a table as it is written.
import { foldText } from "../../tables/cells/text.js";

/** A column of labels. -1 leaves a row unlabelled, unless `noise` makes it a label; -2 then does so. */
export interface LabelColumn {
  name: string;
  labels: Iterable<number>;
  noise?: boolean;
}

/** A further column, such as each group's name. Null or NaN leaves a cell empty. */
export type ValueColumn =
  | { name: string; type: "number"; values: Iterable<number | null> }
  | { name: string; type: "text"; values: Iterable<string | null> };

/** Its values are drawn once, one for each row of the table. */
export type AddedColumn = LabelColumn | ValueColumn;

export type AddedValue = number | string | null;

/** A further sheet of a workbook. */
export interface AddedSheet {
  name: string;
  rows: AddedValue[][];
}

/** Names that are not taken yet: beside an existing `label`, the new one is `label_2`. */
export function freshNames(existing: readonly { name: string }[], added: readonly { name: string }[]): string[] {
  const taken = new Set(existing.map(({ name }) => foldText(name)));
  return added.map(({ name }) => {
    let fresh = name;
    for (let copy = 2; taken.has(foldText(fresh)); copy++) fresh = `${name}_${copy}`;
    taken.add(foldText(fresh));
    return fresh;
  });
}

/** Makes a function that gives the next row's value, or null for none. */
export function valueReader(column: AddedColumn): () => AddedValue {
  const values: Iterator<AddedValue> = ("labels" in column ? column.labels : column.values)[Symbol.iterator]();
  const least = "labels" in column ? (column.noise ? -1 : 0) : -Infinity;
  return () => {
    const { value } = values.next();
    return typeof value === "string" || value >= least ? value : null;
  };
}
