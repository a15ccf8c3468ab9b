// The map: what is in view, and which row is shown.

import { Random } from "../../../math/random.js";
import { type Markup, markup } from "../../../plot/markup.js";
import { formatCount, shorten } from "../../../plot/text.js";
import type { Payload } from "../payload.js";
import { formatCell, ticksOn } from "../scale.js";
import { badge, NOISE_NAME } from "../symbols.js";
import { Camera } from "./camera.js";
import { Marks, type Scene } from "./marks.js";
import { placeNames } from "./names.js";

/** The width of a letter of a tick's label, in pixels. */
const LETTER = 7;
/** An embedding has no true proportions, so it may stretch this much to fill its place. */
const MOST_STRETCH = 1.4;
/** The gap between a mark and the box that shows its row. */
const TIP_GAP = 14;

export const element = (selector: string): HTMLElement => document.querySelector(selector) as HTMLElement;

/** The only way in which the page writes tags, so whatever came from a file has been escaped. */
function fill(selector: string, content: Markup | Markup[]): HTMLElement {
  return Object.assign(element(selector), { innerHTML: markup`${content}`.text });
}

/** The points in a fixed random order, so that no group always lies on top. */
function shuffled(count: number): Int32Array {
  const order = new Int32Array(count);
  const random = new Random(0);
  for (let point = 0; point < count; point++) {
    const place = random.below(point + 1);
    order[point] = order[place];
    order[place] = point;
  }
  return order;
}

export class RowMap {
  readonly plot = element("#plot");
  readonly camera: Camera;
  /** The point whose row is shown. */
  current: number | undefined;
  private readonly marks = new Marks(element("canvas") as HTMLCanvasElement);
  private readonly order: Int32Array;
  private readonly scene: Scene;
  private level: number;
  private isDue = false;

  constructor(private readonly payload: Payload) {
    const count = payload.rows.length;
    this.camera = new Camera(payload.aspect, payload.axes.length ? 1 : MOST_STRETCH);
    this.level = payload.main;
    this.order = shuffled(count);
    const [left, top] = [new Float32Array(count), new Float32Array(count)];
    this.scene = { left, top, shown: this.order, labels: payload.levels[this.level].labels, only: undefined };
    element("#map").classList.add(`axes${payload.axes.length}`);
  }

  groupOf(point: number): number {
    return this.scene.labels[point];
  }

  show(level: number, only: number | undefined): void {
    this.level = level;
    Object.assign(this.scene, { labels: this.payload.levels[level].labels, only });
    this.redraw();
  }

  /** Draws at the next frame, however often it is asked. */
  redraw(): void {
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
  }

  draw(leastDensity = 1): void {
    this.isDue = false;
    const { camera, scene, payload } = this;
    const { clientWidth: width, clientHeight: height } = this.plot;
    Object.assign(camera, { width, height });
    camera.project(payload.x, payload.y, scene.left, scene.top);
    scene.shown = this.findShown();
    this.marks.paint(width, height, scene, leastDensity);
    const names = placeNames(scene, payload.levels[this.level].names, width, height);
    const { children } = fill(
      "#names",
      names.map(({ content }) => content),
    );
    for (const [at, { left, top }] of names.entries()) this.put(children[at] as HTMLElement, left, top);
    this.drawAxes();
    this.plot.classList.toggle("zoomed", camera.zoom > 1);
    this.inspect(this.current);
  }

  /** The point in view that costs least, by its offset from a place. Infinity rules one out. */
  find(left: number, top: number, cost: (right: number, down: number) => number): number | undefined {
    const { shown, left: lefts, top: tops } = this.scene;
    let best: number | undefined;
    let least = Infinity;
    for (let at = 0; at < shown.length; at++) {
      const own = cost(lefts[shown[at]] - left, tops[shown[at]] - top);
      if (own >= least) continue;
      best = shown[at];
      least = own;
    }
    return best;
  }

  placeOf(point: number): [left: number, top: number] {
    return [this.scene.left[point], this.scene.top[point]];
  }

  /** Shows a point's row beside it, or nothing. */
  inspect(point: number | undefined): void {
    this.current = point;
    const [tip, ring] = [element("#tip"), element("#ring")];
    const isShown = point !== undefined && this.camera.shows(...this.placeOf(point));
    tip.hidden = ring.hidden = !isShown;
    if (!isShown) return;
    fill("#tip", this.describe(point));
    const [left, top] = this.placeOf(point);
    this.put(ring, left, top);
    const x = this.plot.offsetLeft + left;
    const beside = left > this.camera.width / 2 ? x - TIP_GAP - tip.offsetWidth : x + TIP_GAP;
    tip.style.setProperty("--left", `${Math.max(beside, 0)}px`);
    const y = Math.min(top - tip.offsetHeight / 2, this.camera.height - tip.offsetHeight);
    tip.style.setProperty("--top", `${Math.max(y, 0)}px`);
  }

  private findShown(): Int32Array {
    const {
      order,
      camera,
      scene: { left, top },
    } = this;
    const shown = new Int32Array(order.length);
    let count = 0;
    for (let at = 0; at < order.length; at++)
      if (camera.shows(left[order[at]], top[order[at]])) shown[count++] = order[at];
    return shown.subarray(0, count);
  }

  /** In shares of the plot, so that it keeps its place if the page is scaled for paper. */
  private put({ style }: HTMLElement, left: number, top: number): void {
    style.left = `${(100 * left) / this.camera.width}%`;
    style.top = `${(100 * top) / this.camera.height}%`;
  }

  private describe(point: number): Markup {
    const { rows, levels, columns, strength, main } = this.payload;
    const group = this.groupOf(point);
    const cells = columns.map(
      ({ name, values: { [point]: value } }) =>
        markup`<dt>${shorten(name, 40)}</dt><dd>${typeof value === "number" ? formatCell(value) : (value ?? "–")}</dd>`,
    );
    const firmness = strength && this.level === main && group >= 0 && ` · strength ${strength[point].toFixed(2)}`;
    return markup`<p>${badge(group)} <bdi>${levels[this.level].names[group] ?? NOISE_NAME}</bdi></p>
      <p class="fine">Row ${formatCount(rows[point] + 1)}${firmness}</p><dl>${cells}</dl>`;
  }

  private drawAxes(): void {
    const { camera } = this;
    const axes = this.payload.axes.map((axis, isUpright) => {
      const [low, high] = axis.range;
      const [from, to] = camera.visible()[isUpright].map((share) => low + share * (high - low));
      const ticks = ticksOn({ ...axis, range: [from, to] }, (isUpright ? camera.height : camera.width) / LETTER);
      const name = `${shorten(axis.name, 40)}${axis.knee ? " (log scale)" : ""}`;
      if (!isUpright) {
        return markup`${ticks.map(({ share, label }) => markup`<line x1="${100 * share}%" x2="${100 * share}%" y2="100%"/><text x="${100 * share}%" y="100%" dy="15">${label}</text>`)}
          <text class="name" x="50%" y="100%" dy="33">${name}</text>`;
      }
      return markup`${ticks.map(({ share, label }) => markup`<svg y="${100 - 100 * share}%"><line x2="100%"/><text transform="rotate(-90)" y="-7">${label}</text></svg>`)}
        <svg y="50%"><text class="name" transform="rotate(-90)" y="-25">${name}</text></svg>`;
    });
    fill("#axes", axes);
  }
}
