// Names the groups on the map, each beside its marks and as fully as there is room for.

import { type Markup, markup } from "../../../../plot/markup.js";
import { shorten, widthOf } from "../../../../plot/text.js";
import { badge } from "../../symbols.js";
import type { Camera } from "./camera.js";
import type { Scene } from "./marks.js";

/** A name's centre and width. */
interface Box {
  left: number;
  top: number;
  width: number;
}

export interface Tag extends Box {
  content: Markup;
}

interface Anchor {
  group: number;
  x: number;
  y: number;
}

/** Density is judged in squares of this many pixels, and on at most this many of the points. */
const CELL = 40;
const MOST_COUNTED = 10_000;
/** The sizes of a name and of a bare number, in pixels, as the style sheet gives them. */
const [HEIGHT, LETTER, PADDING] = [21, 7.2, 28];
const [NUMBER_HEIGHT, DIGIT] = [13, 8.5];
const LONGEST = 36;
/** With more groups in view than this, names would hide the marks, and only numbers are shown. */
const MOST_NAMED = 12;
const MOST_NUMBERED = 120;
/** More rings would hide the marks. */
const MOST_CENTRES = 1000;
/** On a zoomed map a group is not named if it has less than this share of the mean number in view. */
const STRAY_SHARE = 0.25;
/** Marks are counted in squares of this many pixels, which are also the steps between the places that a name may take. */
const SPOT = 8;
/** A name lies within this many squares of where its group is densest, and this many from its nearest marks. */
const [REACH, BESIDE] = [36, 2];
/** The share of the marks beside a name that must be its own group's. */
const LEAST_OWN = 0.7;
/** So few marks, which are also less than one in so many of a group, are strays, and the last place for its name. */
const STRAYS = { count: 30, ratio: 30 };

const keyOf = (left: number, top: number, side: number): number =>
  4096 * Math.floor(top / side) + Math.floor(left / side);

/** Of the squares that a group has points in, the one with most in and round it. The largest group is first. */
function findAnchors({ left, top, shown, labels, only }: Scene): Anchor[] {
  const groups = new Map<number, { size: number; cells: Map<number, [count: number, x: number, y: number]> }>();
  const step = Math.ceil(shown.length / MOST_COUNTED);
  for (let at = 0; at < shown.length; at++) {
    const point = shown[at];
    const group = labels[point];
    if (group < 0 || (only ?? group) !== group) continue;
    const own = groups.get(group) ?? { size: 0, cells: new Map() };
    if (own.size++ === 0) groups.set(group, own);
    else if (at % step) continue;
    const key = keyOf(left[point], top[point], CELL);
    const [count, x, y] = own.cells.get(key) ?? [0, 0, 0];
    own.cells.set(key, [count + 1, x + left[point], y + top[point]]);
  }
  const around = [-1, 0, 1].flatMap((down) => [-1, 0, 1].map((right) => keyOf(right, down, 1)));
  // A few strays from a group that lies out of view would only crowd the names.
  const least = shown.length < labels.length && only === undefined ? (STRAY_SHARE * shown.length) / groups.size : 0;
  return [...groups]
    .filter(([, { size }]) => size >= least)
    .sort((first, second) => second[1].size - first[1].size)
    .slice(0, MOST_NUMBERED)
    .map(([group, { cells }]) => {
      const densityAt = (key: number): number =>
        around.reduce((sum, offset) => sum + (offset ? 1 : 2) * (cells.get(key + offset)?.[0] ?? 0), 0);
      const densest = [...cells.keys()].reduce((best, key) => (densityAt(key) > densityAt(best) ? key : best));
      const [count, x, y] = cells.get(densest) as number[];
      return { group, x: x / count, y: y / count };
    });
}

const overlap = (first: Box, second: Box, height: number): boolean =>
  Math.abs(first.top - second.top) < height && Math.abs(first.left - second.left) < (first.width + second.width) / 2;

/** Bare numbers, each on its group. One that would cover another is left for a closer zoom. */
function placeNumbers(anchors: Anchor[], placed: Tag[] = []): Tag[] {
  for (const { group, x, y } of anchors) {
    const box = [-0.7, 0.7, 0]
      .map((lines) => ({ left: x, top: y + lines * NUMBER_HEIGHT, width: DIGIT * (`${group}`.length + 0.5) }))
      .find((each) => !placed.some((taken) => overlap(each, taken, NUMBER_HEIGHT)));
    if (box) placed.push({ ...box, content: markup`<b data-tag="${group}">${group}</b>` });
  }
  return placed;
}

