// A payoff graph: a line with n, then a line "i j a" for each edge.

import { invalid } from "../../core/input/invalid.js";
import { commonest } from "../../math/statistics.js";
import { describe } from "../../runtime/errors.js";
import { say, setting } from "../../runtime/message.js";
import { counted } from "../../runtime/phrases.js";
import { tidy } from "../../tables/cells/text.js";
import type { Cursor } from "../grids/cursor.js";
import { tooLarge } from "../limits.js";
import { type GridOptions, openDelimited, type TextGrid } from "../open.js";
import { firstLines, loneCount } from "../tables/declared.js";
import { runFirstPass } from "../tables/first-pass.js";
import { fixedLayout, nextDataRow } from "../tables/layout.js";
import { type SampleRow, takeSample } from "../tables/sample.js";
import { describeFault, inferNotation, readValue } from "../tables/values.js";

/** The pairs that are allowed, and their values. */
export interface Edges {
  shape: [number, number];
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

const FIELDS = ["bidder", "item", "payoff"];
const MOST_BIDDERS = 50_000_000;

function readEnd(cursor: Cursor, column: number, size: number): number {
  const value = cursor.number(column);
  if (Number.isInteger(value) && value >= 0 && value < size) return value;
  const rule = `a whole number from 0 to ${size - 1}`;
  const place = `${cursor.place()}, column ${column + 1} (the ${FIELDS[column]})`;
  const cause =
    value === size
      ? ". Bidders and items are counted from 0"
      : say`. If the lines below the first are a matrix, add ${setting("skipRows", 1)}`;
  throw invalid(say`${place} must be ${rule}; received ${describe(tidy(cursor.text(column)))}${cause}`);
}

/** Files list their edges in order, as a rule, and then need no sorting to show that none repeats. */
function checkRepeats({ shape, rows, columns }: Edges, lines: Int32Array): void {
  const keys = Float64Array.from(rows, (row, edge) => row * shape[1] + columns[edge]);
  if (keys.every((key, edge) => edge === 0 || key > keys[edge - 1])) return;
  const repeated = keys.toSorted().find((key, at, sorted) => key === sorted[at + 1]);
  if (repeated === undefined) return;
  const first = keys.indexOf(repeated);
  const second = keys.indexOf(repeated, first + 1);
  const edge = `the edge from bidder ${rows[first]} to item ${columns[first]}`;
  throw invalid(`line ${lines[second]} repeats ${edge} of line ${lines[first]}`);
}

/**
 * A matrix too may begin with a lone whole number: if it has one column, or if the rest of its first row is forbidden,
 * which leaves that line `padded` with separators.
 */
function isMatrix(rows: SampleRow[], size: number, padded: boolean): boolean {
  if (commonest(rows.map(({ filled }) => filled)) === 1) return true;
  const isEdge = ({ cells, filled }: SampleRow): boolean =>
    filled === FIELDS.length && cells.slice(0, 2).every((text) => /^\d+$/.test(text) && Number(text) < size);
  return padded && (rows.length + 1 === FIELDS.length || !rows.every(isEdge));
}

/** @internal Reads a graph, if the text is one or `inputFormat` says that it must be. */
export function readGraph(whole: TextGrid, options: GridOptions): Edges | undefined {
  const [heading] = firstLines(whole, 1);
  const size = loneCount(heading?.text);
  if (size === undefined) {
    if (options.inputFormat) throw invalid("a payoff graph must begin with a line that holds the number of bidders");
    return undefined;
  }
  const grid = openDelimited({ ...whole.dialect, skipRows: heading.line }, options, whole.warnings);
  const sample = takeSample(grid, heading.line).filter(({ comment }) => comment === "no");
  if (!options.inputFormat && isMatrix(sample, size, heading.padded)) return undefined;
  if (size > MOST_BIDDERS) {
    throw tooLarge(`line ${heading.line}: ${size} bidders are past the limit of ${MOST_BIDDERS}`);
  }
  const layout = fixedLayout(heading.line + 1, FIELDS.length);
  const { rowCount: count, statistics, endLine, warnings } = runFirstPass(grid, layout, true);
  whole.warnings.push(...warnings);
  const hints = { decimal: options.decimal, separator: grid.dialect.separator };
  const notation = statistics[2] && inferNotation(statistics[2], "column 3", { hints, warnings: whole.warnings });

  const [rows, columns, lines] = [0, 1, 2].map(() => new Int32Array(count));
  const edges: Edges = { shape: [size, size], rows, columns, values: new Float64Array(count) };
  layout.endLine = endLine;
  for (let edge = 0, cursor = grid.open(); edge < count && nextDataRow(cursor, layout); edge++) {
    if (cursor.width < 3 || (cursor.width > 3 && cursor.texts().slice(3).some(tidy))) {
      throw invalid(
        `${cursor.place()} must hold a bidder, an item and a payoff; received ${counted(cursor.width, "value")}`,
      );
    }
    rows[edge] = readEnd(cursor, 0, size);
    columns[edge] = readEnd(cursor, 1, size);
    lines[edge] = cursor.line;
    edges.values[edge] = readValue(cursor, 2, notation);
    if (!Number.isFinite(edges.values[edge])) {
      throw invalid(say`${cursor.place()}, column 3 (the payoff) ${describeFault(cursor, 2, notation)}`);
    }
  }
  checkRepeats(edges, lines);
  return edges;
}
