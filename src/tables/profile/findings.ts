// What sets each group apart, and the names that follow from it. Exact figures are not needed for that, and come later.

import { unwrap } from "../../math/circle.js";
import { spaced } from "../../math/sampling.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { ScalarColumn } from "../frame.js";
import type { Prepared } from "../prepare/prepare.js";
import { namePlace } from "../recognize/coordinates.js";
import { type Column, PERIODS } from "../recognize/recognize.js";
import { discreteTraits, type Tallies, tallyValues } from "./categories.js";
import type { Describing, Description } from "./columns.js";
import { type Contrast, findContrasts } from "./contrasts.js";
import { levelsOf, nameShapes } from "./curves.js";
import type { Group } from "./groups.js";
import { type Measure, nameGroups, type Phrase } from "./names.js";
import { findTopics, type Topic } from "./phrases.js";
import type { CategoryTrait } from "./types.js";
import { findTypicalRows } from "./typical-rows.js";
import { aboutMiddle } from "./units.js";

interface RangeFinding extends Measure {
  contrasts: Contrast[];
  labels: string[];
}

interface DiscreteFinding {
  tallies: Tallies;
  traits: CategoryTrait[][];
}

/** What one column shows of each group. */
export type Finding = Describing & (RangeFinding | DiscreteFinding);

export interface Findings {
  columns: Finding[];
  topics: Topic[];
  /** For each curve, each group's shape. */
  shapes: string[][];
  names: string[];
}

/** What a phrase's effect counts for in a name. "Medium" says less than "high", and the columns that made the groups come first. */
const RANKS = { middle: 0.8, lacking: 0.6, unused: 0.85, aside: 0.4 };
/** Places on the globe are sought among this many rows. */
const PLACE_ROWS = 1024;

function findRanges(column: Column, title: string, values: Float64Array, groups: Group[]): RangeFinding {
  const contrasts = findContrasts(values, groups);
  const period = PERIODS[column.kind];
  // Kuiper's statistic is the same wherever a circle is cut, but a circle has no high or low.
  const samples = contrasts.map(({ sorted }) => (period && sorted.length > 0 ? unwrap(sorted, period) : sorted));
  const about = (group: number): string =>
    samples[group].length > 0 ? `${title} about ${aboutMiddle(column, samples[group])}` : `no ${title}`;
  const words =
    column.kind === "date"
      ? { low: "early", high: "late", middle: "" }
      : { low: "low", high: "high", middle: "medium" };
  const labels = contrasts.map(({ direction, isDistinctive }, group) =>
    isDistinctive && (period || !words[direction]) ? about(group) : `${words[direction]} ${title}`,
  );
  return { contrasts, samples, about, labels };
}

function rangePhrases(finding: RangeFinding, group: number): Phrase[] {
  const { isDistinctive, effect, direction, coverage } = finding.contrasts[group];
  const rank = effect * coverage * (direction === "middle" ? RANKS.middle : 1);
  return isDistinctive && coverage >= 0.5 ? [{ text: finding.labels[group], rank, measure: finding }] : [];
}

/** A minority's category would misname a group, but the items that mark one may each be rare. */
function discretePhrases(
  { column, title, traits }: Describing & DiscreteFinding,
  group: number,
  size: number,
): Phrase[] {
  return traits[group].flatMap(({ label, effect, share, count, direction }): Phrase[] => {
    if (column.kind !== "set") return share * count >= size / 2 ? [{ text: label, rank: (effect * count) / size }] : [];
    const rank = effect * (direction === "low" ? RANKS.lacking : 1);
    return [{ text: label, rank, lead: direction === "low" ? undefined : `${title} with ` }];
  });
}

/** A survey's groups are named by their answers first. So is a set put aside, since people who buy more have more of any item. */
function columnPhrases(finding: Finding, group: number, size: number, isSurvey: boolean): Phrase[] {
  const phrases = "tallies" in finding ? discretePhrases(finding, group, size) : rangePhrases(finding, group);
  const isAside = !finding.isUsed && (isSurvey || finding.column.kind === "set");
  const factor = isAside ? RANKS.aside : finding.isUsed ? 1 : RANKS.unused;
  return phrases.map((phrase) => ({ ...phrase, rank: factor * phrase.rank }));
}

/** Many places share "medium latitude", so a group on the globe is named by where its most typical row is. */
function placePhrase(prepared: Prepared, { rows }: Group): Phrase[] {
  const [row] = findTypicalRows(prepared, spaced(rows, PLACE_ROWS));
  return row === undefined
    ? []
    : [{ text: namePlace(prepared.values[2 * row], prepared.values[2 * row + 1]), rank: 3 }];
}

export function* examine(
  job: Job,
  describing: Describing[],
  groups: Group[],
  weights?: Float64Array,
): Steps<Finding[]> {
  const findings: Finding[] = [];
  for (const each of describing) {
    const { column, title, discrete } = each;
    const tallies = discrete && (yield* tallyValues(job, discrete, groups, weights));
    const found = tallies
      ? { tallies, traits: discreteTraits(each, tallies, groups) }
      : findRanges(column, title, (column.data as ScalarColumn).values, groups);
    findings.push({ ...each, ...found });
    if (job.isPauseDue()) yield;
  }
  return findings;
}

/** `wordsAt` is absent where the table has no text. */
export function* findFindings(
  job: Job,
  prepared: Prepared,
  { columns: describing, curves }: Description,
  groups: Group[],
  wordsAt: ((row: number) => string[]) | undefined,
  ids: number[] = [],
): Steps<Findings> {
  const columns = yield* examine(job, describing, groups, prepared.weights);
  const topics = wordsAt ? yield* findTopics(job, wordsAt, groups) : [];
  const shapes = curves.map((points) => nameShapes(points, groups));
  const titleOf = (points: Column[]): string =>
    curves.length > 1 ? `level of ${points[0].name} to ${points.at(-1)?.name}` : "level";
  const levels = curves.map((points) => findRanges(points[0], titleOf(points), levelsOf(points, groups), groups));

  const isOnGlobe = prepared.metric === "geographic";
  const inCurves = new Set(curves.flat());
  const naming = columns.filter(({ column, isUsed }) => !inCurves.has(column) && !(isOnGlobe && isUsed));
  const leadsWith = curves.map((points) => +describing.some(({ column, isUsed }) => isUsed && column === points[0]));
  const phrases = groups.slice(0, -1).map((own, group): Phrase[] => [
    ...(isOnGlobe ? placePhrase(prepared, own) : []),
    ...levels.flatMap((level, curve) =>
      rangePhrases(level, group).map((phrase) => ({ ...phrase, rank: phrase.rank + leadsWith[curve] })),
    ),
    ...shapes.flatMap((shape, curve) =>
      leadsWith[curve] && groups.length > 2 && own.rows.length > 0 ? { text: shape[group], rank: 1.001 } : [],
    ),
    ...naming.flatMap((each) => columnPhrases(each, group, own.rows.length, !!prepared.answers)),
    ...(topics[group]?.phrases ?? []).map(([text, rank]) => ({
      text,
      rank: RANKS.unused * rank,
      isSingleWord: !text.includes(" "),
    })),
  ]);
  return {
    columns,
    topics,
    shapes,
    names: nameGroups(phrases, [...levels, ...naming.filter((each) => "samples" in each)], ids),
  };
}
