import { spaced } from "../../math/sampling.js";
import { quantile } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import { inSlices } from "../../runtime/slices.js";
import { countTerms, termsOf } from "../cells/terms.js";
import { compareTexts } from "../cells/text.js";
import { forEach, isGapAt, TEXT_COST } from "../convert.js";
import type { TextColumn } from "../frame.js";
import { byCentrality } from "../prepare/gaps.js";
import type { Prepared } from "../prepare/prepare.js";
import { findSeries } from "../prepare/select.js";
import { namePlace } from "../recognize/coordinates.js";
import { PERIODS } from "../recognize/recognize.js";
import type { ClusterProfile, Trait } from "../types.js";
import { onCircle } from "./circles.js";
import { categoryTraits, type Group, rangeTraits } from "./traits.js";

/** Effects and words are judged on this many rows of each group, which gives a share to within 0.03; fewer past 64 groups. */
const GROUP_SAMPLE = 1024;
const TYPICAL_ROWS = 5;
const MOST_TRAITS = 12;
const MOST_WORDS = 8;
const LONGEST_NAME = 4;

/** Each group, and then the noise. Samples are taken in the prepared order. */
function* findGroups(job: Job, order: Int32Array, labels: ArrayLike<number>): Steps<Group[]> {
  let k = 0;
  for (let row = 0; row < order.length; row++) k = Math.max(k, labels[row] + 1);
  const sizes = new Int32Array(k + 1);
  for (let row = 0; row < order.length; row++) sizes[labels[row] < 0 ? k : labels[row]]++;
  const lists = Array.from(sizes, (size) => new Int32Array(size));
  const fill = (rows?: Int32Array): Iterable<void> => {
    sizes.fill(0);
    return inSlices(job, order.length, 0, (first, end) => {
      for (let place = first; place < end; place++) {
        const row = rows ? rows[place] : place;
        const group = labels[row] < 0 ? k : labels[row];
        lists[group][sizes[group]++] = row;
      }
    });
  };
  yield* fill(order);
  const groups = lists.map((rows) => ({
    rows,
    sample: spaced(rows, GROUP_SAMPLE / Math.min(Math.ceil((k + 1) / 64), 8)),
  }));
  // In rising order the rows are read from memory in turn.
  yield* fill();
  return groups;
}

/** Of the firmer half of a group's sample, the rows nearest to their mean. Rows with gaps come last. */
function findTypicalRows(
  { values, points, columns }: Prepared,
  sample: number[],
  strength?: ArrayLike<number>,
): number[] {
  const gapped = columns.filter(({ gaps, kind }) => gaps && (kind === "number" || kind === "vector"));
  const complete = sample.filter((row) => !gapped.some(({ data }) => isGapAt(data, row)));
  let rows = complete.length >= Math.min(TYPICAL_ROWS, sample.length / 2) ? complete : sample;
  if (strength) {
    const least = quantile(
      Float64Array.from(rows, (row) => strength[row]).sort(),
      rows.length < 2 * TYPICAL_ROWS ? 0 : 0.5,
    );
    rows = rows.filter((row) => strength[row] >= least);
  }
  const places = byCentrality(rows.map((row) => values.subarray(row * points.columns, (row + 1) * points.columns)));
  return places.slice(0, TYPICAL_ROWS).map((place) => rows[place]);
}

/** For each group, the words whose share of its rows most exceeds their share of the other rows, with that excess. */
function* findWords(job: Job, texts: TextColumn[], groups: Group[], rowCount: number): Steps<[string, number][][]> {
  const counts: Map<string, number>[] = [];
  const totals = new Map<string, number>();
  for (const { rows, sample } of groups) {
    const lists: string[][] = [];
    yield* forEach(job, sample.length, 16 * TEXT_COST, (place) =>
      lists.push(termsOf(texts.map(({ codes, dictionary }) => dictionary[codes[sample[place]]] ?? "").join(" "))),
    );
    const own = countTerms(lists);
    for (const [word, count] of own) totals.set(word, (totals.get(word) ?? 0) + (count * rows.length) / sample.length);
    counts.push(own);
    if (job.isPauseDue()) yield;
  }
  return groups.map(({ rows, sample }, group) =>
    [...counts[group]]
      .flatMap(([word, count]): [string, number][] => {
        const share = count / sample.length;
        const overall = (totals.get(word) as number) / rowCount;
        const rest = (overall * rowCount - share * rows.length) / (rowCount - rows.length);
        // Three standard errors, since many words are tried; a word that half of a small group has, and no other row, passes.
        const chance = 3 * Math.sqrt(overall * (1 - overall) * (1 / sample.length + 1 / (rowCount - rows.length)));
        return count > 1 && share > 2 * rest && share - rest >= Math.max(0.05, Math.min(chance, 0.5))
          ? [[word, share - rest]]
          : [];
      })
      .sort((first, second) => roundShare(second[1]) - roundShare(first[1]) || compareTexts(first[0], second[0]))
      .slice(0, MOST_WORDS),
  );
}

