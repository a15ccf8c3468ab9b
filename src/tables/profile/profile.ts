import { tidyNumber } from "../../math/round.js";
import { spaced } from "../../math/sampling.js";
import { mean } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { Prepared } from "../prepare/prepare.js";
import type { Column } from "../recognize/recognize.js";
import { discreteStatistics } from "./categories.js";
import { type Description, findDescription } from "./columns.js";
import { examine, type Finding, findFindings } from "./findings.js";
import { findGroups, type Group, sumOverGroups } from "./groups.js";
import { measureNumbers, numberStatistics, rangeTrait } from "./numbers.js";
import { wordReader } from "./phrases.js";
import { findRules } from "./rules/rules.js";
import type { ClusterProfile, ColumnStatistics, Curve, Trait } from "./types.js";
import { findTypicalRows } from "./typical-rows.js";

const MOST_TRAITS = 12;
/** The points of a curve all say much the same. */
const TRAITS_OF_CURVE = 2;
/** Typical rows are sought among this many of a group. */
const CANDIDATE_ROWS = 1024;

function chooseTraits(all: Trait[], curves: Column[][]): Trait[] {
  const curveOf = new Map(curves.flatMap((points, curve) => points.map(({ name }) => [name, curve])));
  const taken = curves.map(() => 0);
  return all
    .sort((first, second) => second.effect - first.effect)
    .filter(({ column }) => !curveOf.has(column) || taken[curveOf.get(column) as number]++ < TRAITS_OF_CURVE)
    .slice(0, MOST_TRAITS);
}

function curveOf(points: Column[], statistics: ColumnStatistics[], shape: string): Curve[] {
  const byName = new Map(statistics.map(({ column, mean }) => [column, mean as number | undefined]));
  const columns = points.map(({ name }) => name).filter((name) => byName.get(name) !== undefined);
  const means = columns.map((name) => byName.get(name) as number);
  return columns.length > 0
    ? [{ columns, means, level: tidyNumber(mean(means)), peak: columns[means.indexOf(Math.max(...means))], shape }]
    : [];
}

/** Describes any labellings of prepared rows. A label of −1 is noise, which counts among the other rows. */
export class Profiler {
  private readonly description: Description;
  private readonly wordsAt: ((row: number) => string[]) | undefined;

  constructor(
    private readonly job: Job,
    private readonly prepared: Prepared,
  ) {
    this.description = findDescription(prepared);
    this.wordsAt = this.description.texts.length > 0 ? wordReader(this.description.texts) : undefined;
  }

  /** The names that {@link profile} gives, without the cost of the rest. */
  *name(labels: ArrayLike<number>): Steps<string[]> {
    const { job, prepared, description, wordsAt } = this;
    return (yield* findFindings(job, prepared, description, yield* findGroups(job, prepared, labels), wordsAt)).names;
  }

  *profile(labels: ArrayLike<number>, strength?: ArrayLike<number>, ids?: number[]): Steps<ClusterProfile[]> {
    const { job, prepared, description, wordsAt } = this;
    const groups = yield* findGroups(job, prepared, labels);
    const { columns, topics, shapes, names } = yield* findFindings(job, prepared, description, groups, wordsAt, ids);
    const scratch = new Float64Array(columns.length > 0 ? labels.length : 0);
    const measured: [ColumnStatistics[], Trait[][]][] = [];
    for (const finding of columns) measured.push(yield* this.measure(finding, groups, scratch));
    const tested = prepared.frame.matrix ? [] : [...columns, ...(yield* examine(job, description.places, groups))];
    const rules = yield* findRules(job, tested, groups, labels);
    const total = sumOverGroups(groups.map(({ weight }) => weight));
    const profiles: ClusterProfile[] = [];
    for (const [group, name] of names.entries()) {
      const { rows, weight } = groups[group];
      const statistics = measured.map(([own]) => own[group]);
      const curves = description.curves.flatMap((points, curve) => curveOf(points, statistics, shapes[curve][group]));
      profiles.push({
        name,
        size: rows.length,
        share: weight / total,
        typicalRows: findTypicalRows(prepared, spaced(rows, CANDIDATE_ROWS), strength),
        traits: chooseTraits(
          measured.flatMap(([, traits]) => traits[group]),
          description.curves,
        ),
        words: topics[group]?.words ?? [],
        ...(rules[group] && { rule: rules[group] }),
        statistics,
        ...(curves.length > 0 && { curves }),
      });
      if (job.isPauseDue()) yield;
    }
    return profiles;
  }

  /** Each group's statistics and traits in one column. */
  private *measure(finding: Finding, groups: Group[], scratch: Float64Array): Steps<[ColumnStatistics[], Trait[][]]> {
    if ("tallies" in finding) return [discreteStatistics(finding, finding.tallies), finding.traits];
    const { column, contrasts, labels } = finding;
    const figures = yield* measureNumbers(this.job, column, groups, this.prepared, scratch);
    const traits = contrasts.map(
      (contrast, group) =>
        (contrast.isDistinctive && rangeTrait(column, labels[group], contrast, figures, group)) || [],
    );
    return [numberStatistics(column, figures), traits.map((trait) => [trait].flat())];
  }
}
