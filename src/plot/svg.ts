// Lays a figure out as one picture: the points on the left, the small charts and the legend on the right.

import type { Figure } from "./figure.js";
import { CHART_STYLE, type Chart } from "./frame.js";
import { LEGEND_TITLE, legendOf } from "./legend.js";
import { Markup, markup } from "./markup.js";
import { colorOf } from "./palette.js";
import { scatterChart } from "./scatter.js";
import { formatCount, formatShare, LETTER, shorten } from "./text.js";

const WIDTH = 1000;
const MARGIN = 28;
const HEADER_HEIGHT = 88;
const SCATTER = { width: 628, height: 520 };
const TREND = { width: 288, height: 200 };
const GAP = 20;
const NOTE_HEIGHT = 18;

interface Block {
  height: number;
  content: Markup;
}

const move = (x: number, y: number, content: Markup): Markup =>
  markup`<g transform="translate(${x} ${y})">${content}</g>\n`;

const inBox = ({ frame, content }: Chart): Block => ({
  height: frame.top + frame.height + frame.bottom,
  content: move(frame.left, frame.top, content),
});

function drawLegend(sizes: number[]): Block {
  const { entries, hasBars, rest } = legendOf(sizes);
  const numberEnd = 17 + LETTER * String(sizes.length - 1).length;
  const sizeWidth = LETTER * Math.max(...entries.map(({ size }) => formatCount(size).length));
  const columns = hasBars ? 1 : Math.max(1, Math.floor((TREND.width + 14) / (numberEnd + sizeWidth + 26)));
  const rows = Math.ceil(entries.length / columns);
  const rowHeight = hasBars ? 23 : 18;
  const sizeEnd = hasBars ? TREND.width - 60 : numberEnd + 8 + sizeWidth;
  const columnStep = columns > 1 ? (TREND.width - 12 - sizeEnd) / (columns - 1) : 0;
  const items = entries.map(({ cluster, size, share, shareOfLargest }, index) => {
    const length = Math.max(1.5, shareOfLargest * (sizeEnd - sizeWidth - numberEnd - 20));
    const bar = markup`<rect x="${numberEnd + 10}" y="-8" width="${length}" height="8" rx="2" fill="${colorOf(cluster)}"/>
      <text x="${TREND.width - 12}">${formatShare(share)}</text>`;
    const item = markup`<circle cx="5" cy="-4" r="5" fill="${colorOf(cluster)}"/>
      <text class="strong" x="${numberEnd}">${cluster}</text><text x="${sizeEnd}">${formatCount(size)}</text>
      ${hasBars && bar}`;
    return move(Math.floor(index / rows) * columnStep, 40 + (index % rows) * rowHeight, item);
  });
  const end = 40 + rows * rowHeight;
  return {
    height: rest ? end + 4 : end - rowHeight + 4,
    content: markup`<text class="strong" y="14">${LEGEND_TITLE}</text>
      <g class="legend" text-anchor="end">${items}</g>${rest && markup`<text y="${end}">${rest}</text>`}`,
  };
}

export function toSvg({ title, summary, scatter, trends }: Figure): string {
  let sideEnd = HEADER_HEIGHT - GAP;
  const side = [...trends.map((draw) => inBox(draw(TREND))), drawLegend(scatter.sizes)].map(({ height, content }) => {
    sideEnd += GAP + height;
    return move(WIDTH - MARGIN - TREND.width, sideEnd - height, content);
  });
  const chart = scatterChart({ ...SCATTER, height: Math.max(SCATTER.height, sideEnd - HEADER_HEIGHT) }, scatter);
  const points = inBox(chart);
  const notesTop = HEADER_HEIGHT + points.height;
  const notes = scatter.notes.map(
    (note, line) => markup`<text x="${MARGIN}" y="${notesTop + NOTE_HEIGHT * (line + 1)}">${note}</text>\n`,
  );
  const height = notesTop + NOTE_HEIGHT * notes.length + MARGIN - 6;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}">
    <title>${title}</title>
    <desc>${summary}. ${chart.description}.</desc>
    <style>${new Markup(CHART_STYLE)}.chart .title { font-size: 20px } .chart .summary { font-size: 13px }</style>
    <rect class="paper" width="${WIDTH}" height="${height}" rx="8"/>
    <text class="strong title" x="${MARGIN}" y="44">${shorten(title, 76)}</text>
    <text class="summary" x="${MARGIN}" y="66">${summary}</text>
    ${move(MARGIN, HEADER_HEIGHT, points.content)}${side}${notes}</svg>\n`.text;
}
