import { invalid } from "../../core/input/invalid.js";
import { renumber } from "../../math/labels.js";
import { counted } from "../../runtime/phrases.js";
import type { Grid } from "../grids/cursor.js";
import { openGrid } from "../open.js";
import type { FileContent } from "../options.js";
import { ClassNumbers } from "./batches.js";
import { takeSample } from "./sample.js";

/** pandas and R write a column of row numbers before the labels, under an empty name. */
function hasIndex(grid: Grid): boolean {
  const [header, ...rows] = takeSample(grid, 0);
  return header?.filled === 2 && header.cells[0] === "" && rows.every(({ kinds }) => kinds[0] === "number");
}

/** The labels, if they all stand in the file's only line. */
function readLine(grid: Grid, count: number): Int32Array | undefined {
  const rows = takeSample(grid, 0);
  if (count < 2 || rows.length !== 1 || rows[0].filled !== count) return undefined;
  const cursor = grid.open();
  while (cursor.line < rows[0].line && cursor.next());
  const classes = new ClassNumbers();
  return classes.settle(Int32Array.from({ length: count }, (_, column) => classes.of(cursor, column)));
}

/**
 * Reads the true classes of `count` rows, one a line, as numbers or words, with or without a header. They come back
 * numbered in order of appearance, with -1 for one such as `NA`.
 */
export function readLabels(content: FileContent, count: number): Int32Array {
  const whole = openGrid(content, {});
  // Spaces are part of a name such as "Iris setosa".
  const grid =
    whole.format === "csv" && whole.dialect.separator.startsWith(" ") ? openGrid(content, { separator: "\t" }) : whole;
  const inOneLine = readLine(whole, count);
  if (inOneLine) return inOneLine;
  const column = hasIndex(grid) ? 1 : 0;
  const classes = new ClassNumbers();
  const found: number[] = [];
  let opensWithWord: boolean | undefined;
  for (const cursor = grid.open(); cursor.next(); ) {
    if (cursor.isBlank() || cursor.comment === "yes") continue;
    if (cursor.width > 1 && cursor.texts().some((text, other) => other > column && text.trim() !== "")) {
      throw invalid(`${cursor.place()} must hold one label; received ${cursor.width} cells`);
    }
    // Only a word can be a header, unless the cell over the row numbers is empty.
    opensWithWord ??= Number.isNaN(cursor.number(column)) || cursor.text(0) === "";
    found.push(classes.of(cursor, column));
  }
  const labels = classes.settle(Int32Array.from(found));
  if (labels.length === count) return labels;
  if (labels.length === count + 1 && column > 0 && opensWithWord) return renumber(labels.slice(1));
  if (labels.length === count + 1 && opensWithWord && labels.lastIndexOf(0) === 0) return renumber(labels.slice(1));
  throw invalid(`there must be one label for each of the ${counted(count, "row")}; received ${labels.length}`);
}
