// How each chosen column becomes dimensions.

import { sineOfTurns, unwrap } from "../../math/circle.js";
import { range } from "../../math/labels.js";
import { spaced } from "../../math/sampling.js";
import {
  deviation,
  gridStep,
  mean,
  quantile,
  rootMeanSquare,
  sortedSample,
  sum,
  winsorize,
} from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import type { Words } from "../../runtime/message.js";
import { say, subject } from "../../runtime/message.js";
import { quote } from "../../runtime/phrases.js";
import { categoryKey } from "../cells/keys.js";
import { compareTexts } from "../cells/text.js";
import { countCodes } from "../convert.js";
import type { TextColumn, VectorColumn } from "../frame.js";
import type { Column } from "../recognize/recognize.js";
import { PERIODS } from "../recognize/recognize.js";
import { itemsAt, type SetColumn } from "../recognize/sets.js";
import type { ColumnPreparation } from "../types.js";
import { CATEGORY_STEP } from "./encode.js";
import { asDivisor, chooseKnee, fitScaling, UNSCALED, widestStep } from "./scaling.js";
import { fitItemVectors, fitWordVectors } from "./term-vectors.js";
import type { Source } from "./transform.js";
import { type Feature, widthOf } from "./transform.js";

/** A feature, the grid step of each of its dimensions, and what to say of it. */
export interface Fitted extends Pick<ColumnPreparation, "scaled" | "encoded"> {
  reason: Words;
  feature: Feature;
  resolution: number[];
}

const EACH = subject("", "each ");

/** A category keeps its commonest values: `most`, or among many categories its share of `all`, so that memory follows the cells. */
const CATEGORY_VALUES = { most: 32, all: 512, least: 6 };
/** Rounding hides a spread of fewer radians than this. */
const LEAST_ARC = 1e-7;
/** Among other columns, a vector weighs as much as this many at most. */
const VECTOR_WEIGHT = 4;
/** The values of a wide vector column that are sampled. */
const SAMPLED_VALUES = 2 ** 17;

/** Up to this many items of a set are each a dimension, as a boolean column is. */
const FEW_ITEMS = 64;
/** Of more, the commonest get a vector, from this many rows: 20 for each of 10,000 items, at 10 items a row. */
const MANY_ITEMS = { most: 10_000, rows: 20_000 };

/** The number of a set's items that recur. They come first. */
const countRecurring = ({ sets }: SetColumn): number => sets.counts.findLastIndex((count) => count > 1) + 1;

/** The places of a set's items, if they are few. */
export function fewItemsOf(column: SetColumn): number[] | undefined {
  const { length } = column.sets.items;
  const count = length <= FEW_ITEMS ? length : countRecurring(column);
  return count <= FEW_ITEMS ? [...range(count)] : undefined;
}

/** A sorted sample of each place of a vector column. */
export function* samplePlaces(job: Job, { values, width }: VectorColumn, sample: number[]): Steps<Float64Array[]> {
  const rows = spaced(sample, Math.max(256, SAMPLED_VALUES / width));
  const samples: Float64Array[] = [];
  for (let place = 0; place < width; place++) {
    samples.push(sortedSample(values, rows, width, place));
    if (job.isPauseDue()) yield;
  }
  return samples;
}

const sourceOf = ({ name, source }: Column): Source => source ?? { column: name, place: 0, width: 0 };

/** A point on a circle. Its radius gives the column the spread that a number would have. */
function fitCircle(column: Column, period: number, scale: boolean): Fitted {
  const { sorted } = column;
  const turn = 2 * Math.PI;
  const [cosine, sine] = [0.25, 0].map((shift) => mean(sorted.map((value) => sineOfTurns(value / period + shift))));
  const step = (gridStep(sorted) * turn) / period;
  const [, weight] = fitScaling(unwrap(sorted, period), 0);
  const spread = Math.max(Math.sqrt(Math.max(1 - cosine * cosine - sine * sine, 0)) / weight, step);
  // Unscaled, a short arc is as long as it is in the column's own unit.
  const radius = scale ? 1 / Math.max(spread, LEAST_ARC) : period / turn;
  return {
    feature: { type: "circle", ...sourceOf(column), period, radius },
    resolution: [step * radius, step * radius],
    scaled: scale,
    encoded: "circle",
    reason: say`${EACH}on a circle, since ${period === 24 ? "times of day" : "angles"} wrap round`,
  };
}

/** The items of a battery share one spread, so that those on which people differ most count most. */
function fitItem(column: Column, battery: Column[], keepOrigin: boolean): Fitted {
  const spread = Math.max(rootMeanSquare(Float64Array.from(battery, ({ sorted }) => deviation(winsorize(sorted)))), 1);
  const centre = keepOrigin ? 0 : quantile(column.sorted, 0.5);
  return {
    feature: { type: "number", ...sourceOf(column), ...UNSCALED, centre, spread },
    resolution: [1 / spread],
    scaled: true,
    reason: say`${EACH}on the rating scale that several columns share`,
  };
}

function* fitSet(job: Job, column: Column, { order, isAlone }: Fitting): Steps<Fitted | undefined> {
  const data = column.data as SetColumn;
  const { items, separator } = data.sets;
  const common = { type: "set", column: column.name, ...(separator && { separator }) } as const;
  const few = column.items?.length ? column.items : fewItemsOf(data);
  if (few?.length === 0) return undefined;
  if (few) {
    const some = few.length < items.length ? `${few.length} of its ${items.length} items` : "its items";
    const feature = { ...common, items: few.map((item) => items[item]) };
    return {
      feature,
      resolution: few.map(() => 1),
      scaled: false,
      encoded: "one-hot",
      reason: `one dimension for each of ${some}`,
    };
  }
  const count = Math.min(countRecurring(data), MANY_ITEMS.most);
  const rows = spaced(order, MANY_ITEMS.rows).map((row) =>
    itemsAt(data.sets, data.codes[row]).filter((item) => item < count),
  );
  const vectors = yield* fitItemVectors(job, rows, count);
  if (!vectors[0].length) return undefined;
  return {
    feature: {
      ...common,
      items: items.slice(0, count),
      vectors,
      ...(!isAlone && { importance: Math.sqrt(VECTOR_WEIGHT) }),
    },
    resolution: vectors[0].map(() => 0),
    scaled: false,
    encoded: "tf-idf",
    reason: "compared by the items that rows share",
  };
}

