// The cells that a report carries, to be shown, searched and downloaded: as they came, if the file has room for that.

import { spaced } from "../../math/sampling.js";
import { sum } from "../../math/statistics.js";
import { formatCount, shorten } from "../../plot/text.js";
import type { Job, Steps } from "../../runtime/job.js";
import { forEach, TEXT_COST } from "../../tables/convert.js";
import { findSeries } from "../../tables/prepare/select.js";
import type { Column } from "../../tables/recognize/recognize.js";
import { isShowable } from "./cells.js";
import { pack } from "./packing.js";
import type { Cells, CellValue } from "./payload.js";
import { formatTime } from "./scale.js";
import type { Subject } from "./subject.js";

/** For the packed cells. With the map and the text, a report on 50,000 rows then stays under 5 MB. */
const MOST_BYTES = 3_400_000;
/** Packing this many rows of a column tells its size to a few percent, and errs upwards. */
const WEIGHED_ROWS = 2000;
/** A longer run of numbered columns is an embedding or an image, which nobody reads. */
const LONGEST_SERIES = 100;
/** What is kept of a cell where room is short. */
const ABRIDGED = { digits: 6, letters: 200 };

function cellAsWritten({ written, data, source }: Column, row: number, isAbridged: boolean): CellValue {
  const cells = source ? data : written;
  if (cells.type === "text") {
    const text = cells.dictionary[cells.codes[row]] ?? null;
    return text && isAbridged ? shorten(text, ABRIDGED.letters) : text;
  }
  const value = cells.values[row];
  if (Number.isNaN(value)) return null;
  if (cells.type === "boolean") return value ? "true" : "false";
  if (cells.type === "date") return formatTime(value, 0);
  if (!Number.isFinite(value)) return `${value}`;
  // The whole part stays, as in 1234567.89.
  const digits = Math.max(ABRIDGED.digits, Math.ceil(Math.log10(Math.abs(value))) + 2);
  return isAbridged && digits < 15 ? Number(value.toPrecision(digits)) : value;
}

export interface Carried {
  columns: Cells[];
  /** What is missing of the rows, in whole sentences. */
  notes: string[];
}

/** The cells of some rows, in the table's order of columns. The last of the `ranked` ones are the first to be left out. */
export function* carryCells(job: Job, { columns }: Subject, ranked: Column[], rows: Int32Array): Steps<Carried> {
  const offered = columns.filter(isShowable);
  const series = findSeries(columns);
  const wanted = [...new Set([...ranked, ...(series.size > LONGEST_SERIES ? [] : offered)])];
  const some = spaced(rows, WEIGHED_ROWS);
  const weigh = (isAbridged: boolean): number[] =>
    wanted.map(
      (column) =>
        (pack(Array.from(some, (row) => cellAsWritten(column, row, isAbridged))).length * rows.length) / some.length,
    );
  const exact = weigh(false);
  const sizes = sum(exact) > MOST_BYTES ? weigh(true) : exact;
  const isAbridged = sum(sizes) < sum(exact);
  let room = MOST_BYTES;
  const kept = wanted.filter((_, place) => {
    const fits = sizes[place] <= room;
    if (fits) room -= sizes[place];
    return fits;
  });

  const cells: Cells[] = [];
  for (const column of offered.filter((each) => kept.includes(each))) {
    const values: CellValue[] = [];
    yield* forEach(job, rows.length, TEXT_COST, (point) => values.push(cellAsWritten(column, rows[point], isAbridged)));
    cells.push({ name: column.name, values, rank: kept.indexOf(column) });
  }
  const notes = [
    kept.length < offered.length &&
      `Its rows have ${formatCount(kept.length)} of the ${formatCount(offered.length)} columns.`,
    isAbridged &&
      `To keep it small, long numbers are rounded to ${ABRIDGED.digits} digits and texts are cut to ${ABRIDGED.letters} letters.`,
  ];
  return { columns: cells, notes: notes.filter((note) => note !== false) };
}
