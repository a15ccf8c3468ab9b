// A rule for each group: sought on a sample, and then measured on every row.

import { spaced } from "../../../math/sampling.js";
import type { Job, Steps } from "../../../runtime/job.js";
import { inSlices } from "../../../runtime/slices.js";
import type { Finding } from "../findings.js";
import type { Group } from "../groups.js";
import type { GroupRule } from "../types.js";
import { attributeMaker, type ColumnAttribute } from "./attributes.js";
import { type Clause, type RowTest, toClause } from "./conditions.js";
import { passing, scoreOf, searchTests, type Target, type Test } from "./search.js";

/** The groups share the sample evenly, so that a small one is seen as well as a large one. A score is then good to 0.02. */
const SAMPLE = { rows: 6144, leastOfGroup: 32 };
/** The search tries the columns in which a group differs most. */
const MOST_COLUMNS = 24;

function attributesFor(findings: Finding[], group: number, make: ReturnType<typeof attributeMaker>): ColumnAttribute[] {
  const effectOf = (finding: Finding): number =>
    "tallies" in finding ? (finding.traits[group][0]?.effect ?? 0) : finding.contrasts[group].effect;
  return findings
    .toSorted((first, second) => effectOf(second) - effectOf(first))
    .slice(0, MOST_COLUMNS)
    .flatMap((finding) => {
      const items = finding.discrete?.sets?.items;
      if (!items || !("tallies" in finding)) return make(finding);
      return finding.traits[group].flatMap(({ typical, direction }) =>
        direction === "high" ? make(finding, items.indexOf(typical)) : [],
      );
    });
}

/** Each test in turn, judged beside the clauses before it and the tests after it. */
function toClauses(tests: Test<ColumnAttribute>[], rows: number[], target: Target): Clause[] {
  const { weights, isMember } = target;
  const clauses: Clause[] = [];
  for (const [at, test] of tests.entries()) {
    const left = passing(tests.slice(at + 1), rows.length).filter((place) =>
      clauses.every(({ holds }) => holds(rows[place])),
    );
    const scoreWith = (holds: RowTest): number => {
      let [hits, taken] = [0, 0];
      for (const place of left) {
        if (!holds(rows[place])) continue;
        hits += weights[place] * isMember[place];
        taken += weights[place];
      }
      return scoreOf(hits, taken, target);
    };
    const clause = toClause(test, scoreWith);
    if (clause) clauses.push(clause);
  }
  return clauses;
}

function* measureRule(
  job: Job,
  clauses: Clause[],
  labels: ArrayLike<number>,
  group: number,
  size: number,
): Steps<GroupRule> {
  let [hits, taken] = [0, 0];
  yield* inSlices(job, labels.length, 4 * labels.length, (first, end) => {
    for (let row = first; row < end; row++) {
      let held = 0;
      while (held < clauses.length && clauses[held].holds(row)) held++;
      if (held < clauses.length) continue;
      taken++;
      hits += +(labels[row] === group);
    }
  });
  const texts = clauses.map(({ text }) => text);
  return {
    text: texts.length > 1 ? texts.join(" and ") : (texts[0]?.replace(/^\((.*)\)$/s, "$1") ?? "all rows"),
    conditions: clauses.map(({ condition }) => condition),
    precision: hits / taken || 0,
    recall: hits / size || 0,
  };
}

/** None, if no column can be tested. A known answer is not, since new rows would lack it. */
export function* findRules(job: Job, all: Finding[], groups: Group[], labels: ArrayLike<number>): Steps<GroupRule[]> {
  const findings = all.filter(({ column, isUsed }) => isUsed || column.role !== "answer");
  if (findings.length === 0) return [];
  const each = Math.max(SAMPLE.rows / groups.filter(({ rows }) => rows.length).length, SAMPLE.leastOfGroup);
  const samples = groups.map(({ rows }) => spaced(rows, each));
  const rows = samples.flat();
  // Sums of such binary fractions are exact, and so do not depend on how the groups are numbered.
  const weights = Float64Array.from(
    samples.flatMap((sample, group) =>
      sample.map(() => Math.round((1024 * groups[group].rows.length) / sample.length) / 1024),
    ),
  );
  const make = attributeMaker(rows);
  const rules: GroupRule[] = [];
  for (const [group, { rows: members }] of groups.slice(0, -1).entries()) {
    const target = {
      weights,
      isMember: Uint8Array.from(rows, (row) => +(labels[row] === group)),
      size: members.length,
    };
    const attributes = attributesFor(findings, group, make);
    if (job.isPauseDue()) yield;
    const tests = searchTests(attributes, target).sort(
      (first, second) => attributes.indexOf(first.attribute) - attributes.indexOf(second.attribute),
    );
    rules.push(yield* measureRule(job, toClauses(tests, rows, target), labels, group, members.length));
  }
  return rules;
}
