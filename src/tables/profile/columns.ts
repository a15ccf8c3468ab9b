// The columns that describe the groups, by the way in which each does.

import type { ItemSets, TextColumn } from "../frame.js";
import type { Prepared } from "../prepare/prepare.js";
import { findSeries } from "../prepare/select.js";
import type { Column } from "../recognize/recognize.js";
import { titlesOf } from "../titles.js";
import { findCurves } from "./curves.js";

/** A category, a boolean, ordered answers or a set, with a number for each value. */
export interface Discrete {
  /** For each row, its value, or for a set its cell. −1 is none. */
  codes: Int32Array;
  values: string[];
  sets?: ItemSets | undefined;
}

export interface Describing {
  column: Column;
  /** Its name, or for a long one a part that tells it from the others. */
  title: string;
  /** Whether it is in the distance, or follows from columns that are. */
  isUsed: boolean;
  /** Absent for a number, a date, a time or an angle. */
  discrete?: Discrete | undefined;
}

export interface Description {
  columns: Describing[];
  /** Those of a short series that is no curve, such as a sensor's bands. They name no group, but a rule may test them. */
  places: Describing[];
  texts: TextColumn[];
  curves: Column[][];
}

/** A longer series is an embedding or an image. */
const MOST_PLACES = 100;
function discreteOf({ data, reading }: Column): Discrete | undefined {
  if (data.type === "text") return { codes: data.codes, values: data.sets?.items ?? data.dictionary, sets: data.sets };
  const values = data.type === "boolean" ? ["false", "true"] : reading?.answers;
  const first = +(data.type !== "boolean");
  return (
    values && {
      values,
      codes: new Int32Array(data.values.length).map((_, row) =>
        data.values[row] >= 0 ? data.values[row] - first : -1,
      ),
    }
  );
}

export function findDescription({ columns, preparation, order }: Prepared): Description {
  const shown = columns.filter(
    ({ kind, data, treatment, role }) =>
      treatment !== "ignore" &&
      kind !== "identifier" &&
      kind !== "constant" &&
      data.type !== "vector" &&
      (!role || role === "answer" || role === "sum"),
  );
  const curves = findCurves(shown, order);
  const inCurves = new Set(curves.flat());
  // The places of an embedding or an image say nothing to a reader, but a survey's yes and no do.
  const series = findSeries(columns);
  const isPlace = (column: Column): boolean => series.has(column) && !inCurves.has(column);
  const areAnswers = [...series].every(({ note }) => note);
  const used = new Set(preparation.flatMap(({ column, used }) => (used ? column : [])));
  const titles = titlesOf(shown.map(({ name }) => name));
  const describe = (column: Column): Describing => ({
    column,
    title: titles.get(column.name) as string,
    isUsed: used.has(column.name) || !!column.source || column.role === "sum",
    discrete: discreteOf(column),
  });
  return {
    columns: shown.filter((column) => column.kind !== "text" && (areAnswers || !isPlace(column))).map(describe),
    places: areAnswers || series.size > MOST_PLACES ? [] : shown.filter(isPlace).map(describe),
    texts: shown.flatMap(({ kind, data }) => (kind === "text" ? (data as TextColumn) : [])),
    curves,
  };
}
