// What the caller says of single columns: the options' rules, and the column that each name means.

import { badOption } from "../core/input/invalid.js";
import { isVector } from "../core/input/matrix.js";
import { BOOLEAN, either, oneOf, type Rule, type Rules, rule, STRING } from "../core/input/options.js";
import { say, setting } from "../runtime/message.js";
import { listNames } from "../runtime/phrases.js";
import { looseKey } from "./cells/keys.js";
import { placeName } from "./convert.js";
import type { Cell, CellRequest, Frame, VectorColumn } from "./frame.js";
import { isRecord } from "./records.js";
import { type PreparationOptions, TREATMENTS, type Treatment } from "./types.js";

export interface Directions {
  treatment?: Treatment | "order" | undefined;
  order?: string[];
  missingValues?: Cell[];
  importance?: number;
}

/** A copy of the options that name columns: each option, the name that it gives, and what it says. */
export type GivenDirections = [option: string, name: string, directions: Directions][];

export const CELLS = rule(
  "a list of strings or numbers",
  (value) => Array.isArray(value) && [...value].every((cell) => typeof cell === "string" || Number.isFinite(cell)),
);
const ORDER = rule("{ order } with two or more different answers", (value) => {
  if (!isRecord(value) || Object.keys(value).length > 1 || !CELLS.accepts(value.order)) return false;
  const keys = (value.order as Cell[]).map((cell) => looseKey(`${cell}`));
  return keys.length > 1 && new Set(keys).size === keys.length;
});
/** Further apart, the smaller part of a squared distance is lost in rounding. */
const MOST_IMPORTANCE = 1e6;
const IMPORTANCE = rule(
  "a number from 0 to a million",
  (value) => typeof value === "number" && value >= 0 && value <= MOST_IMPORTANCE,
);

const forColumns = ({ expects, accepts }: Rule): Rule =>
  rule(`an object that gives columns ${expects}`, (value) => isRecord(value) && Object.values(value).every(accepts));

export const PREPARATION_RULES: Rules<PreparationOptions> = {
  columns: rule(
    "a list of one or more names or places",
    (value) =>
      Array.isArray(value) &&
      value.length > 0 &&
      [...value].every((each) => typeof each === "string" || Number.isInteger(each)),
  ),
  scale: either(oneOf("auto"), BOOLEAN),
  treat: forColumns(either(oneOf(...TREATMENTS), ORDER)),
  missingValues: forColumns(CELLS),
  importance: forColumns(IMPORTANCE),
  weights: either(rule("a number for each row", isVector), { ...STRING, expects: "a column's name" }),
};

export function copyDirections({ treat, missingValues, importance }: PreparationOptions): GivenDirections {
  const each = <Value>(option: string, values: Record<string, Value> = {}, read: (value: Value) => Directions) =>
    Object.entries(values).map(([name, value]): GivenDirections[number] => [option, name, read(value)]);
  return [
    ...each("treat", treat, (given) =>
      typeof given === "string" ? { treatment: given } : { treatment: "order", order: given.order.map(String) },
    ),
    ...each("missingValues", missingValues, (cells) => ({ missingValues: [...cells] })),
    ...each("importance", importance, (factor) => ({ importance: factor })),
  ];
}

/** What a reader needs to know of the directions, and of the other columns that the options name. */
export function requestFor(given: GivenDirections, others: readonly unknown[]): CellRequest {
  const isTreatedAs = (treatment: Treatment) => (name: string) =>
    given.some(([, each, directions]) => each === name && directions.treatment === treatment);
  return {
    isWanted: (name) => others.includes(name) || given.some(([, each]) => each === name),
    isIgnored: isTreatedAs("ignore"),
    isSet: isTreatedAs("set"),
  };
}

/** The full name of the column that an option means. */
export function findName({ columns, matrix }: Frame, option: string, given: string | number): string {
  const vector = columns[0] as VectorColumn;
  const names = matrix
    ? Array.from({ length: vector.width }, (_, place) => placeName(vector, place))
    : columns.map(({ name }) => name);
  const name =
    names.find((each) => each === given) ?? (matrix || typeof given === "number" ? names[given as number] : 0);
  if (typeof name === "string") return name;
  throw badOption(
    say`${setting(option)} names ${JSON.stringify(given)}, which is not a column; there are ${listNames(names)}`,
  );
}

/** By the full names of the columns. */
export function findDirections(frame: Frame, given: GivenDirections): Map<string, Directions> {
  const found = new Map<string, Directions>();
  for (const [option, each, directions] of given) {
    const name = findName(frame, option, each);
    found.set(name, { ...found.get(name), ...directions });
  }
  return found;
}
