import { type Markup, markup } from "../../../plot/markup.js";

/** A browser needs a download's address for a moment after the click. */
const DOWNLOAD_MILLISECONDS = 60_000;

export const one = <Kind = HTMLElement>(root: ParentNode, selector: string): Kind =>
  root.querySelector(selector) as Kind;

export const all = <Kind = HTMLElement>(root: ParentNode, selector: string): Kind[] =>
  Array.from(root.querySelectorAll(selector)) as Kind[];

/** The only way in which a page writes tags, so whatever came from a file has been escaped. */
export function fill(element: Element, content: Markup | Markup[]): void {
  element.innerHTML = markup`${content}`.text;
}

/** A data attribute of the element that an event is on, or of one round it. */
export const dataAt = ({ target }: Event, name: string): string | undefined =>
  (target as Element).closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? undefined;

export function numberAt(event: Event, name: string): number | undefined {
  const value = dataAt(event, name);
  return value ? Number(value) : undefined;
}

export function saveFile(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/** Saves the file that `write` gives. The button is busy until then, and further clicks do nothing. */
export async function saveFromButton(button: Element, write: () => Promise<File | undefined>): Promise<void> {
  if (button.ariaBusy) return;
  button.ariaBusy = "true";
  const file = await write().finally(() => button.removeAttribute("aria-busy"));
  if (file) saveFile(file);
}
