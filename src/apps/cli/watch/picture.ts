// One step of a run, as lines of text that fit a window.
import { rangesFor, shareOf, type Tick, ticksAcross, ticksOf, widestLabel } from "../../../plot/axis.js";
import type { Still } from "../../../plot/film.js";
import { formatCount, shorten, widthOf } from "../../../plot/text.js";
import type { Layout } from "../../../plot/view.js";
import { neutralize } from "../terminal.js";
import { Braille, cellOf } from "./braille.js";
import { BOLD, DIM, type Ink } from "./ink.js";

export interface Window {
  columns: number;
  rows: number;
}

/** The lines that are not points: the caption, the axes' names, the axis, its labels, the legend and the notes. */
const OTHER_LINES = 7;
/** A smaller window gets only the caption and the points. */
const LEAST_FOR_AXES: Window = { columns: 36, rows: 14 };
/** Centroids carry their numbers while each has this many characters to itself. */
const ROOM_FOR_A_NUMBER = 30;

function drawPoints({ columns, rows }: Window, { positions, names }: Layout, still: Still | undefined) {
  // A character is about twice as high as it is wide.
  const [x, y] = rangesFor([positions], columns / (2 * rows), names.length > 1);
  const grid = new Braille(columns, rows);
  for (let at = 0; at < positions.length; at += 2) {
    grid.addDot(shareOf(x, positions[at]), 1 - shareOf(y, positions[at + 1]), still?.labels[at / 2] ?? -1);
  }
  still?.numbers.forEach((cluster, index) => {
    const text = columns * rows >= ROOM_FOR_A_NUMBER * still.numbers.length ? String(cluster) : "+";
    grid.addLabel(shareOf(x, still.centres[2 * index]), 1 - shareOf(y, still.centres[2 * index + 1]), text);
  });
  return { grid, x, y };
}

/** The axis with its marks, and the line of labels under it. */
function drawAxisAcross(ticks: Tick[], columns: number, indent: number): string[] {
  const marked = new Set(ticks.map(({ share }) => cellOf(share, columns)));
  const axis = Array.from({ length: columns }, (_, column) => (marked.has(column) ? "┬" : "─"));
  let labels = "";
  for (const { share, label } of ticks) {
    const start = indent + cellOf(share, columns) - (label.length >> 1);
    if (start > labels.length && start + label.length <= indent + columns) labels = labels.padEnd(start) + label;
  }
  return ["└".padStart(indent) + axis.join(""), labels];
}

function drawLegend(sizes: number[], columns: number, ink: Ink): string {
  let [line, used] = ["", 0];
  for (const [cluster, size] of sizes.entries()) {
    const entry = ` ${cluster}: ${formatCount(size)}`;
    const rest = `… ${formatCount(sizes.length - cluster)} more`;
    if (used + 1 + entry.length + (cluster < sizes.length - 1 ? 3 + rest.length : 0) > columns) {
      return line + ink.write(rest, DIM);
    }
    line += `${ink.write("●", ink.of(cluster))}${entry}${cluster < sizes.length - 1 ? "   " : ""}`;
    used += 4 + entry.length;
  }
  return line;
}

/** Before the first step there is no still, and the points are grey. `status` goes in the top right corner. */
export function drawPicture(
  window: Window,
  layout: Layout,
  still: Still | undefined,
  status: string,
  ink: Ink,
): string[] {
  const fitted = (text: string, room = window.columns): string => shorten(neutralize(text), room);
  const caption = fitted(still?.caption ?? "Starting…");
  const spare = window.columns - widthOf(caption);
  const heading =
    ink.write(caption, BOLD) + (status && status.length < spare ? ink.write(status.padStart(spare), DIM) : "");
  if (window.columns < LEAST_FOR_AXES.columns || window.rows < LEAST_FOR_AXES.rows) {
    const { grid } = drawPoints({ columns: window.columns, rows: Math.max(1, window.rows - 1) }, layout, still);
    return [heading, ...Array.from({ length: window.rows - 1 }, (_, row) => grid.line(row, ink))];
  }

  const [xName, yName] = layout.names;
  const rows = window.rows - OTHER_LINES;
  const ticksUp = (columns: number): Tick[] =>
    yName === undefined ? [] : ticksOf(rangesFor([layout.positions], columns / (2 * rows), true)[1], rows / 4);
  const indent = 2 + widestLabel(ticksUp(window.columns));
  const columns = window.columns - indent;
  const { grid, x } = drawPoints({ columns, rows }, layout, still);
  const fitting = ticksUp(columns).filter(({ label }) => label.length < indent);
  const labels = new Map(fitting.map(({ share, label }) => [cellOf(1 - share, rows), `${label}┤`]));
  const xTitle = `${fitted(xName, window.columns - 2)} →`;
  return [
    heading,
    yName === undefined ? "" : `↑ ${fitted(yName, window.columns - 2)}`,
    ...Array.from(
      { length: rows },
      (_, row) => ink.write((labels.get(row) ?? "│").padStart(indent), DIM) + grid.line(row, ink),
    ),
    ...drawAxisAcross(ticksAcross(x, columns), columns, indent).map((line) => ink.write(line, DIM)),
    " ".repeat(window.columns - widthOf(xTitle)) + xTitle,
    drawLegend(still?.sizes ?? [], window.columns, ink),
    ink.write(fitted(layout.notes.join(" ")), DIM),
  ];
}
