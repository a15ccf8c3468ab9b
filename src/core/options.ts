import { describe, PartitaError } from "../runtime/errors.js";
import { option, say } from "../runtime/message.js";
import { badOption } from "./input/invalid.js";
import { isVector } from "./input/matrix.js";
import {
  either,
  FUNCTION,
  NOT_NEGATIVE,
  oneOf,
  type Rule,
  type Rules,
  rule,
  SEED,
  SIGNAL,
  wholeNumber,
} from "./input/options.js";
import { METRICS } from "./metrics/registry.js";
import type { CommonOptions } from "./types.js";

/** A centre's number shares 32 bits with an estimate of its distance, or with a row's place in its chunk. */
export const MAX_K = 2 ** 20 - 16;

/** Its shape and cells are checked when it is read. */
const arrayOf = (what: string): Rule => rule(what, (value) => typeof value === "object" && value !== null);

/** The entries of a list are checked once k is known. */
const oneOrEach = (one: Rule): Rule => either(one, rule("a list with one for each cluster", isVector));

export const CENTRES: Rule = /* @__PURE__ */ arrayOf("a matrix of k centres");
export const METRIC_NAME: Rule = oneOf(...Object.keys(METRICS));
export const METRIC: Rule = either(METRIC_NAME, FUNCTION);

export const COMMON_RULES: Rules<CommonOptions> = {
  seed: SEED,
  threads: wholeNumber(1),
  weights: arrayOf("an array with a number for each row"),
  metric: METRIC,
  minSize: oneOrEach(wholeNumber(0)),
  maxSize: oneOrEach(wholeNumber(1)),
  minWeight: oneOrEach(NOT_NEGATIVE),
  maxWeight: oneOrEach(NOT_NEGATIVE),
  loads: arrayOf("an array with a number for each row"),
  signal: SIGNAL,
  stopSignal: SIGNAL,
  timeLimit: NOT_NEGATIVE,
  onProgress: FUNCTION,
};

export function checkK(k: unknown, rows: number, otherwise = ""): asserts k is number {
  if (typeof k !== "number" || !Number.isInteger(k) || k < 1 || k > rows) {
    const message = `k must be a whole number from 1 to the number of rows, ${rows}${otherwise}; received ${describe(k)}`;
    throw badOption(message);
  }
  checkCentreCount(k);
}

export function checkCentreCount(k: number): void {
  if (k > MAX_K) throw new PartitaError("TOO_LARGE", `k must be at most ${MAX_K}; received ${k}`);
}

export function checkKBounds(minK: number, maxK: number | undefined, rows: number): void {
  if (minK > rows)
    throw badOption(say`${option("minK")} must be at most the number of rows, ${rows}; received ${minK}`);
  if (maxK && minK > maxK)
    throw badOption(say`${option("minK")} must be at most ${option("maxK")}, ${maxK}; received ${minK}`);
}
