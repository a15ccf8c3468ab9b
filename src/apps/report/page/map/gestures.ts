// The mouse, touch and the keyboard on the map. The wheel and one finger scroll the page until the map is zoomed.

import { numberAt, one } from "../dom.js";
import type { Place, RowMap } from "./map.js";

/** How near a mark must be to be meant, and how far a press may stray and still be a click, in pixels. */
const REACH = { mouse: 14, touch: 28 };
const SLIP = 5;
const ZOOM_STEP = 2;
/** The wheel's travel, in pixels, that doubles the zoom. */
const WHEEL_DOUBLING = 120;
/** An arrow key with Shift passes over the marks within this many pixels. */
const LEAP = 40;
const ARROWS: Record<string, Place> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** A group was chosen, by one of its points or by its tag, or nothing was. */
type Choose = (group: number | undefined, point?: number) => void;

function followPointers(map: RowMap, choose: Choose): void {
  const { plot } = map;
  const pressed = new Map<number, Place>();
  let travel = 0;
  let pressedTag: number | undefined;
  const placeOf = ({ clientX, clientY }: MouseEvent): Place => {
    const { left, top } = plot.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const pointUnder = (event: PointerEvent): number | undefined => {
    const reach = event.pointerType === "mouse" ? REACH.mouse : REACH.touch;
    return map.find(placeOf(event), (right, down) => {
      const squared = right * right + down * down;
      return squared <= reach * reach ? squared : Infinity;
    });
  };
  plot.onpointerdown = (event) => {
    if (event.button) return;
    travel = pressed.size ? Infinity : 0;
    pressedTag = numberAt(event, "tag");
    pressed.set(event.pointerId, placeOf(event));
    plot.setPointerCapture(event.pointerId);
  };
  plot.onpointermove = (event) => {
    const before = pressed.get(event.pointerId);
    if (!before) return map.pointAt(pointUnder(event));
    const now = placeOf(event);
    pressed.set(event.pointerId, now);
    const other = [...pressed.values()].find((place) => place !== now);
    const distance = (from: Place, to: Place): number => Math.hypot(to[0] - from[0], to[1] - from[1]);
    travel += distance(before, now);
    if (other) map.zoomBy(distance(other, now) / distance(other, before) || 1, other);
    else map.camera.pan(now[0] - before[0], now[1] - before[1]);
    map.redraw();
  };
  plot.onpointerup = (event) => {
    if (!pressed.delete(event.pointerId) || travel > SLIP) return;
    const point = pressedTag === undefined ? pointUnder(event) : undefined;
    choose(point === undefined ? pressedTag : map.groupOf(point), point);
  };
  plot.onpointercancel = ({ pointerId }) => pressed.delete(pointerId);
  plot.onpointerleave = plot.onblur = () => map.pointAt(undefined);
  plot.ondblclick = (event) => map.zoomBy(event.shiftKey ? 1 / ZOOM_STEP : ZOOM_STEP, placeOf(event));
  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    map.zoomBy(2 ** Math.min(Math.max(-event.deltaY / WHEEL_DOUBLING, -1), 1), placeOf(event));
  };
  plot.addEventListener("wheel", onWheel, { passive: false });
}

/** Moves to the nearest mark in a direction, and keeps it away from the edge. */
function step(map: RowMap, [across, downwards]: Place, least: number): void {
  const { camera } = map;
  const current = map.currentInView();
  const middle: Place = [camera.width / 2, camera.height / 2];
  const next = map.find(current === undefined ? middle : map.placeOf(current), (right, down) => {
    if (current === undefined) return Math.hypot(right, down);
    const ahead = right * across + down * downwards;
    return ahead > least ? ahead + 2 * Math.abs(right * downwards + down * across) : Infinity;
  });
  map.pointed = next ?? current;
  const offsets =
    next === undefined
      ? [across * middle[0], downwards * middle[1]]
      : map.placeOf(next).map((place, axis) => place - middle[axis]);
  const [right, down] = offsets.map((offset, axis) => (Math.abs(offset) > 0.8 * middle[axis] ? -offset / 2 : 0));
  camera.pan(right, down);
  map.redraw();
}

/** `release` is called when the row's box is closed. */
export function followGestures(map: RowMap, choose: Choose, release: () => void): void {
  followPointers(map, choose);
  const factors: Record<string, number> = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP, "0": 0 };
  map.plot.onkeydown = (event) => {
    const { key } = event;
    const current = map.currentInView();
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in ARROWS) step(map, ARROWS[key], event.shiftKey ? LEAP : 0);
    else if (key in factors) map.zoomBy(factors[key]);
    else if (key === "Enter" && current !== undefined) choose(map.groupOf(current), current);
    else if (key === "Escape") {
      map.pointAt(undefined);
      choose(undefined);
    } else return;
    event.preventDefault();
  };
  one(map.root, ".zoom").onclick = (event) => map.zoomBy(numberAt(event, "zoom") ?? 1);
  one(map.root, ".close").onclick = release;
}
