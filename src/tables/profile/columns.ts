// The columns that describe the groups, by the way in which each does.

import { foldText } from "../cells/text.js";
import type { ItemSets, TextColumn } from "../frame.js";
import type { Prepared } from "../prepare/prepare.js";
import { findSeries } from "../prepare/select.js";
import type { Column } from "../recognize/recognize.js";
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
  /** Its name, as short as the name of a group can carry it. */
  title: string;
  /** Whether it is in the distance. */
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
const LONGEST_TITLE = 60;
/** Where a survey's question may end and its item begin. */
const QUESTION_END = /(?<=[:?.] | - | \[)/;

/** Cuts a text at a word's end. */
export function abridge(text: string, letters: number): string {
  const kept = [...text].slice(0, letters).join("");
  return kept.length + 1 >= text.length ? text : `${kept.replace(/(?<=.{8})\s+\S*$/su, "")}…`;
}

/** A long name without the question that it shares with another, as in "How often do you: Pray aloud". */
function titleOf({ name, option }: Column, all: Column[]): string {
  const isOwn = option && all.filter((other) => other.option === option).length === 1;
  if (isOwn && (name.length > LONGEST_TITLE / 2 || !foldText(name).includes(foldText(option))))
    return abridge(option, LONGEST_TITLE);
  if (name.length <= LONGEST_TITLE / 2) return name;
  const parts = name.split(QUESTION_END);
  const isShared = (count: number): boolean =>
    all.some((other) => other.name !== name && other.name.startsWith(parts.slice(0, count).join("")));
  let shared = parts.length - 1;
  while (shared > 0 && !isShared(shared)) shared--;
  const item = parts
    .slice(shared)
    .join("")
    .replace(/^([^[]*)\]$/, "$1");
  return abridge(shared > 0 && item.length > 2 ? item : name, LONGEST_TITLE);
}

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
      (!role || role === "answer"),
  );
  const curves = findCurves(shown, order);
  const inCurves = new Set(curves.flat());
  // The places of an embedding or an image say nothing to a reader, but a survey's yes and no do.
  const series = findSeries(columns);
  const isPlace = (column: Column): boolean => series.has(column) && !inCurves.has(column);
  const areAnswers = [...series].every(({ note }) => note);
  const used = new Set(preparation.flatMap(({ column, used }) => (used ? column : [])));
  const describe = (column: Column): Describing => ({
    column,
    title: titleOf(column, shown),
    isUsed: used.has(column.name) || !!column.source,
    discrete: discreteOf(column),
  });
  return {
    columns: shown.filter((column) => column.kind !== "text" && (areAnswers || !isPlace(column))).map(describe),
    places: areAnswers || series.size > MOST_PLACES ? [] : shown.filter(isPlace).map(describe),
    texts: shown.flatMap(({ kind, data }) => (kind === "text" ? (data as TextColumn) : [])),
    curves,
  };
}
