// The page's script: it draws the map, and ties the list, the profiles and the switch of levels to it.

import type { Payload } from "../payload.js";
import { followGestures } from "./gestures.js";
import { element, RowMap } from "./map.js";

/** Pixels of the map for each CSS pixel on paper. */
const PRINT_DENSITY = 2;

function readPayload(): Promise<Payload> {
  const text = atob(element("#payload").textContent);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const all = (selector: string): HTMLElement[] => Array.from(document.querySelectorAll<HTMLElement>(selector));

/** The number in a data attribute of the element that an event is on, or of one round it. */
function numberAt({ target }: Event, name: string): number | undefined {
  const value = (target as Element).closest(`[data-${name}]`)?.getAttribute(`data-${name}`);
  return value ? Number(value) : undefined;
}

/** Puts a copy of a card's summary under the group's entry in the list, so that it is seen beside the map. */
function unfold(entry: HTMLElement, card: HTMLElement | null, group: number): void {
  if (card) {
    const summary = (card.querySelector(".summary") as Element).cloneNode(true) as Element;
    const link = Object.assign(document.createElement("a"), { href: "#map", textContent: "Full profile" });
    link.dataset.profile = `${group}`;
    summary.append(link);
    entry.after(summary);
  }
  // `scrollIntoView` would move the page as well.
  const list = element("aside");
  const item = (entry.parentElement as Element).getBoundingClientRect();
  const { top, bottom } = list.getBoundingClientRect();
  list.scrollTop += Math.min(item.top - top, Math.max(item.bottom - bottom, 0));
}

function start(payload: Payload): void {
  document.body.classList.add("ready");
  const map = new RowMap(payload);
  let level = payload.main;
  let selected: number | undefined;
  const cardOf = (group: number): HTMLElement | null => element(`[data-level="${level}"] [data-card="${group}"]`);

  const select = (group: number | undefined): void => {
    selected = group;
    for (const summary of all("aside .summary")) summary.remove();
    for (const entry of all("[aria-pressed=true]")) entry.ariaPressed = "false";
    const entry = element(`[data-level="${level}"] [data-group="${group}"]`);
    if (entry && group !== undefined) {
      entry.ariaPressed = "true";
      unfold(entry, cardOf(group), group);
    }
    map.show(level, group);
  };
  followGestures(map, select);

  document.addEventListener("change", ({ target }) => {
    level = Number((target as HTMLInputElement).value);
    for (const part of all("[data-level]")) part.hidden = part.dataset.level !== `${level}`;
    select(undefined);
  });
  document.addEventListener("click", (event) => {
    const [group, shown, row, profile] = ["group", "show", "row", "profile"].map((name) => numberAt(event, name));
    if (group !== undefined) select(group === selected ? undefined : group);
    if (profile !== undefined) {
      event.preventDefault();
      cardOf(profile)?.focus({ preventScroll: true });
      cardOf(profile)?.scrollIntoView();
    }
    if (shown === undefined && row === undefined) return;
    event.preventDefault();
    map.camera.zoomBy(0);
    map.current = row === undefined ? undefined : payload.rows.indexOf(row);
    select(map.current === undefined ? shown : map.groupOf(map.current));
    map.plot.focus({ preventScroll: true });
    element("#map").scrollIntoView();
  });
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    map.inspect(undefined);
    select(undefined);
  });
  const list = element("aside");
  list.onpointerover = (event) =>
    event.pointerType === "mouse" && map.show(level, numberAt(event, "group") ?? selected);
  list.onpointerleave = () => map.show(level, selected);

  const paper = matchMedia("print");
  const draw = (): void => map.draw(paper.matches ? PRINT_DENSITY : 1);
  paper.onchange = draw;
  new ResizeObserver(draw).observe(map.plot);
  draw();
}

readPayload().then(start);
