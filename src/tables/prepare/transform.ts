// The fitted preparation as plain JSON, and its check when it comes from a saved model.

import { invalid } from "../../core/input/invalid.js";
import { BOOLEAN, FINITE, oneOf, POSITIVE, type Rule, rule, STRING, wholeNumber } from "../../core/input/options.js";
import { describe } from "../../runtime/errors.js";
import { NOTATIONS, type Notation } from "../convert.js";
import { isRecord } from "../records.js";
import type { Scaling } from "./scaling.js";

/** One dimension: a column, where `width` is 0, or else one `place` of a column of vectors of that width. */
export interface NumberFeature extends Scaling {
  type: "number";
  column: string;
  place: number;
  width: number;
  notation: Notation;
  /** Whether cells that cannot be read are gaps, as they were in the fit, rather than errors. */
  lenient: boolean;
}

/** A dimension for each of `values`. Any other value is 0 in all of them. */
export interface CategoryFeature {
  type: "category";
  column: string;
  values: string[];
}

/** `width` dimensions, divided by `spread`. */
export interface VectorFeature {
  type: "vector";
  column: string;
  width: number;
  spread: number;
}

/** The sum of the `vectors` of a text's `words`, at length 1. */
export interface TextFeature {
  type: "text";
  column: string;
  words: string[];
  vectors: number[][];
}

export type Feature = NumberFeature | CategoryFeature | VectorFeature | TextFeature;

export interface Transform {
  /** The names of all of a table's columns, by which a matrix is read. A matrix has one, which is empty. */
  columns: string[];
  /** The length of the fitted matrix's rows, or 0 for a table. */
  width: number;
  features: Feature[];
  /** Prepared rows, the most central first. A row's gaps are filled from the nearest. */
  donors: number[][];
}

export function widthOf(feature: Feature): number {
  if (feature.type === "number") return 1;
  if (feature.type === "vector") return feature.width;
  return (feature.type === "text" ? feature.vectors[0] : feature.values).length;
}

/** With no feature, every row is the same point in one dimension. */
export const dimensionsOf = (features: Feature[]): number =>
  features.reduce((sum, each) => sum + widthOf(each), 0) || 1;

export const listOf = ({ expects, accepts }: Rule, least = 1): Rule =>
  rule(
    `a list, each item ${expects}`,
    (value) => Array.isArray(value) && value.length >= least && [...value].every(accepts),
  );
export const FROM_ZERO = rule("a number from 0", (value) => value === 0 || POSITIVE.accepts(value));
const FEATURES: Record<string, Record<string, Rule>> = {
  number: {
    place: wholeNumber(0),
    width: wholeNumber(0),
    notation: oneOf(...NOTATIONS),
    lenient: BOOLEAN,
    knee: FROM_ZERO,
    centre: FINITE,
    spread: POSITIVE,
    limit: FROM_ZERO,
  },
  category: { values: listOf(STRING) },
  vector: { width: wholeNumber(1), spread: POSITIVE },
  text: { words: listOf(STRING), vectors: listOf(listOf(FINITE)) },
};

export function checkFields(value: unknown, name: string, rules: Record<string, Rule>): void {
  if (!isRecord(value)) throw invalid(`${name} must be an object; received ${describe(value)}`);
  for (const [field, { expects, accepts }] of Object.entries(rules)) {
    if (!accepts(value[field]))
      throw invalid(`${name}.${field} must be ${expects}; received ${describe(value[field])}`);
  }
  const stray = Object.keys(value).find((field) => !Object.hasOwn(rules, field));
  if (stray !== undefined) throw invalid(`${name} has an unknown field, ${describe(stray)}`);
}

/** A checked copy of a transform. `dimensionsOf(transform.features)` is the width of the points that it makes. */
export function readTransform(value: unknown, name = "model.transform"): Transform {
  checkFields(value, name, {
    columns: listOf(STRING),
    width: wholeNumber(0),
    features: listOf(rule("an object", isRecord), 0),
    donors: listOf(listOf(FINITE), 0),
  });
  const { columns, width, features, donors } = value as Transform;
  const type = oneOf(...Object.keys(FEATURES));
  const names = new Set<unknown>(columns);
  const column = rule("one of the columns", (each) => names.has(each));
  const checkRows = (rows: number[][], place: string, count: number, length: number): void => {
    if (rows.length === count && rows.every((row) => row.length === length)) return;
    throw invalid(`${place} must have ${count} rows of ${length} numbers`);
  };
  features.forEach((feature, index) => {
    const place = `${name}.features[${index}]`;
    checkFields(feature, place, { type, column, ...FEATURES[feature.type] });
    if (feature.type === "number" && feature.place >= (feature.width || 1)) {
      throw invalid(`${place}.place must be below its width; received ${feature.place}`);
    }
    if (feature.type === "text") checkRows(feature.vectors, `${place}.vectors`, feature.words.length, widthOf(feature));
  });
  checkRows(donors, `${name}.donors`, donors.length || +!width, dimensionsOf(features));
  return JSON.parse(JSON.stringify(value));
}
