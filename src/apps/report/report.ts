// The page that `--report` writes.

import { gzipSync, strFromU8, strToU8 } from "fflate";
import { drawMap } from "../../plot/map/map.js";
import { chooseDrawn, takeSample } from "../../plot/map/sample.js";
import { formatCount, shorten } from "../../plot/text.js";
import { runAsync } from "../../runtime/job.js";
import { collectCells, rankColumns } from "./cells.js";
import { histogramsByLevel } from "./histograms.js";
import { describeLevels, measureSeparation, measureSilhouette } from "./levels.js";
import type { Payload } from "./payload.js";
import { writeDocument } from "./sections/document.js";
import { LONGEST_NAME } from "./sections/groups.js";
import type { LevelView } from "./sections/profiles.js";
import { readSubject } from "./subject.js";
import type { ReportInput } from "./types.js";

export type { ReportInput } from "./types.js";

/** Higher levels take twice the time to save a twentieth. With no date in it, the same input gives the same bytes. */
const GZIP = { level: 3, mtime: 0 } as const;

const pack = (payload: Payload): string => btoa(strFromU8(gzipSync(strToU8(JSON.stringify(payload)), GZIP), true));

/** One self-contained HTML page on a result. The input must not change until it is done. */
export function renderReport(input: ReportInput): Promise<string> {
  const { result, threads, signal } = input;
  return runAsync({ threads, signal }, function* (job) {
    const subject = yield* readSubject(job, input);
    const levels = yield* describeLevels(job, subject, result);
    const main = levels.findIndex(({ isMain }) => isMain);
    const typical = levels.flatMap(({ listed, profiles }) => listed.flatMap((group) => profiles[group].typicalRows));
    const drawn = chooseDrawn(subject, result.labels, typical);
    const sample = yield* takeSample(job, subject, drawn, result.labels);
    const { positions, notes } = yield* drawMap(job, subject, drawn, sample);
    if (drawn.length < subject.order.length) {
      notes.unshift(
        `A sample of ${formatCount(drawn.length)} of the ${formatCount(subject.order.length)} rows is drawn; sizes and profiles count them all.`,
      );
    }

    const ranked = rankColumns(subject, levels);
    const views: LevelView[] = [];
    const histograms = histogramsByLevel(subject.columns, levels);
    for (const [index, level] of levels.entries()) {
      // Beside a tested verdict, a score that favours round groups would only confuse.
      const silhouette = result.structure ? undefined : yield* measureSilhouette(job, subject, sample, level);
      views.push({
        ...level,
        ...measureSeparation(sample, level),
        silhouette,
        main: levels[main],
        sourceRow: subject.sourceRow,
        ranked,
        histogramsOf: histograms[index],
      });
    }
    const { strength } = result;
    const columns = yield* collectCells(job, subject, ranked, drawn);
    if (columns.length < ranked.length) notes.push(`A row shows ${columns.length} of its columns.`);
    const payload = pack({
      ...positions,
      rows: Array.from(drawn, subject.sourceRow),
      levels: levels.map(({ labels, profiles }) => ({
        labels: Array.from(drawn, (row) => labels[row]),
        names: profiles.map(({ name }) => shorten(name, LONGEST_NAME)),
      })),
      main,
      ...(strength && { strength: Array.from(drawn, (row) => Math.round(100 * strength[row]) / 100) }),
      columns,
    });
    return writeDocument(input, { subject, levels: views, neighbors: sample.k, mapNotes: notes, payload });
  });
}
