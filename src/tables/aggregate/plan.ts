// How each column is summed up: as the recogniser finds it, or as a model remembers.

import { countNoise } from "../../math/labels.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { Words } from "../../runtime/message.js";
import { listNames } from "../../runtime/phrases.js";
import { foldText } from "../cells/text.js";
import type { Directions } from "../directions.js";
import type { AggregatedColumn, Frame, ScalarColumn, TextColumn } from "../frame.js";
import { conformScalars } from "../prepare/conform.js";
import { describeUnread } from "../prepare/explain.js";
import { withoutCells } from "../recognize/missing-codes.js";
import { isNamedAs } from "../recognize/names.js";
import { unlikeFit } from "../recognize/reading.js";
import { readSets, toListText } from "../recognize/sets.js";
import { missingItems, readCells, savedReading, type TypedColumn } from "../recognize/types.js";
import { numberValues } from "./keys.js";

/** A column's values, and what is to be made of them. */
export type Planned = [plan: AggregatedColumn, data: ScalarColumn | TextColumn];

/** More values that each stand in one row only are codes or comments, and no items. */
const MOST_UNIQUE_ITEMS = 1000;

const namesRows = ({ name, written }: TypedColumn): boolean =>
  isNamedAs(written.heading ?? name, "rowNumber") || isNamedAs(written.heading ?? name, "serial") || /^id$/i.test(name);

/** Nothing for a column that only tells the rows apart, of which `count` says all. */
function* chooseTotal(
  job: Job,
  column: TypedColumn,
  data: ScalarColumn | TextColumn,
): Steps<AggregatedColumn["as"] | undefined> {
  const { name, reading, treatment } = column;
  if (reading?.type === "date") return "date";
  if (treatment) return data.type === "text" ? "set" : "number";
  const [isOrder, isCode] = [isNamedAs(name, "order"), isNamedAs(name, "code")];
  if (data.type !== "text" && (!(isCode || namesRows(column)) || data.values.some((value) => value % 1)))
    return "number";
  const { codes, values } = yield* numberValues(job, data);
  const isUnique = values.length === codes.length - countNoise(codes);
  if (isUnique && (isOrder || namesRows(column) || values.length > MOST_UNIQUE_ITEMS)) return undefined;
  return data.type !== "text" && !isCode ? "number" : isOrder ? "distinct" : "set";
}

/** `frame` lacks the key. */
export function* planTotals(
  job: Job,
  frame: Frame,
  directions: Map<string, Directions>,
  warnings: Words[],
): Steps<Planned[]> {
  const columns = frame.columns.filter(({ name }) => directions.get(name)?.treatment !== "ignore");
  // Codes with a letter, such as those of cancelled orders, are no slips among numbers.
  const codes = columns.filter(
    ({ name, type }) => type === "text" && (isNamedAs(name, "code") || isNamedAs(name, "order")),
  );
  const asWords = codes.map(({ name }): [string, Directions] => [
    name,
    { treatment: "category", ...directions.get(name) },
  ]);
  const planned: Planned[] = [];
  const unfit: string[] = [];
  for (const column of yield* readCells(job, { ...frame, columns }, new Map([...directions, ...asWords]))) {
    const { name, data, reading, missingValues, doubts } = column;
    if (data.type === "vector" || "fault" in data || reading?.type === "time" || reading?.type === "angle") {
      unfit.push(name);
      continue;
    }
    const as = yield* chooseTotal(job, { ...column, treatment: directions.get(name)?.treatment }, data);
    if (!as) continue;
    warnings.push(...doubts, ...describeUnread([column]));
    const separator = data.type === "text" && data.sets?.separator;
    const isScalar = as === "number" || as === "date";
    const extras = {
      ...(isScalar && { reading: savedReading(column) }),
      ...(separator && { separator }),
      ...(missingValues && { missingValues }),
    };
    planned.push([{ column: name, as, ...extras }, data]);
  }
  if (unfit.length > 0) warnings.push(`left out ${listNames(unfit)}, whose values cannot be summed up`);
  return planned;
}

/** The same for new rows. A column that they lack is passed over, since the model may not need it. */
export function* repeatTotals(job: Job, frame: Frame, plans: AggregatedColumn[], warnings: Words[]): Steps<Planned[]> {
  const rows = { rowCount: frame.rowCount, hints: frame.hints ?? {}, warnings, isFormat2: false };
  const planned: Planned[] = [];
  for (const plan of plans) {
    const { column: name, reading, separator = "", missingValues } = plan;
    const source =
      frame.columns.find((each) => each.name === name) ??
      frame.columns.find((each) => foldText(each.name) === foldText(name));
    if (!source) continue;
    if (!reading)
      planned.push([
        plan,
        yield* readSets(job, yield* toListText(job, source), separator, missingItems(missingValues)),
      ]);
    else if (source.type === "vector") throw unlikeFit(name, "it holds vectors");
    else
      planned.push([
        plan,
        yield* conformScalars(job, yield* withoutCells(job, source, missingValues ?? []), {}, reading, rows),
      ]);
  }
  return planned;
}