function fitNumber(column: Column, scale: boolean, keepOrigin: boolean): Fitted {
  const { kind, sorted, treatment, battery } = column;
  if (battery && scale) return fitItem(column, battery, keepOrigin);
  const scaled = scale || kind === "date";
  const mayBend = treatment === "log" || (scale && kind === "number" && !column.note);
  const knee = mayBend ? chooseKnee(sorted, treatment) : 0;
  const [fitted, weight] = scaled ? fitScaling(sorted, knee) : [{ ...UNSCALED, knee }, 1];
  const scaling = keepOrigin ? { ...fitted, centre: 0, limit: 0 } : fitted;
  const reasons = [
    scaled ? "scaled by its spread" : "in its own unit",
    knee && (treatment === "log" ? "on a log scale" : "on a log scale, since it is skewed"),
    weight > 1.2 && "with more weight, since its values fall into separate ranges",
  ];
  return {
    feature: { type: "number", ...sourceOf(column), ...scaling },
    resolution: [widestStep(sorted, knee) / scaling.spread],
    scaled,
    ...(knee && { encoded: "log" }),
    reason: say`${EACH}${reasons.filter(Boolean).join("; ")}`,
  };
}

export interface Fitting {
  scale: boolean;
  /** For cosine, whose angles centring would change. */
  keepOrigin: boolean;
  /** How many of the used columns are categories. */
  categories: number;
  /** Whether only one column is used. */
  isAlone: boolean;
  /** All rows in the prepared order, and an even sample of them. */
  order: Int32Array;
  sample: number[];
}

function* fitByKind(job: Job, column: Column, fitting: Fitting): Steps<Fitted | undefined> {
  const { name, data } = column;
  const { scale, keepOrigin, categories, sample } = fitting;
  if (column.kind === "set") return yield* fitSet(job, column, fitting);
  if (data.type === "vector") {
    const { width } = data;
    const samples = yield* samplePlaces(job, data, sample);
    const typical = scale ? rootMeanSquare(Float64Array.from(samples, deviation)) : 0;
    const spread = asDivisor(typical * Math.sqrt(Math.max(1, width / VECTOR_WEIGHT)));
    return {
      feature: { type: "vector", column: name, width, spread },
      resolution: samples.map((sorted) => gridStep(sorted) / spread),
      scaled: scale,
      reason: say`${EACH}${scale ? "scaled as a whole" : "in its own unit"}`,
    };
  }
  const period = PERIODS[column.kind];
  if (period) return fitCircle(column, period, scale);
  if (data.type !== "text") return fitNumber(column, scale, keepOrigin);
  const { codes, dictionary }: TextColumn = data;
  if (column.kind === "text") {
    const fitted = yield* fitWordVectors(
      job,
      sample.flatMap((row) => dictionary[codes[row]] ?? []),
    );
    if (!fitted.vectors[0]?.length) return undefined;
    const feature: Feature = { type: "text", column: name, ...fitted, hasNgrams: true };
    const resolution = new Array(widthOf(feature)).fill(0);
    return { feature, resolution, scaled: false, encoded: "tf-idf", reason: "compared by the words that texts share" };
  }
  const counts = countCodes(data);
  const { most, all, least } = CATEGORY_VALUES;
  const kept = Math.min(Math.max(Math.floor(all / categories), least), most);
  const commonest = [...new Set(sample.map((row) => codes[row]))]
    .filter((code) => code >= 0)
    .sort((first, second) => counts[second] - counts[first] || compareTexts(dictionary[first], dictionary[second]));
  const values = [...new Set(commonest.slice(0, kept).map((code) => categoryKey(dictionary[code])))];
  if (!values.length) return undefined;
  const otherShare = 1 - sum(commonest.slice(0, kept).map((code) => counts[code])) / sum(counts);
  return {
    feature: { type: "category", column: name, values, ...(otherShare > 0 && { otherShare }) },
    resolution: values.map(() => CATEGORY_STEP),
    scaled: false,
    encoded: "one-hot",
    reason: `one dimension for each of its ${dictionary.length > kept ? "commonest " : ""}values`,
  };
}

/** Returns nothing for text in which no word recurs, and for a set in which no item does. */
export function* fitFeature(job: Job, column: Column, fitting: Fitting): Steps<Fitted | undefined> {
  const fitted = yield* fitByKind(job, column, fitting);
  if (!fitted) return undefined;
  const { missingValues, importance = 1, reading } = column;
  if (missingValues) fitted.feature.missingValues = missingValues;
  if (reading?.answers) {
    fitted.encoded = "rank";
    fitted.reason = say`${fitted.reason}, from ${quote(reading.answers[0])} to ${quote(reading.answers.at(-1) as string)}`;
  }
  if (reading?.isTick) fitted.reason = say`${EACH}as a tick box, where an empty cell means no`;
  if (importance === 1 || fitting.isAlone) return fitted;
  fitted.feature.importance = importance * (fitted.feature.importance ?? 1);
  return { ...fitted, reason: say`${fitted.reason}; with an importance of ${importance}` };
}