/** Sums over the groups follow their numbering, and so the order of the rows, in their last bits. */
const roundShare = (share: number): number => Math.round(share * 1e4) / 1e4;

/** Names of two phrases, or of more where two groups would share one. A number settles what is left. */
function nameGroups(phrases: string[][]): string[] {
  let names = phrases.map((own) => own.slice(0, 2).join(", "));
  for (let length = 3; ; length++) {
    const counts = countTerms([names]);
    const isTaken = (name: string): boolean => counts.get(name) !== 1;
    if (length > LONGEST_NAME) {
      return names.map((name, group) => (!name ? `group ${group}` : isTaken(name) ? `${name} (group ${group})` : name));
    }
    names = names.map((name, group) => (isTaken(name) ? phrases[group].slice(0, length).join(", ") : name));
  }
}

/** Describes each group of any labelling of prepared rows. A label of −1 is noise, which counts among the other rows. */
export function* profileClusters(
  job: Job,
  prepared: Prepared,
  labels: ArrayLike<number>,
  strength?: ArrayLike<number>,
  isRough = false,
): Steps<ClusterProfile[]> {
  const groups = yield* findGroups(job, prepared.order, labels);
  const traits = groups.map((): Trait[] => []);
  const texts: TextColumn[] = [];
  const scratch = new Float64Array(2 * prepared.order.length);
  // The places of an embedding or an image say nothing to a reader, but the answers to a survey do.
  const series = findSeries(prepared.columns);
  const isSurvey = [...series].every(({ note }) => note);
  for (const column of prepared.columns) {
    const { kind, data, treatment, role } = column;
    if (treatment === "ignore" || kind === "identifier" || kind === "constant" || data.type === "vector") continue;
    if (role === "output" || (series.has(column) && !isSurvey)) continue;
    if (data.type === "text" && kind === "text") texts.push(data);
    else {
      const isCategory = data.type === "text" || data.type === "boolean";
      const found = yield* isCategory
        ? categoryTraits(job, data, groups)
        : rangeTraits(job, data, groups, scratch, isRough);
      const period = PERIODS[kind];
      (period ? onCircle(found, column, period, groups) : found).forEach((trait, group) => {
        if (trait) traits[group].push({ ...trait, effect: roundShare(trait.effect) });
      });
    }
  }
  const words = texts.length ? yield* findWords(job, texts, groups, prepared.order.length) : [];

  // Many places share "medium latitude", so a group on the globe is named by where its most typical row is.
  const { metric, values, transform } = prepared;
  const isOnGlobe = metric === "geographic";
  const angles = prepared.columns.filter(
    ({ name, source }) => isOnGlobe && transform.features.some(({ column }) => column === (source?.column ?? name)),
  );
  const profiles: Omit<ClusterProfile, "name">[] = [];
  const phrases: string[][] = [];
  for (const [group, { rows, sample }] of groups.slice(0, -1).entries()) {
    const own = traits[group].sort((first, second) => second.effect - first.effect).slice(0, MOST_TRAITS);
    const telling = words[group] ?? [];
    const ranked = [
      // A minority's category would misname the group, and "medium" says less than "high" or "low".
      ...own
        .filter((trait) => trait.kind !== "category" || trait.share >= 0.5)
        .filter(({ column }) => !angles.some(({ name }) => name === column))
        .map(({ label, effect, direction }): [string, number] => [
          label,
          direction === "middle" ? 0.8 * effect : effect,
        ]),
      ...telling,
    ].sort((first, second) => second[1] - first[1]);
    phrases.push(ranked.filter(([, effect]) => effect >= ranked[0][1] / 3).map(([label]) => label));
    const typicalRows = findTypicalRows(prepared, sample, strength);
    const at = 2 * typicalRows[0];
    if (isOnGlobe && rows.length) phrases[group].unshift(namePlace(values[at], values[at + 1]));
    profiles.push({ size: rows.length, typicalRows, traits: own, words: telling.map(([word]) => word) });
    if (job.isPauseDue()) yield;
  }
  return nameGroups(phrases).map((name, group) => ({ name, ...profiles[group] }));
}

/** The names that {@link profileClusters} gives, without the cost of exact medians. */
export function* nameClusters(job: Job, prepared: Prepared, labels: ArrayLike<number>): Steps<string[]> {
  return (yield* profileClusters(job, prepared, labels, undefined, true)).map(({ name }) => name);
}
