// The mouse, touch and the keyboard on the map. The wheel and one finger scroll the page until the map is zoomed.

import { element, type RowMap } from "./map.js";

type Place = [left: number, top: number];

/** How near a mark must be to be meant, and how far a press may stray and still be a click, in pixels. */
const REACH = { mouse: 14, touch: 28 };
const SLIP = 5;
const ZOOM_STEP = 2;
/** The wheel's travel, in pixels, that doubles the zoom. */
const WHEEL_DOUBLING = 120;
/** An arrow key with Shift passes over the marks within this many pixels. */
const LEAP = 40;
const ARROWS: Record<string, Place> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

type Choose = (group: number | undefined) => void;

function zoom(map: RowMap, factor: number, place?: Place): void {
  map.camera.zoomBy(factor, ...(place ?? []));
  map.redraw();
}

function followPointers(map: RowMap, choose: Choose): void {
  const { plot, camera } = map;
  const pressed = new Map<number, Place>();
  let travel = 0;
  const placeOf = ({ clientX, clientY }: MouseEvent): Place => {
    const { left, top } = plot.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const inspectAt = (event: PointerEvent): void => {
    const reach = event.pointerType === "mouse" ? REACH.mouse : REACH.touch;
    map.inspect(
      map.find(...placeOf(event), (right, down) => {
        const squared = right * right + down * down;
        return squared <= reach * reach ? squared : Infinity;
      }),
    );
  };
  plot.onpointerdown = (event) => {
    if (event.button) return;
    travel = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, placeOf(event));
    plot.setPointerCapture(event.pointerId);
  };
  plot.onpointermove = (event) => {
    const before = pressed.get(event.pointerId);
    if (!before) return inspectAt(event);
    const now = placeOf(event);
    pressed.set(event.pointerId, now);
    const other = [...pressed.values()].find((place) => place !== now);
    const distance = (from: Place, to: Place): number => Math.hypot(to[0] - from[0], to[1] - from[1]);
    travel += distance(before, now);
    if (other) camera.zoomBy(distance(other, now) / distance(other, before) || 1, ...other);
    else camera.pan(now[0] - before[0], now[1] - before[1]);
    map.redraw();
  };
  plot.onpointerup = (event) => {
    if (!pressed.delete(event.pointerId) || travel > SLIP) return;
    inspectAt(event);
    choose(map.current === undefined ? undefined : map.groupOf(map.current));
  };
  plot.onpointercancel = ({ pointerId }) => pressed.delete(pointerId);
  plot.onpointerleave = ({ pointerType }) => pointerType === "mouse" && map.inspect(undefined);
  plot.ondblclick = (event) => zoom(map, event.shiftKey ? 1 / ZOOM_STEP : ZOOM_STEP, placeOf(event));
  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(map, 2 ** Math.min(Math.max(-event.deltaY / WHEEL_DOUBLING, -1), 1), placeOf(event));
  };
  plot.addEventListener("wheel", onWheel, { passive: false });
}

/** Moves to the nearest mark in a direction, and keeps it away from the edge. */
function step(map: RowMap, [across, downwards]: Place, least: number): void {
  const { camera, current } = map;
  const middle: Place = [camera.width / 2, camera.height / 2];
  const isFirst = current === undefined || !camera.shows(...map.placeOf(current));
  const next = map.find(...(isFirst ? middle : map.placeOf(current)), (right, down) => {
    if (isFirst) return Math.hypot(right, down);
    const ahead = right * across + down * downwards;
    return ahead > least ? ahead + 2 * Math.abs(right * downwards + down * across) : Infinity;
  });
  map.current = next ?? current;
  const offsets =
    next === undefined
      ? [across * middle[0], downwards * middle[1]]
      : map.placeOf(next).map((place, axis) => place - middle[axis]);
  const [right, down] = offsets.map((offset, axis) => (Math.abs(offset) > 0.8 * middle[axis] ? -offset / 2 : 0));
  camera.pan(right, down);
  map.redraw();
}

export function followGestures(map: RowMap, choose: Choose): void {
  followPointers(map, choose);
  const factors: Record<string, number> = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP, "0": 0 };
  map.plot.onkeydown = (event) => {
    const { key } = event;
    const { current } = map;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in ARROWS) step(map, ARROWS[key], event.shiftKey ? LEAP : 0);
    else if (key in factors) zoom(map, factors[key], current === undefined ? undefined : map.placeOf(current));
    else if (key === "Enter" && current !== undefined) choose(map.groupOf(current));
    else return;
    event.preventDefault();
  };
  element("#zoom-in").onclick = () => zoom(map, ZOOM_STEP);
  element("#zoom-out").onclick = () => zoom(map, 1 / ZOOM_STEP);
  element("#zoom-reset").onclick = () => zoom(map, 0);
}
