// A frame's rows as points, by a fitted transform. A gap is NaN until it is filled.

import { sineOfTurns } from "../../math/circle.js";
import type { Values } from "../../math/rows.js";
import type { Job, Steps } from "../../runtime/job.js";
import { parsePlainNumber } from "../cells/numbers.js";
import { forEach, isGapAt, TEXT_COST } from "../convert.js";
import type { FrameColumn, TextColumn } from "../frame.js";
import { applyScaling } from "./scaling.js";
import { normalize, termsOf } from "./text.js";
import { type CategoryFeature, dimensionsOf, type Feature, type TextFeature, widthOf } from "./transform.js";

/** Two different categories lie 1 apart: as far as one standard deviation of a scaled number. */
export const CATEGORY_STEP = Math.SQRT1_2;

/** A category's text, the same whether `1.50` came as text or as a number. */
export function categoryKey(text: string): string {
  const value = parsePlainNumber(text);
  return Number.isNaN(value) ? text : `${value}`;
}

/** A function that writes the vector of a text into a zeroed one. */
function textEncoder(feature: CategoryFeature | TextFeature): (text: string, vector: Float64Array) => void {
  const keys = feature.type === "text" ? feature.words : feature.values;
  const places = new Map(keys.map((key, place) => [key, place]));
  return (text, vector) => {
    if (feature.type === "category") {
      const place = places.get(text) ?? places.get(categoryKey(text));
      if (place !== undefined) vector[place] = CATEGORY_STEP;
      return;
    }
    for (const word of termsOf(text)) {
      const cells = feature.vectors[places.get(word) ?? -1] ?? [];
      for (let place = 0; place < cells.length; place++) vector[place] += cells[place];
    }
    normalize(vector);
  };
}

/** The points, row after row. `columns` holds a conforming column for each feature, and may be shared with the result. */
export function* encode(job: Job, features: Feature[], columns: FrameColumn[], rowCount: number): Steps<Values> {
  const [first] = columns;
  if (columns.length === 1 && first.type === "vector" && (features[0] as { spread: number }).spread === 1) {
    let hasGaps = false;
    for (let row = 0; row < rowCount && !hasGaps; row++) hasGaps = isGapAt(first, row);
    return hasGaps ? first.values.slice() : first.values;
  }
  const dimensions = dimensionsOf(features);
  const values = new Float64Array(rowCount * dimensions);
  let start = 0;
  for (const [index, feature] of features.entries()) {
    const column = columns[index];
    const width = widthOf(feature);
    const cells = column.type === "text" ? column.codes : column.values;
    if (feature.type === "number") {
      yield* forEach(job, rowCount, feature.knee ? 16 : 2, (row) => {
        values[row * dimensions + start] = applyScaling(cells[row], feature);
      });
    } else if (feature.type === "circle") {
      yield* forEach(job, rowCount, 32, (row) => {
        const turns = cells[row] / feature.period;
        values[row * dimensions + start] = feature.radius * sineOfTurns(turns + 0.25);
        values[row * dimensions + start + 1] = feature.radius * sineOfTurns(turns);
      });
    } else if (feature.type === "vector") {
      yield* forEach(job, rowCount, width, (row) => {
        for (let place = 0; place < width; place++) {
          values[row * dimensions + start + place] = cells[row * width + place] / feature.spread;
        }
      });
    } else {
      const { dictionary } = column as TextColumn;
      const write = textEncoder(feature);
      const vector = new Float64Array(width);
      yield* forEach(job, rowCount, feature.type === "text" ? 16 * TEXT_COST : TEXT_COST, (row) => {
        if (cells[row] < 0) vector.fill(NaN);
        else write(dictionary[cells[row]], vector.fill(0));
        values.set(vector, row * dimensions + start);
      });
    }
    start += width;
    if (job.isPauseDue()) yield;
  }
  return values;
}
