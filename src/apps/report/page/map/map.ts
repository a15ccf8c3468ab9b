// The map of the report and of the playground: what is in view, and which row is shown.

import { Random } from "../../../../math/random.js";
import type { Positions } from "../../../../plot/map/types.js";
import type { Markup } from "../../../../plot/markup.js";
import { UNGROUPED } from "../../symbols.js";
import { fill, one } from "../dom.js";
import { drawAxis } from "./axes.js";
import { Camera } from "./camera.js";
import { Marks, type Scene } from "./marks.js";
import { placeCentres, placeTags } from "./tags.js";

export type Place = [left: number, top: number];

/** What a page shows on its map. */
export interface Showing {
  positions: Positions;
  /** Each point's group. Without them the marks are grey. */
  labels?: ArrayLike<number> | undefined;
  names?: string[];
  /** Centres to mark in place of names: the x and y of each, as of a point, and its group. */
  centres?: [x: number, y: number, group: number][] | undefined;
  /** The group that is singled out. */
  only?: number | undefined;
  /** The point whose row is shown while the pointer is on no other. */
  pinned?: number | undefined;
}

/** An embedding has no true proportions, so it may stretch this much to fill its place. */
const MOST_STRETCH = 1.4;
/** The space between a mark and the box that shows its row. */
const TIP_SPACE = 14;
/** Pixels of the map for each CSS pixel on paper. */
const PRINT_DENSITY = 2;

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
  readonly plot: HTMLElement;
  camera = new Camera(0, 1);
  /** The point under the pointer, or the one that the keys have reached. */
  pointed: number | undefined;
  private readonly marks: Marks;
  private readonly order: Int32Array;
  private readonly scene: Scene;
  private readonly ungrouped: Int32Array;
  private readonly paper = matchMedia("print");
  private readonly dark = matchMedia("screen and (prefers-color-scheme: dark)");
  private readonly observer = new ResizeObserver(() => this.draw());
  private coordinates: Float32Array[] = [];
  private isDue = false;
  private described = "";

  /** `root` holds the map's elements. `describe` gives a point's row, unless that is not known yet. */
  constructor(
    readonly root: HTMLElement,
    private showing: Showing,
    private readonly describe: (point: number) => Markup | undefined,
  ) {
    const count = showing.positions.x.length;
    this.plot = one(root, ".plot");
    this.marks = new Marks(one(root, "canvas"));
    this.order = shuffled(count);
    this.ungrouped = new Int32Array(count).fill(UNGROUPED);
    const [left, top] = [new Float32Array(count), new Float32Array(count)];
    this.scene = { left, top, shown: this.order, labels: this.ungrouped, only: undefined };
    this.layOut();
    this.paper.onchange = this.dark.onchange = () => this.draw();
    this.observer.observe(this.plot);
  }

  close(): void {
    this.observer.disconnect();
    this.paper.onchange = this.dark.onchange = null;
  }

  show(showing: Showing): void {
    const before = this.showing;
    this.showing = showing;
    if (showing.positions !== before.positions) this.layOut();
    if (showing.pinned !== before.pinned) this.pointed = undefined;
    this.redraw();
  }

  groupOf(point: number): number {
    return (this.showing.labels ?? this.ungrouped)[point];
  }

  placeOf(point: number): Place {
    return [this.scene.left[point], this.scene.top[point]];
  }

  /** Zooms out if the pinned row, or most of the group that is singled out, is out of view. */
  reveal(): void {
    const { only, pinned } = this.showing;
    const wanted =
      pinned === undefined ? this.order.filter((point) => this.groupOf(point) === only) : Int32Array.of(pinned);
    if (2 * wanted.filter((point) => this.camera.shows(...this.placeOf(point))).length < wanted.length) this.zoomBy(0);
  }

  /** Zooms about a place, or else about the row that is shown or the mark nearest the middle. Some mark stays in view. */
  zoomBy(factor: number, place?: Place): void {
    const { camera, showing } = this;
    const middle: Place = [camera.width / 2, camera.height / 2];
    const nearestTo = (target: Place): number | undefined =>
      this.find(target, Math.hypot, showing.only) ?? this.find(target, Math.hypot);
    const kept = this.currentInView() ?? nearestTo(place ?? middle);
    camera.zoomBy(factor, ...(place ?? (kept === undefined ? middle : this.placeOf(kept))));
    this.project(camera);
    if (kept !== undefined && this.scene.shown.length === 0) {
      const [left, top] = this.placeOf(kept);
      camera.pan(middle[0] - left, middle[1] - top);
    }
    this.redraw();
  }

  /** Draws at the next frame, however often it is asked. */
  redraw(): void {
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
  }

  /** The point in view, of any group or of one, that costs least by its offset from a place. Infinity rules one out. */
  find([left, top]: Place, cost: (right: number, down: number) => number, group?: number): number | undefined {
    const { shown, left: lefts, top: tops } = this.scene;
    let best: number | undefined;
    let least = Infinity;
    for (let at = 0; at < shown.length; at++) {
      const point = shown[at];
      const own = cost(lefts[point] - left, tops[point] - top);
      if (own >= least || (group !== undefined && this.groupOf(point) !== group)) continue;
      best = point;
      least = own;
    }
    return best;
  }

  /** The point whose row is shown, if it is in view. */
  currentInView(): number | undefined {
    const point = this.pointed ?? this.showing.pinned;
    return point !== undefined && this.camera.shows(...this.placeOf(point)) ? point : undefined;
  }

  /** Shows a point's row beside it, or else the pinned one's. */
  pointAt(pointed: number | undefined): void {
    this.pointed = pointed;
    const [tip, ring] = [one(this.root, ".tip"), one(this.root, ".ring")];
    const point = this.currentInView();
    // A row with no place on this map is still shown.
    const described = point ?? this.showing.pinned;
    const content = described === undefined ? undefined : this.describe(described);
    ring.hidden = point === undefined;
    tip.hidden = !content;
    if (point !== undefined) this.put(ring, ...this.placeOf(point));
    if (!content) return;
    // Filling it again would lose its scrolling, and make a screen reader say it again.
    if (content.text !== this.described) fill(one(tip, "div"), content);
    this.described = content.text;
    tip.classList.toggle("pinned", described === this.showing.pinned);
    const [left, top] = point === undefined ? [0, 0] : this.placeOf(point);
    const x = this.plot.offsetLeft + left;
    const beside = left > this.camera.width / 2 ? x - TIP_SPACE - tip.offsetWidth : x + TIP_SPACE;
    tip.style.setProperty("--left", `${Math.max(beside, 0)}px`);
    const y = Math.min(top - tip.offsetHeight / 2, this.camera.height - tip.offsetHeight);
    tip.style.setProperty("--top", `${Math.max(y, 0)}px`);
  }

  private layOut(): void {
    const { x, y, axes } = this.showing.positions;
    this.camera = this.wholeView();
    // JSON has null for a place that is missing.
    this.coordinates = [x, y].map((values) => Float32Array.from(values, (value) => value ?? NaN));
    one(this.root, ".frame").dataset.axes = `${axes.length}`;
  }

  private wholeView(): Camera {
    const { aspect, axes } = this.showing.positions;
    return new Camera(aspect, axes.length ? 1 : MOST_STRETCH);
  }

  private project(camera: Camera): void {
    const { order, scene, plot } = this;
    const { left, top } = scene;
    Object.assign(camera, { width: plot.clientWidth, height: plot.clientHeight });
    camera.project(this.coordinates[0], this.coordinates[1], left, top);
    const shown = new Int32Array(order.length);
    let count = 0;
    for (let at = 0; at < order.length; at++)
      if (camera.shows(left[order[at]], top[order[at]])) shown[count++] = order[at];
    scene.shown = shown.subarray(0, count);
  }

  /** Paper gets the whole map with all groups, whatever the screen shows. */
  private draw(): void {
    this.isDue = false;
    if (!this.plot.clientWidth) return;
    const { scene, showing, root } = this;
    const isPaper = this.paper.matches;
    const camera = isPaper ? this.wholeView() : this.camera;
    this.project(camera);
    const { width, height } = camera;
    Object.assign(scene, { labels: showing.labels ?? this.ungrouped, only: isPaper ? undefined : showing.only });
    this.marks.paint(width, height, scene, isPaper ? PRINT_DENSITY : 1, this.dark.matches);
    const tags = showing.centres
      ? placeCentres(showing.centres, camera)
      : placeTags(scene, showing.names ?? [], width, height);
    const layer = one(root, ".tags");
    fill(
      layer,
      tags.map(({ content }) => content),
    );
    for (const [at, { left, top }] of tags.entries()) this.put(layer.children[at] as HTMLElement, left, top, camera);
    const axes = showing.positions.axes.map((axis, up) =>
      drawAxis(axis, camera.visible()[up], up ? height : width, !!up),
    );
    fill(one(root, ".axes"), axes);
    this.plot.classList.toggle("zoomed", camera.zoom > 1);
    this.pointAt(this.pointed);
  }

  /** In shares of the plot, so that it keeps its place if the page is scaled for paper. */
  private put({ style }: HTMLElement, left: number, top: number, { width, height } = this.camera): void {
    style.left = `${(100 * left) / width}%`;
    style.top = `${(100 * top) / height}%`;
  }
}
