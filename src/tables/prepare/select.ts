// Which columns of a table make the distance.

import { badOption, invalid } from "../../core/input/invalid.js";
import { unwrap } from "../../math/circle.js";
import { spaced } from "../../math/sampling.js";
import { gridStep, valleyShare, winsorize } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import { argument, joinWords, say, setting } from "../../runtime/message.js";
import { listNames, quote } from "../../runtime/phrases.js";
import { countTerms } from "../cells/terms.js";
import { associate, EFFECTS, type Levels, levelsByValue, MOST_PARTNERS } from "../recognize/association.js";
import { findCoordinates } from "../recognize/coordinates.js";
import type { Column } from "../recognize/recognize.js";
import { MANY_COLUMNS, MOST_NAMEABLE, widthRatio } from "./scaling.js";
import { type AnswerKind, selectAnswers } from "./survey.js";

/** The columns that make the distance, and whether they are known to share a unit. */
export interface Selection {
  used: Column[];
  shareUnit?: boolean | undefined;
  /** What they are, if they are answers, which need no measurements beside them. */
  answers?: AnswerKind | undefined;
}

/** Many columns share a unit if the widest is at most this many times as wide as most. */
const LIKE_WIDTHS = 4;
/** Among many categories a few go together by accident of the table's design, so this share of them must. */
const RELATED_SHARE = 0.3;
/** The share of a date's range that must be valleys for it to fall into separate periods. */
const SEPARATE_PERIODS = 0.25;

function areRelated(first: Levels, second: Levels): boolean {
  const [effect, isImplied] = associate(first, second);
  return !isImplied && effect > EFFECTS.modest;
}

/**
 * Those of some categories that go with another. The others could only cut every group into like pieces, or state one
 * fact twice, as a city and its country do.
 */
function* findRelated(job: Job, columns: Column[], sample: number[]): Steps<Column[]> {
  const levels = columns.map((column) => levelsByValue(column, sample, true));
  const others = spaced(levels, MOST_PARTNERS);
  const related: Column[] = [];
  for (const [place, own] of levels.entries()) {
    if (others.some((other) => other !== own && areRelated(own, other))) related.push(columns[place]);
    if (job.isPauseDue()) yield;
  }
  return related;
}

/** Whether number columns are many, and alike in their ranges, as pixels and the places of an embedding are. */
export function shareOneUnit(columns: Column[]): boolean {
  if (columns.length < MANY_COLUMNS || columns.some(({ kind, battery }) => kind !== "number" || battery)) return false;
  return widthRatio(columns.map(({ sorted }) => sorted)) <= LIKE_WIDTHS;
}

/** The number columns that belong to a long series of names, such as `pixel0` to `pixel783`. */
export function findSeries(columns: Column[]): Set<Column> {
  const numbers = columns.filter(({ kind, battery }) => kind === "number" && !battery);
  const stems = numbers.map(({ name }) => name.replace(/\d+/g, ""));
  const counts = countTerms([stems]);
  return new Set(numbers.filter((_, place) => (counts.get(stems[place]) as number) > MOST_NAMEABLE));
}

/** Longitude and latitude: the shortest of such names, or else the only two numbers, in order unless one is so named. */
export function selectCoordinates(columns: Column[]): Column[] {
  const numbers = columns.filter(({ data }) => data.type === "number");
  const [longitude, latitude] = findCoordinates(numbers).map(
    (named) => named.sort((first, second) => first.name.length - second.name.length)[0],
  );
  if (longitude && latitude && longitude !== latitude) return [longitude, latitude];
  if (numbers.length === 2) {
    const isReversed = longitude !== latitude && (numbers[0] === latitude || numbers[1] === longitude);
    return isReversed ? numbers.reverse() : numbers;
  }
  const found = listNames(numbers.map(({ name }) => name)) || "none";
  throw badOption(
    say`${setting("metric", "geographic")} needs a longitude and a latitude; name them in ${setting("columns")} (numbers: ${found})`,
  );
}

