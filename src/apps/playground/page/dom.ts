import type { Frame } from "../../../plot/frame.js";
import { type Markup, markup } from "../../../plot/markup.js";

export const byId = <Kind = HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

/** One of the elements of a panel. */
export const partOf = <Kind = HTMLElement>(root: Element, name: string): Kind =>
  root.querySelector(`[data-part="${name}"]`) as Kind;

/** The only way in which the page writes tags, so whatever came from a file has been escaped. */
export function fill(element: Element, content: Markup | Markup[]): void {
  element.innerHTML = markup`${content}`.text;
}

/** Moves a chart's content to where its inner area begins. */
export const inFrame = ({ left, top }: Frame, content: Markup): Markup =>
  markup`<g transform="translate(${left} ${top})">${content}</g>`;
