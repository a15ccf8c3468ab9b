// The two text formats whose first lines declare what follows: counted points, and points with k.

import { invalid } from "../../core/input/invalid.js";
import { commonest } from "../../math/statistics.js";
import { tidy } from "../../tables/cells/text.js";
import { DelimitedCursor, isSpacing } from "../grids/delimited.js";
import { type GridOptions, openDelimited, type TextGrid } from "../open.js";
import { fixedLayout, type Layout } from "./layout.js";
import { takeSample } from "./sample.js";

export interface Declaration {
  format: "counted" | "points-with-k";
  /** The points alone. */
  grid: TextGrid;
  layout: Layout;
  count?: number;
  k?: number | "auto";
  /** Whether the same lines would also make a table without a header. */
  doubtful: boolean;
}

const WHOLE = String.raw`\+?(\d{1,15})(?:\.0*)?`;
const COUNTS = new RegExp(`^${WHOLE}(\\s+|\\s*[,;]\\s*)${WHOLE}$`);
const LONE_COUNT = new RegExp(`^${WHOLE}$`);

/** The first lines that say something, without quotes. One is `padded` if it had trailing separators. */
export function firstLines(grid: TextGrid, count: number): { line: number; text: string; padded: boolean }[] {
  const lines = [];
  for (const cursor = new DelimitedCursor(grid.dialect); lines.length < count && cursor.next(); ) {
    // A lone "#" may be the character that asks for k to be chosen.
    const isComment = cursor.comment !== "no" && (lines.length !== 1 || cursor.contentEnd > cursor.recordStart + 1);
    if (cursor.line <= grid.dialect.skipRows || isComment || cursor.isBlank()) continue;
    const text = tidy(cursor.written().slice(0, 200)).replaceAll('"', "");
    lines.push({ line: cursor.line, text: text.replace(/(?<=.)[\s,;]+$/, ""), padded: cursor.width > 1 });
  }
  return lines;
}

export const loneCount = (text = ""): number | undefined => (LONE_COUNT.test(text) ? Number(text) : undefined);

/** What the first lines would declare. `line` is the last of them. */
interface Heading extends Pick<Declaration, "format" | "count" | "k"> {
  line: number;
  width: number;
  /** Whether the first line has a separator or a decimal point, as a table would. */
  punctuated?: boolean;
}

function readHeading(grid: TextGrid): Heading | undefined {
  const [first, second] = firstLines(grid, 2);
  const [, count, gap, columns] = COUNTS.exec(first?.text ?? "") ?? [];
  if (count) {
    const punctuated = gap.trim() !== "" || first.text.includes(".");
    return { format: "counted", line: first.line, count: Number(count), width: Number(columns), punctuated };
  }
  const width = loneCount(first?.text);
  if (!width || !second) return undefined;
  // A lone cell that is no k is given as 0, to be refused if the points below show that it was meant as one.
  const k = /^(\D|auto)$/u.test(second.text) ? "auto" : (loneCount(second.text) ?? (second.padded ? undefined : 0));
  if (k === undefined) return undefined;
  return { format: "points-with-k", line: second.line, width, k, punctuated: first.padded };
}

/** Whether the first lines declare anything, given the width of the rows below them: 0 if there are none. */
function weigh({ format, width, count, k, punctuated }: Heading, found: number): "yes" | "maybe" | "no" {
  if (format === "counted") {
    if (found === 2 || found === 0) return (width === 2 || found === 0) && count !== 0 && !punctuated ? "maybe" : "no";
    return found === width || (found > 2 && !punctuated) ? "yes" : "no";
  }
  if (found > 1) return !punctuated && k !== 0 ? "yes" : found === width ? "maybe" : "no";
  if (k === "auto") return found === 0 || width === 1 ? "yes" : "no";
  return found === 1 && width === 1 && k !== 0 ? "maybe" : "no";
}

/** Reads the declaration, if the file has one or `inputFormat` says that it must. */
export function findDeclaration(whole: TextGrid, options: GridOptions): Declaration | undefined {
  const heading = readHeading(whole);
  if (options.inputFormat && heading?.format !== options.inputFormat) {
    throw invalid(
      options.inputFormat === "counted"
        ? "counted points must begin with a line of two whole numbers: how many points, and how many dimensions"
        : "points with k must begin with a line for the number of dimensions, and a line for k or a ?",
    );
  }
  if (!heading) return undefined;
  const { format, line, width, count, k } = heading;
  const grid = openDelimited({ ...whole.dialect, skipRows: line }, options, whole.warnings);
  const rows = takeSample(grid, line).filter(({ comment }) => comment === "no");
  const found = commonest(rows.map(({ filled }) => filled));
  const verdict = options.inputFormat ? "yes" : weigh(heading, found);
  if (verdict === "no") return undefined;
  // If some rows fit, the others are reported by their lines when they are read.
  if (rows.length > 0 && rows.every(({ filled }) => filled !== width)) {
    throw invalid(`the file declares ${width} dimensions, but from ${rows[0].place} its points have ${found}`);
  }
  const layout = { ...fixedLayout(line + 1, width), spaced: isSpacing(grid.dialect.separator) };
  return { format, grid, layout, count, k, doubtful: verdict === "maybe" };
}