/** Makes a function that counts the marks under a box, or within `margin` squares of it, from a summed-area table. */
function counterOf(
  { left, top }: Scene,
  points: Int32Array,
  width: number,
  height: number,
): (box: Box, margin: number) => number {
  const [columns, rows] = [width, height].map((length) => Math.floor(length / SPOT) + 2);
  const sums = new Int32Array(columns * rows);
  for (const point of points)
    sums[(Math.floor(top[point] / SPOT) + 1) * columns + Math.floor(left[point] / SPOT) + 1]++;
  for (let at = columns + 1; at < sums.length; at++)
    if (at % columns) sums[at] += sums[at - 1] + sums[at - columns] - sums[at - columns - 1];
  const edges = (middle: number, length: number, margin: number, count: number): number[] => [
    Math.max(Math.floor((middle - length / 2) / SPOT) - margin, 0),
    Math.min(Math.ceil((middle + length / 2) / SPOT) + margin, count - 1),
  ];
  return (box, margin) => {
    const [first, last] = edges(box.left, box.width + SPOT / 2, margin, columns);
    const [upper, lower] = edges(box.top, HEIGHT + SPOT / 2, margin, rows).map((row) => row * columns);
    return sums[lower + last] - sums[lower + first] - sums[upper + last] + sums[upper + first];
  };
}

/** The squares round an anchor, the nearest first. A name is wide, so a step to the side counts half. */
function listOffsets(): [right: number, down: number][] {
  const steps = Array.from({ length: 2 * REACH + 1 }, (_, step) => SPOT * (step - REACH));
  return steps
    .flatMap((right) => steps.map((down): [number, number] => [right, down]))
    .sort((first, second) => Math.hypot(first[0] / 2, first[1]) - Math.hypot(second[0] / 2, second[1]));
}
const OFFSETS = listOffsets();

/** A name covers no mark. A group with no room for one beside it gets a shorter one, or only its number. */
export function placeTags(scene: Scene, names: string[], width: number, height: number): Tag[] {
  const anchors = findAnchors(scene);
  if (anchors.length > MOST_NAMED) return placeNumbers(anchors);
  const { labels, only } = scene;
  const marks = scene.shown.subarray(0, MOST_COUNTED).filter((point) => (only ?? labels[point]) === labels[point]);
  const countAll = counterOf(scene, marks, width, height);
  const letters = Math.min(LONGEST, Math.floor(width / LETTER / 2));
  const placed: Tag[] = [];
  const unplaced = anchors.filter(({ group, x, y }) => {
    const members = marks.filter((point) => labels[point] === group);
    const strays = Math.min(members.length / STRAYS.ratio, STRAYS.count);
    const countOwn = counterOf(scene, members, width, height);
    const suits = (box: Box, least: number): boolean =>
      Math.abs(box.left - width / 2) < (width - box.width) / 2 &&
      Math.abs(box.top - height / 2) < (height - HEIGHT) / 2 &&
      countAll(box, 0) === 0 &&
      countOwn(box, BESIDE) > Math.max(LEAST_OWN * countAll(box, BESIDE), least) &&
      !placed.some((taken) => overlap(box, taken, HEIGHT));
    const name = names[group] === `group ${group}` ? "" : (names[group] ?? "");
    const texts = [shorten(name, letters), shorten(name, letters / 2)];
    const attempts = [strays, 0].flatMap((least) => texts.map((text) => ({ text, least })));
    for (const { text, least } of [...attempts, { text: "", least: 0 }]) {
      const own = PADDING + LETTER * (`${group}`.length + (text ? widthOf(text) + 1 : 0));
      const boxAt = ([right, down]: number[]): Box => ({ left: x + right, top: y + down, width: own });
      const offset = OFFSETS.find((each) => suits(boxAt(each), least));
      if (!offset) continue;
      const content = markup`<span data-tag="${group}">${badge(group)}${text && markup` <bdi>${text}</bdi>`}</span>`;
      placed.push({ ...boxAt(offset), content });
      return false;
    }
    return true;
  });
  return placeNumbers(unplaced, placed);
}

/** Rings, with their numbers if they are few. */
export function placeCentres(centres: [x: number, y: number, group: number][], camera: Camera): Tag[] {
  const [x, y, left, top] = [0, 1, 0, 1].map((axis) => Float32Array.from(centres, (centre) => centre[axis]));
  camera.project(x, y, left, top);
  const shown = [...centres.keys()].filter((centre) => camera.shows(left[centre], top[centre]));
  return (shown.length > MOST_CENTRES ? [] : shown).map((centre) => {
    const group = centres[centre][2];
    const content = markup`<b class="centre" data-tag="${group}">${shown.length <= MOST_NUMBERED && group}</b>`;
    return { left: left[centre], top: top[centre], width: HEIGHT, content };
  });
}
