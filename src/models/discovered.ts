// The model that `discover` gives: its check, and its saved form.

import { invalid } from "../core/input/invalid.js";
import { FINITE, oneOf, POSITIVE, rule, wholeNumber } from "../core/input/options.js";
import { METRICS } from "../core/metrics/registry.js";
import { METRIC_NAME } from "../core/options.js";
import type { Classifier, DiscoveredModel } from "../discover/types.js";
import { sizesOf } from "../math/labels.js";
import { type Rows, rowAt } from "../math/rows.js";
import { checkFields, FROM_ZERO, listOf, optional, readTransform } from "../tables/prepare/check-transform.js";
import { dimensionsOf } from "../tables/prepare/transform.js";
import { isRecord } from "../tables/records.js";

/** The digits that tell any two f32 values apart. */
const SINGLE_DIGITS = 9;

const OBJECT = rule("an object", isRecord);
const TABLE = listOf(listOf(FINITE));
const SAVED = {
  format: oneOf("partita-model"),
  version: wholeNumber(1),
  metric: METRIC_NAME,
  k: wholeNumber(1),
  transform: OBJECT,
  projection: optional(OBJECT),
  precision: oneOf("float32", "float64"),
  references: TABLE,
  labels: listOf(wholeNumber(0)),
  reaches: listOf(FROM_ZERO),
  outliers: optional(listOf(rule("0 or 1", (value) => value === 0 || value === 1))),
};

export const isDiscovered = (model: unknown): model is DiscoveredModel =>
  (model as DiscoveredModel | undefined)?.classifier !== undefined;

function checkRows(rows: Rows | undefined, name: string, dimensions: number): number {
  const isWhole = rows?.count && rows.dimensions === dimensions && rows.values?.length === rows.count * dimensions;
  if (isWhole && ArrayBuffer.isView(rows.values) && rows.values.every(Number.isFinite)) return rows.count;
  throw invalid(`model.${name} must have rows of ${dimensions} finite numbers; copy a model with serializeModel`);
}

/** Checks that the parts of a model fit each other. */
export function readClassifier({ k, classifier }: DiscoveredModel): Classifier {
  if (!METRIC_NAME.accepts(classifier?.metric)) throw invalid(`model.metric must be ${METRIC_NAME.expects}`);
  const { projection, references, labels, reaches, outliers } = classifier;
  const transform = readTransform(classifier.transform);
  // Two angles are kept as a unit vector.
  const width = METRICS[classifier.metric].sphere?.angles ? 3 : dimensionsOf(transform.features);
  const count = checkRows(references, "references", projection ? checkRows(projection.axes, "axes", width) : width);
  const lengths = [
    ["labels", labels, count],
    ["outliers", outliers ?? labels, count],
    ["reaches", reaches, k],
    ["origin", projection?.origin ?? { length: width }, width],
  ] as const;
  for (const [name, list, length] of lengths) {
    if (list?.length !== length) throw invalid(`model.${name} must have ${length} entries; received ${list?.length}`);
  }
  if (!labels.every((label) => label >= 0 && label < k) || sizesOf(labels).filter(Boolean).length < k) {
    throw invalid(`model.labels must hold each number from 0 to ${k - 1}, and no other`);
  }
  return { ...classifier, transform };
}

function toTable(rows: Rows): number[][] {
  const shorten = (value: number): number =>
    rows.values.BYTES_PER_ELEMENT === 4 ? +value.toPrecision(SINGLE_DIGITS) : value;
  return Array.from({ length: rows.count }, (_, row) => Array.from(rowAt(rows, row), shorten));
}

function toRows(table: number[][], name: string, precision: unknown): Rows {
  const dimensions = table[0].length;
  const values = new (precision === "float32" ? Float32Array : Float64Array)(table.length * dimensions);
  table.forEach((row, index) => {
    if (row.length !== dimensions) throw invalid(`model.${name}: row ${index} must have ${dimensions} numbers`);
    values.set(row, index * dimensions);
  });
  return { count: table.length, dimensions, values };
}

export function toSaved(model: DiscoveredModel): object {
  const { metric, transform, projection, references, labels, reaches, outliers } = readClassifier(model);
  return {
    metric,
    k: model.k,
    transform,
    projection: projection && { ...projection, origin: [...projection.origin], axes: toTable(projection.axes) },
    precision: `float${8 * references.values.BYTES_PER_ELEMENT}`,
    references: toTable(references),
    labels: [...labels],
    reaches,
    outliers: outliers && [...outliers],
  };
}

type Saved = Pick<Classifier, "metric" | "transform" | "reaches"> & {
  k: number;
  projection?: { axes: number[][]; origin: number[]; scale: number };
  precision: string;
  references: number[][];
  labels: number[];
  outliers?: number[];
};

export function fromSaved(saved: unknown): DiscoveredModel {
  checkFields(saved, "model", SAVED);
  const { k, metric, transform, projection, precision, references, labels, reaches, outliers } = saved as Saved;
  const classifier: Classifier = {
    metric,
    transform,
    references: toRows(references, "references", precision),
    labels: Int32Array.from(labels, (label) => Math.min(label, k)),
    reaches,
  };
  if (outliers) classifier.outliers = Uint8Array.from(outliers);
  if (projection) {
    checkFields(projection, "model.projection", { axes: TABLE, origin: listOf(FINITE), scale: POSITIVE });
    const { axes, origin, scale } = projection;
    classifier.projection = { axes: toRows(axes, "axes", "float32"), origin: Float64Array.from(origin), scale };
  }
  return { k, classifier: readClassifier({ k, classifier }) };
}
