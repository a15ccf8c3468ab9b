// The report on a result: the page that `--report` writes, and its contents, which the playground shows too.

import { type Monitor, partOf, UNMONITORED } from "../../neighbors/monitor.js";
import { chooseDrawn, type Sample, takeSample } from "../../plot/map/sample.js";
import { type Job, runAsync, type Steps } from "../../runtime/job.js";
import { bandFinder } from "./bands.js";
import { carryCells } from "./carried.js";
import { rankColumns } from "./cells.js";
import { histogramsByLevel } from "./histograms.js";
import { describeLevels, type Level, measureSeparation, measureSilhouette } from "./levels.js";
import { pack } from "./packing.js";
import type { Payload } from "./payload.js";
import { withoutExamples } from "./privacy.js";
import { type CarriedRows, writeContents } from "./sections/contents.js";
import { writeDocument } from "./sections/document.js";
import type { LevelView } from "./sections/level-view.js";
import { readSubject, type Subject } from "./subject.js";
import type { ReportInput } from "./types.js";
import { drawViews } from "./views.js";

export type { ReportInput } from "./types.js";

export interface Report {
  /** The HTML inside the page's main element. */
  contents: string;
  /** In the order of the page's switch, with the numbers that the groups have there. */
  levels: Level[];
}

function* viewLevels(job: Job, subject: Subject, levels: Level[], sample: Sample): Steps<LevelView[]> {
  const ranked = rankColumns(subject, levels);
  const histograms = histogramsByLevel(subject.columns, levels);
  const findBands = bandFinder(job, subject, sample);
  const isTested = levels.some(({ verdict }) => verdict);
  const views: LevelView[] = [];
  for (const [index, level] of levels.entries()) {
    const bands = findBands(level);
    views.push({
      ...level,
      ...measureSeparation(sample, level),
      index,
      levels,
      bands,
      listed: bands?.order ?? level.listed,
      // Beside a tested verdict, a score that favours round groups would only confuse.
      silhouette: isTested ? undefined : yield* measureSilhouette(job, subject, sample, level),
      sourceRow: subject.sourceRow,
      ranked,
      histogramsOf: histograms[index],
    });
  }
  return views;
}

function* carryRows(
  job: Job,
  subject: Subject,
  levels: LevelView[],
  drawn: Int32Array,
  sample: Sample,
  report: Monitor,
): Steps<CarriedRows> {
  const views = yield* drawViews(job, subject, drawn, sample, partOf(report, 0, 0.5));
  report(0.65);
  const main = levels.findIndex(({ isMain }) => isMain);
  const { strength, ranked } = levels[main];
  const { columns, notes } = yield* carryCells(job, subject, ranked, drawn);
  report(0.8);
  const payload: Payload = {
    ...views[0].positions,
    otherView: views[1]?.positions,
    rows: Array.from(drawn, subject.sourceRow),
    levels: levels.map(({ labels, profiles }) => ({
      labels: Array.from(drawn, (row) => labels[row]),
      names: profiles.map(({ name }) => name),
    })),
    main,
    strength: strength && Array.from(drawn, (row) => Math.round(100 * strength[row]) / 100),
    columns,
  };
  return { count: drawn.length, hasCells: columns.length > 0, notes, views, payload: pack(payload) };
}

/** The input must not change until it is done. */
export function buildReport(input: ReportInput): Promise<Report> {
  const { result, threads, signal, isWithoutRows, onProgress = UNMONITORED } = input;
  return runAsync({ threads, signal }, function* (job) {
    const subject = yield* readSubject(job, input);
    // The shares of the time on 50,000 rows of 12 columns.
    onProgress(0.1);
    const described = yield* describeLevels(job, subject, result);
    onProgress(0.25);
    const levels = isWithoutRows ? described.map(withoutExamples) : described;
    const typical = levels.flatMap(({ listed, profiles }) => listed.flatMap((group) => profiles[group].typicalRows));
    const drawn = chooseDrawn(subject, result.labels, typical);
    const sample = yield* takeSample(job, subject, drawn, result.labels);
    onProgress(0.4);
    const views = yield* viewLevels(job, subject, levels, sample);
    const rows = isWithoutRows
      ? undefined
      : yield* carryRows(job, subject, views, drawn, sample, partOf(onProgress, 0.45, 1));
    return { contents: writeContents(input, { subject, levels: views, neighbors: sample.k, rows }), levels };
  });
}

/** One self-contained HTML page. */
export const renderReport = async (input: ReportInput): Promise<string> =>
  writeDocument(input.title, (await buildReport(input)).contents);
