// Names the groups on the map, each near where it is densest, and as fully as there is room for.

import { type Markup, markup } from "../../../plot/markup.js";
import { shorten, widthOf } from "../../../plot/text.js";
import { badge } from "../symbols.js";
import type { Scene } from "./marks.js";

/** A name's centre and width. */
interface Box {
  left: number;
  top: number;
  width: number;
}

export interface MapName extends Box {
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
const [HEIGHT, LETTER, PADDING] = [21, 6.9, 26];
const [NUMBER_HEIGHT, DIGIT] = [13, 8.5];
const LONGEST = 36;
/** With more groups in view than this, names would hide the marks, and only numbers are shown. */
const MOST_NAMED = 12;
const MOST_NUMBERED = 120;
/** On a zoomed map a group is not named if it has less than this share of the mean number in view. */
const STRAY_SHARE = 0.25;
/** The places that are tried for a name, in lines from its anchor. */
const LINES = [0, -1, 1, -1.5, 1.5, -2, 2, -2.5, 2.5, -3, 3, -4, 4];
/** The squares, in pixels, in which it is noted whether a name would hide marks. */
const SPOT = 7;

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
function placeNumbers(anchors: Anchor[]): MapName[] {
  const placed: MapName[] = [];
  for (const { group, x, y } of anchors) {
    const box = [-0.7, 0.7, 0]
      .map((lines) => ({ left: x, top: y + lines * NUMBER_HEIGHT, width: DIGIT * (`${group}`.length + 0.5) }))
      .find((each) => !placed.some((taken) => overlap(each, taken, NUMBER_HEIGHT)));
    if (box) placed.push({ ...box, content: markup`<b>${group}</b>` });
  }
  return placed;
}

/** Gives the share of a box that has marks under it. */
function coverageOf({ left, top, shown, labels, only }: Scene): (box: Box) => number {
  const spots = new Set<number>();
  for (const point of shown.subarray(0, MOST_COUNTED)) {
    if ((only ?? labels[point]) === labels[point]) spots.add(keyOf(left[point], top[point], SPOT));
  }
  return (box) => {
    let [covered, total] = [0, 0];
    for (let x = box.left - box.width / 2; x < box.left + box.width / 2; x += SPOT) {
      for (let y = box.top - HEIGHT / 2; y <= box.top + HEIGHT / 2; y += SPOT, total++)
        covered += +spots.has(keyOf(x, y, SPOT));
    }
    return covered / total;
  };
}

/** Each group first gets room for its number, which then grows into its name where no other is in the way. */
export function placeNames(scene: Scene, names: string[], width: number, height: number): MapName[] {
  const anchors = findAnchors(scene);
  if (anchors.length > MOST_NAMED) return placeNumbers(anchors);
  const coverage = coverageOf(scene);
  const placed = new Map<number, MapName>();
  const place = (anchor: Anchor, name: string): boolean => {
    const { group, x, y } = anchor;
    const own = PADDING + LETTER * (`${group}`.length + (name ? widthOf(name) + 1 : 0));
    const left = Math.min(Math.max(x, own / 2), width - own / 2);
    const distance = ({ top }: Box, from: Anchor): number => Math.hypot(from.x - x, from.y - top);
    // To move by a line costs as much as to hide marks under a twenty-fifth of the name.
    const cost = (box: Box): number => coverage(box) + distance(box, anchor) / HEIGHT / 25;
    const [box] = LINES.map((lines) => ({ left, top: y + lines * HEIGHT, width: own }))
      .filter((each) => each.top > HEIGHT / 2 && each.top < height - HEIGHT / 2)
      .filter(
        (each) =>
          distance(each, anchor) < 1.1 * HEIGHT ||
          anchors.every((other) => distance(each, other) >= distance(each, anchor)),
      )
      .filter((each) => ![...placed].some(([other, taken]) => other !== group && overlap(each, taken, HEIGHT)))
      .sort((first, second) => cost(first) - cost(second));
    if (box)
      placed.set(group, {
        ...box,
        content: markup`<span>${badge(group)}${name && markup` <bdi>${name}</bdi>`}</span>`,
      });
    return !!box;
  };
  for (const anchor of anchors) place(anchor, "");
  const letters = Math.min(LONGEST, Math.floor(width / LETTER / 2.2));
  for (const anchor of anchors) {
    const name = names[anchor.group];
    if (name !== `group ${anchor.group}` && !place(anchor, shorten(name, letters)))
      place(anchor, shorten(name, letters / 2));
  }
  return [...placed.values()];
}