/** Categories join the measurements only where they are at least as many, and several agree. */
function* selectCategories(job: Job, discrete: Column[], measured: number, sample: number[]): Steps<Column[]> {
  const related = discrete.length >= Math.max(3, measured) ? yield* findRelated(job, discrete, sample) : [];
  return related.length >= Math.max(3, RELATED_SHARE * discrete.length) ? related : [];
}

/** Measurements or a survey's answers, if there are any. Categories, dates and text are taken when there is little else. */
function* selectUsual(job: Job, varied: Column[], rowCount: number, sample: number[]): Steps<Selection> {
  const usable = varied.filter(({ kind, role }) => kind !== "identifier" && !role);
  const mostlyKnown = usable.filter(({ gaps, treatment, kind }) => treatment || kind === "set" || gaps <= rowCount / 2);
  const columns = mostlyKnown.length ? mostlyKnown : usable;
  const ofKind = (...kinds: string[]): Column[] => columns.filter(({ kind }) => kinds.includes(kind));

  const embeddings = columns.filter(({ data }) => data.type === "vector" && data.width >= MANY_COLUMNS);
  if (embeddings.length) return { used: embeddings };

  const numbers = ofKind("number", "ordinal").filter(({ note }) => !note);
  const coarse = ofKind("number", "ordinal").filter(({ note }) => note);
  // An embedding or an image that is spread over columns is taken alone, as one in a single column is.
  const series = findSeries(columns);
  if (shareOneUnit([...series].filter(({ note }) => !note))) return { used: [...series], shareUnit: true };
  if (shareOneUnit(numbers)) return { used: numbers, shareUnit: true };

  const periods = ofKind("date", "time").filter(({ kind, sorted, treatment }) => {
    const line = kind === "time" ? unwrap(sorted, 24) : sorted;
    return treatment || valleyShare(winsorize(line), gridStep(sorted)) > SEPARATE_PERIODS;
  });
  const measured = [...numbers, ...periods, ...ofKind("angle", "vector")];
  const treated = [...measured, ...ofKind("set")].filter(({ treatment }) => treatment);
  const answers = yield* selectAnswers(job, columns, measured, sample);
  if (answers.kind) return { used: [...answers.columns, ...treated], answers: answers.kind };
  const discrete = [...coarse, ...ofKind("category", "boolean")];
  const used = [
    ...measured,
    ...treated,
    ...answers.columns,
    ...(yield* selectCategories(job, discrete, measured.length, sample)),
  ];
  if (used.length > 0) return { used };
  const counters = varied.filter(({ data, role }) => data.type === "number" && !role);
  const known = varied.filter(({ role }) => role === "answer");
  const choices = [ofKind("text"), coarse, ofKind("set"), ofKind("date", "time"), discrete, known, counters];
  return { used: choices.find((choice) => choice.length) ?? [] };
}

/** The usual columns, and any that the caller has given an importance. */
export function* selectColumns(job: Job, all: Column[], rowCount: number, sample: number[]): Steps<Selection> {
  const varied = all.filter(({ kind, treatment }) => kind !== "constant" && treatment !== "ignore");
  const open = varied.filter(({ importance, role }) => importance !== 0 && role !== "weights");
  const usual = yield* selectUsual(job, open, rowCount, sample);
  const used = open.filter((column) => column.importance || usual.used.includes(column));
  if (!used.length && (varied.length || !all.length || all.some(({ data }) => "fault" in data))) {
    const reasons = all.slice(0, 8).map(({ name, note }) => say`${quote(name)}: ${note ?? "ignored"}`);
    throw invalid(
      say`${argument("data")} has no column to group by (${reasons.length ? joinWords(reasons, "; ") : "it has none"}); see ${setting("columns")} and ${setting("treat")}`,
    );
  }
  return { ...usual, used, shareUnit: usual.shareUnit && used.length === usual.used.length };
}
