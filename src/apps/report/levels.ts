// Each grouping that the page can show, with its profiles and the evidence for it.

import { invalid } from "../../core/input/invalid.js";
import { copyRows, spaced } from "../../math/sampling.js";
import type { Sample } from "../../plot/map/sample.js";
import type { Job, Steps } from "../../runtime/job.js";
import { meanSilhouette } from "../../scores/mean-silhouette.js";
import { Profiler } from "../../tables/profile/profile.js";
import type { ClusterProfile } from "../../tables/profile/types.js";
import { spreadById } from "../shared/groups.js";
import { type Verdict, verdictOf } from "../shared/verdict.js";
import { continueNumbers } from "./numbering.js";
import type { Subject } from "./subject.js";
import type { Grouping, ReportResult } from "./types.js";

export interface Level {
  labels: ArrayLike<number>;
  /** Whether it is the result itself, rather than one of its `levels`. */
  isMain: boolean;
  strength?: ArrayLike<number> | undefined;
  /** Absent for a method that does not test its groups. */
  verdict?: Verdict | undefined;
  profiles: readonly ClusterProfile[];
  noise: number;
  /** The groups that the page lists, in its order. */
  listed: number[];
}

/** How a grouping sits among the sample's neighbours. Noise is not judged. */
export interface Separation {
  /** For each judged row, the share of its neighbours that are in its own group. */
  agreements: number[];
  /** For each group, the number of its rows' neighbours that lie in each group. */
  contacts: Map<number, number>[];
}

/** Nobody reads more profiles than this, and each adds 3 KB to the page. The largest groups are kept. */
const MOST_LISTED = 200;
/** So many groups are listed by number, and more by size. */
const MOST_NUMBERED = 12;
/** These give the mean silhouette to about 0.01. */
const SILHOUETTE_ROWS = 2000;

function checkGrouping({ k, labels }: Grouping, name: string, rowCount: number): void {
  if (labels.length !== rowCount) {
    throw invalid(`${name} must have one label for each of the ${rowCount} rows; received ${labels.length}`);
  }
  for (let row = 0; row < rowCount; row++) {
    if (Number.isInteger(labels[row]) && labels[row] >= -1 && labels[row] < k) continue;
    throw invalid(`${name}: row ${row} must have a label from -1 to ${k - 1}; received ${labels[row]}`);
  }
}

export const countGroups = ({ profiles }: Level): number => profiles.filter(({ size }) => size).length;

function toLevel(labels: ArrayLike<number>, profiles: readonly ClusterProfile[]): Omit<Level, "isMain"> {
  const listed = [...profiles.keys()]
    .filter((group) => profiles[group].size)
    .sort((first, second) => profiles[second].size - profiles[first].size)
    .slice(0, MOST_LISTED);
  if (listed.length <= MOST_NUMBERED) listed.sort((first, second) => first - second);
  return { labels, profiles, listed, noise: profiles.reduce((rest, { size }) => rest - size, labels.length) };
}

/** The result and its levels, by rising k. */
export function* describeLevels(job: Job, subject: Subject, result: ReportResult): Steps<Level[]> {
  const { labels, strength, structure, warnings, clusters } = result;
  checkGrouping(result, "the result", subject.order.length);
  const profiler = new Profiler(job, subject);
  const main: Level = {
    ...toLevel(labels, clusters ?? (yield* profiler.profile(labels, strength))),
    isMain: true,
    strength,
    verdict: structure && verdictOf({ structure, warnings }),
  };
  const others = (result.levels ?? []).toSorted((first, second) => first.k - second.k);
  const finer = others.filter(({ k }) => k > countGroups(main));
  const levels = [main];
  let firstFree = main.profiles.length;
  for (const chain of [finer, others.filter((level) => !finer.includes(level)).reverse()]) {
    let known = labels;
    for (const grouping of chain) {
      checkGrouping(grouping, `the level with k ${grouping.k}`, labels.length);
      const ids = continueNumbers(grouping, known, firstFree);
      firstFree = ids.reduce((free, id) => Math.max(free, id + 1), firstFree);
      known = Int32Array.from(grouping.labels, (label) => ids[label] ?? -1);
      const profiles = yield* profiler.profile(grouping.labels, undefined, ids);
      const clusters = spreadById(profiles.map((profile, group) => ({ ...profile, id: ids[group] })));
      levels.push({ ...toLevel(known, clusters), isMain: false, verdict: grouping.structure });
    }
  }
  return levels.sort((first, second) => countGroups(first) - countGroups(second));
}

/** The places in the sample of the rows that are not noise. */
const judgedOf = ({ rows }: Sample, { labels }: Level): number[] =>
  [...rows.keys()].filter((place) => labels[rows[place]] >= 0);

export function measureSeparation(sample: Sample, level: Level): Separation {
  const { k, neighbors } = sample;
  const labels = sample.rows.map((row) => level.labels[row]);
  const contacts = level.profiles.map(() => new Map<number, number>());
  const agreements = judgedOf(sample, level).map((place) => {
    const own = contacts[labels[place]];
    // A group of five rows cannot fill ten places.
    const count = Math.max(Math.min(k, level.profiles[labels[place]].size - 1), Math.min(k, 1));
    const near = neighbors.subarray(place * k, place * k + count).map((neighbor) => labels[neighbor]);
    for (const group of near) own.set(group, (own.get(group) ?? 0) + 1);
    return near.filter((group) => group === labels[place]).length / (count || 1);
  });

  return { agreements, contacts };
}

/** The mean silhouette of some sampled rows, unless they are all in one group or each in its own. */
export function* measureSilhouette(
  job: Job,
  { metric }: Subject,
  sample: Sample,
  level: Level,
): Steps<number | undefined> {
  const labels = sample.rows.map((row) => level.labels[row]);
  const scored = spaced(judgedOf(sample, level), SILHOUETTE_ROWS);
  const codes = new Map([...new Set(scored.map((place) => labels[place]))].map((group, code) => [group, code]));
  if (codes.size < 2 || codes.size === scored.length) return undefined;
  const mark = job.mark();
  const coded = scored.map((place) => codes.get(labels[place]) as number);
  const silhouette = yield* meanSilhouette(job, copyRows(job, sample.points, scored), coded, codes.size, metric);
  job.rewind(mark);
  return silhouette;
}
