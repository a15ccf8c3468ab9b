// The grid, ticks and titles around a chart, and the look that all charts share.
import { type Range, shareOf, type Tick, ticksAcross, ticksOf, widestLabel } from "./axis.js";
import { type Markup, markup } from "./markup.js";
import { LETTER, shorten } from "./text.js";

const TICK_SPACING = 9 * LETTER;

export const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif';

/** Plain rules and no variables, since programs that import SVG know little CSS. They show the light colours. */
export const CHART_STYLE = `
.chart text { font-family: ${FONT}; font-size: 12px; fill: #59626e; font-variant-numeric: tabular-nums }
.chart .strong { fill: #1b2129; font-weight: 600 }
.chart .paper { fill: #ffffff }
.chart .rim { stroke: #1b2129 }
.chart .grid { stroke: #e6e9ed; shape-rendering: crispEdges }
.chart .trend { fill: none; stroke: #0072b2; stroke-width: 2; stroke-linecap: round }
.chart .stop { fill: #0072b2 }
.chart .choice { stroke: #d55e00; stroke-width: 2.5 }
.chart .centroids text { font-size: 10px }
@media (prefers-color-scheme: dark) {
  .chart text { fill: #9aa4b1 }
  .chart .strong { fill: #e9edf2 }
  .chart .paper { fill: #14181e }
  .chart .rim { stroke: #e9edf2 }
  .chart .grid { stroke: #272d36 }
  .chart .trend { stroke: #56b4e9 }
  .chart .stop { fill: #56b4e9 }
  .chart .choice { stroke: #e69f00 }
}
`;

/** The room for a whole chart, in pixels. A fluid one is placed in percentages, so that a page may stretch it. */
export interface Size {
  width: number;
  height: number;
  fluid?: boolean;
}

export interface Axes {
  names: [x: string, y?: string];
  /** Gives the ranges for an area that is `aspect` times as wide as it is high. */
  ranges(aspect: number): [x: Range, y: Range];
  /** Ticks for the room of so many letters, where x is not a plain measure. */
  ticksAcross?(range: Range, letters: number): Tick[];
}

/** A chart's inner area, whose top left corner is the origin of all that is drawn. */
export class Frame {
  readonly top = 28;
  readonly bottom = 44;
  readonly right = 12;
  readonly left: number;
  readonly width: number;
  readonly height: number;
  readonly ranges: [x: Range, y: Range];
  private readonly yTicks: Tick[];

  constructor(
    private readonly size: Size,
    private readonly axes: Axes,
  ) {
    this.height = size.height - this.top - this.bottom;
    const ticksUp = (range: Range): Tick[] =>
      axes.names[1] === undefined ? [] : ticksOf(range, Math.max(3, this.height / TICK_SPACING));
    // The labels set the width, which sets the ranges, which set the labels. One round of that is near enough.
    const [, roughRange] = axes.ranges(size.width / this.height);
    this.left = 12 + LETTER * widestLabel(ticksUp(roughRange));
    this.width = size.width - this.left - this.right;
    this.ranges = axes.ranges(this.width / this.height);
    this.yTicks = ticksUp(this.ranges[1]);
  }

  x(value: number): string {
    return this.along(shareOf(this.ranges[0], value), this.width);
  }

  y(value: number): string {
    return this.along(1 - shareOf(this.ranges[1], value), this.height);
  }

  /** The grid, the ticks' labels and the axes' names. */
  draw(): Markup {
    const [xName, yName] = this.axes.names;
    const [right, bottom] = [this.along(1, this.width), this.along(1, this.height)];
    // A fluid chart's labels must stay apart on a phone too.
    const letters = (this.size.fluid ? Math.min(this.width, 280) : this.width) / LETTER;
    const xTicks = (this.axes.ticksAcross ?? ticksAcross)(this.ranges[0], letters).map(({ share, label }) => {
      const x = this.along(share, this.width);
      const overhangs = (1 - share) * this.width + this.right < (label.length * LETTER) / 2;
      return markup`<line class="grid" x1="${x}" x2="${x}" y2="${bottom}"/>
        ${!overhangs && markup`<text x="${x}" y="${bottom}" dy="17" text-anchor="middle">${label}</text>`}`;
    });
    const yTicks = this.yTicks.map(({ share, label }) => {
      const y = this.along(1 - share, this.height);
      return markup`<line class="grid" x2="${right}" y1="${y}" y2="${y}"/>
        <text x="-7" y="${y}" dy="4" text-anchor="end">${label}</text>`;
    });
    const fitted = (name: string): string => shorten(name, this.width / LETTER);
    return markup`<g class="x-axis">${xTicks}
      <text class="strong" x="${right}" y="${bottom}" dy="38" text-anchor="end">${fitted(xName)} →</text></g>
      <g class="y-axis">${yTicks}
      ${yName !== undefined && markup`<text class="strong" x="${-this.left}" y="-14">↑ ${fitted(yName)}</text>`}</g>`;
  }

  private along(share: number, pixels: number): string {
    return this.size.fluid ? `${Math.round(1e4 * share) / 100}%` : String(Math.round(10 * share * pixels) / 10);
  }
}

/** A frame and all that is in it. */
export interface Chart {
  frame: Frame;
  /** What it shows, for those who cannot see it. */
  description: string;
  content: Markup;
}
