// A group is known by a colour, a shape and a number, so that no reader depends on colour.

import { type Markup, markup } from "../../plot/markup.js";
import { paint } from "./colors.js";

/** Paths of about the area of a circle of radius 4. Seven, so that colour and shape repeat together only after 420. */
const SHAPES = [
  "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z",
  "M0-5.4L5.2 4H-5.2z",
  "M-3.6-3.6h7.2v7.2h-7.2z",
  "M-1.6-5h3.2v3.4H5v3.2H1.6V5h-3.2V1.6H-5v-3.2h3.4z",
  "M0-5.2L5 0 0 5.2-5 0z",
  "M0 5.4L5.2-4H-5.2z",
  "M0-5.8L1.8-2 5.8-1.5 2.9 1.3 3.6 5.4 0 3.4-3.6 5.4-2.9 1.3-5.8-1.5-1.8-2z",
];
const CROSS = "M0-1l3-3 1 1-3 3 3 3-1 1-3-3-3 3-1-1 3-3-3-3 1-1z";

/** The label of a row that has not been grouped yet. */
export const UNGROUPED = -2;

/** A path within 6 of the origin. */
export const shapeOf = (group: number): string => (group === -1 ? CROSS : SHAPES[Math.max(group, 0) % SHAPES.length]);

export const NOISE_NAME = "in no group";

/** A group's symbol and number. */
export const badge = (group: number): Markup =>
  markup`<span class="badge"><svg viewBox="-6 -6 12 12" aria-hidden="true"><path d="${shapeOf(group)}" ${paint(group, "fill")}/></svg>${group < 0 ? "−1" : group}</span>`;
