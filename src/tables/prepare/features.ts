// How each chosen column becomes dimensions.

import type { Values } from "../../math/rows.js";
import { spaced } from "../../math/sampling.js";
import { deviation, gridStep, mean, quantile, rootMeanSquare, sortedSample } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import { countCodes } from "../convert.js";
import type { TextColumn, VectorColumn } from "../frame.js";
import { compareTexts } from "../order.js";
import type { Column } from "../recognize.js";
import type { ColumnPreparation } from "../types.js";
import { CATEGORY_STEP, categoryKey } from "./encode.js";
import { asDivisor, chooseKnee, fitScaling, MANY_COLUMNS, UNSCALED, widestStep } from "./scaling.js";
import { fitWordVectors } from "./text.js";
import { type Feature, widthOf } from "./transform.js";

/** A feature, the grid step of each of its dimensions, and what to say of it. */
export interface Fitted extends Pick<ColumnPreparation, "scaled" | "encoded" | "reason"> {
  feature: Feature;
  resolution: number[];
}

const MOST_CATEGORIES = 32;
/** Among other columns, a vector weighs as much as this many at most. */
const VECTOR_WEIGHT = 4;
/** The values of a wide vector column that are sampled. */
const SAMPLED_VALUES = 2 ** 17;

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

/** Whether rows are plainly embeddings: many values, at one length, or very many of both signs at like lengths. */
export function areEmbeddings(values: Values, width: number, sample: number[]): boolean {
  if (width < MANY_COLUMNS || sample.length < 2) return false;
  const rows = spaced(sample, 128).map((row) => Float64Array.from(values.subarray(row * width, (row + 1) * width)));
  const lengths = Float64Array.from(rows, (row) => rootMeanSquare(row)).sort();
  const negative = mean(rows.map((row) => row.filter((value) => value < 0).length / width));
  const variation = deviation(lengths) / quantile(lengths, 0.5);
  if (!(variation < (width >= 256 && Math.abs(negative - 0.5) < 0.2 ? 0.25 : 0.005))) return false;
  // A row of zeros has no direction.
  for (let start = 0, at = 0; start < values.length; start += width) {
    for (at = start; at < start + width && values[at] === 0; ) at++;
    if (at === start + width) return false;
  }
  return true;
}

function fitNumber(column: Column, scale: boolean, keepOrigin: boolean): Fitted {
  const { name, kind, sorted, notation, treatment, source = { column: name, place: 0, width: 0 } } = column;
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
    feature: { type: "number", ...source, notation, lenient: column.unread > 0, ...scaling },
    resolution: [widestStep(sorted, knee) / scaling.spread],
    scaled,
    ...(knee && { encoded: "log" }),
    reason: reasons.filter(Boolean).join("; "),
  };
}

/** Returns nothing for text in which no word recurs. `keepOrigin` is for cosine, whose angles centring would change. */
export function* fitFeature(
  job: Job,
  column: Column,
  sample: number[],
  scale: boolean,
  keepOrigin: boolean,
): Steps<Fitted | undefined> {
  const { name, data } = column;
  if (data.type === "vector") {
    const { width } = data;
    const samples = yield* samplePlaces(job, data, sample);
    const typical = scale ? rootMeanSquare(Float64Array.from(samples, deviation)) : 0;
    const spread = asDivisor(typical * Math.sqrt(Math.max(1, width / VECTOR_WEIGHT)));
    return {
      feature: { type: "vector", column: name, width, spread },
      resolution: samples.map((sorted) => gridStep(sorted) / spread),
      scaled: scale,
      reason: scale ? "scaled as a whole" : "in its own unit",
    };
  }
  if (data.type !== "text") return fitNumber(column, scale, keepOrigin);
  const { codes, dictionary }: TextColumn = data;
  if (column.kind === "text") {
    const fitted = yield* fitWordVectors(
      job,
      sample.flatMap((row) => dictionary[codes[row]] ?? []),
    );
    if (!fitted.vectors[0]?.length) return undefined;
    const feature: Feature = { type: "text", column: name, ...fitted };
    const resolution = new Array(widthOf(feature)).fill(0);
    return { feature, resolution, scaled: false, encoded: "tf-idf", reason: "compared by the words that texts share" };
  }
  const counts = countCodes(data);
  const commonest = [...new Set(sample.map((row) => codes[row]))]
    .filter((code) => code >= 0)
    .sort((first, second) => counts[second] - counts[first] || compareTexts(dictionary[first], dictionary[second]));
  const values = [...new Set(commonest.slice(0, MOST_CATEGORIES).map((code) => categoryKey(dictionary[code])))];
  if (!values.length) return undefined;
  return {
    feature: { type: "category", column: name, values },
    resolution: values.map(() => CATEGORY_STEP),
    scaled: false,
    encoded: "one-hot",
    reason: `one dimension for each of its ${dictionary.length > MOST_CATEGORIES ? "commonest " : ""}values`,
  };
}
