// Columns that form a curve, such as the hours of a day, and the shape that each group gives it.

import { spaced } from "../../math/sampling.js";
import { mean } from "../../math/statistics.js";
import { anyOf } from "../cells/text.js";
import type { ScalarColumn } from "../frame.js";
import { widthRatio } from "../prepare/scaling.js";
import type { Column } from "../recognize/recognize.js";
import type { Group } from "./groups.js";

/** Fewer columns are read sooner one by one. */
const FEWEST_POINTS = 8;
/** More than the days of a year are likelier the pixels of an image, unless their names say otherwise. */
const MOST_POINTS = 400;
const JUDGED_ROWS = 128;
/** Von Neumann's ratio is 1 for values in no order, and under this for a smooth curve. */
const SMOOTH = 0.3;
/** The points of a curve share a unit, though some may vary this many times as much as most. */
const LIKE_WIDTHS = 10;
/** A curve is flat if it varies under this share of the most varied one. A second peak stands this share of its curve's range high. */
const NOTABLE = 0.25;

const MONTH = /\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\b/g;
const TIMES = anyOf(/.*#:#.*|#[-/]#.*|#? ?(am|pm|h)|.*@.*/, /(.*[ _.])?(h|hr|hour|t|day|wk|week|month|year)[ _.]?#/);

const valuesOf = ({ data }: Column): Float64Array => (data as ScalarColumn).values;

function isSmooth(columns: Column[], order: Int32Array): boolean {
  let [steps, squares] = [0, 0];
  for (const row of spaced(order, JUDGED_ROWS)) {
    const curve = columns.map((column) => valuesOf(column)[row]).filter(Number.isFinite);
    const level = mean(curve);
    curve.forEach((value, place) => {
      if (place > 0) steps += (value - curve[place - 1]) * (value - curve[place - 1]);
      squares += (value - level) * (value - level);
    });
  }
  return steps < 2 * SMOOTH * squares;
}

/** Each list is of number columns whose names differ only in a number or a month. */
export function findCurves(columns: Column[], order: Int32Array): Column[][] {
  const series = new Map<string, Column[]>();
  for (const column of columns) {
    const stem = column.name
      .toLowerCase()
      .replaceAll("_", " ")
      .replace(MONTH, "@")
      .replace(/\d+/g, "#")
      .replace(/[ap]m$/, "am");
    if (column.kind === "number" && !series.get(stem)?.push(column)) series.set(stem, [column]);
  }
  return [...series].flatMap(([stem, points]) => {
    if (points.length < FEWEST_POINTS || widthRatio(points.map(({ sorted }) => sorted)) > LIKE_WIDTHS) return [];
    const mayBeSmooth = points.length <= MOST_POINTS && !/pixel|px/.test(stem) && !points[0].battery;
    return TIMES.test(stem) || (mayBeSmooth && isSmooth(points, order)) ? [points] : [];
  });
}

/** The level of each sampled row. Other rows have none. */
export function levelsOf(points: Column[], groups: Group[]): Float64Array {
  const levels = new Float64Array(valuesOf(points[0]).length);
  for (const { sample } of groups) {
    for (const row of sample) {
      let [total, count] = [0, 0];
      for (const point of points) {
        const value = valuesOf(point)[row];
        if (!Number.isNaN(value)) [total, count] = [total + value, count + 1];
      }
      levels[row] = total / count;
    }
  }
  return levels;
}

/** The highest point that a valley parts from the peak, if it stands `least` above that valley and is no end. */
function findSecondPeak(means: number[], peak: number, least: number): number | undefined {
  let [best, height] = [-1, least];
  for (const step of [-1, 1]) {
    let valley = means[peak];
    for (let place = peak + step; place > 0 && place < means.length - 1; place += step) {
      valley = Math.min(valley, means[place]);
      if (means[place] - valley >= height && means[place] > means[place + step])
        [best, height] = [place, means[place] - valley];
    }
  }
  return best < 0 ? undefined : best;
}

/** Each group's shape in a few words. */
export function nameShapes(points: Column[], groups: Group[]): string[] {
  const curves = groups.map(({ sample }) =>
    points.map((point) => {
      const known = sample.map((row) => valuesOf(point)[row]).filter(Number.isFinite);
      return mean(known.length > 0 ? known : point.sorted);
    }),
  );
  const rangeOf = (means: number[]): number => Math.max(...means) - Math.min(...means);
  const widest = Math.max(...curves.slice(0, -1).map(rangeOf));
  const edge = Math.ceil(points.length / 8);
  return curves.map((means) => {
    const [peak, trough] = [Math.max(...means), Math.min(...means)].map((value) => means.indexOf(value));
    if (rangeOf(means) <= NOTABLE * widest) return "flat";
    const second = findSecondPeak(means, peak, NOTABLE * rangeOf(means));
    if (second !== undefined)
      return `peaks at ${points[Math.min(peak, second)].name} and ${points[Math.max(peak, second)].name}`;
    const isAtEnds = Math.min(peak, trough) < edge && Math.max(peak, trough) >= points.length - edge;
    return isAtEnds ? (peak > trough ? "rising" : "falling") : `peak at ${points[peak].name}`;
  });
}
