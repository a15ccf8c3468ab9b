// The saved form of the model that `discover` gives. Format 3 packs the matrices that format 2 wrote as rows of digits.

import { invalid } from "../core/input/invalid.js";
import type { Rule } from "../core/input/options.js";
import { FINITE, oneOf, POSITIVE, rule, wholeNumber } from "../core/input/options.js";
import { METRIC_NAME } from "../core/options.js";
import { STRENGTH_STEPS } from "../discover/classify.js";
import { clustersOf } from "../discover/model.js";
import type { Classifier, Cluster, DiscoveredModel } from "../discover/types.js";
import { type Rows, rowAt } from "../math/rows.js";
import { checkFields, FROM_ZERO, listOf, OBJECT, optional } from "../tables/prepare/check-transform.js";
import { checkClassifier } from "./check-classifier.js";
import { checkClusters, ownFields } from "./clusters.js";
import { pack, unpack } from "./packed.js";

/** The digits that tell any two f32 values apart. */
const SINGLE_DIGITS = 9;

const table = (): Rule => listOf(listOf(FINITE));
const commonFields = (): Record<string, Rule> => ({
  format: oneOf("partita-model"),
  version: wholeNumber(1),
  metric: METRIC_NAME,
  k: wholeNumber(1),
  transform: OBJECT,
  projection: optional(OBJECT),
  labels: listOf(wholeNumber(0)),
  reaches: listOf(FROM_ZERO),
  outliers: optional(listOf(rule("0 or 1", (value) => value === 0 || value === 1))),
});
const format2Fields = (): Record<string, Rule> => ({
  ...commonFields(),
  precision: oneOf("float32", "float64"),
  references: table(),
});
const format3Fields = (): Record<string, Rule> => ({
  ...commonFields(),
  references: OBJECT,
  listCentroids: optional(OBJECT),
  strengths: listOf(
    rule(
      `a whole number to ${STRENGTH_STEPS}`,
      (value) => wholeNumber(0).accepts(value) && (value as number) <= STRENGTH_STEPS,
    ),
  ),
  tolerance: optional(FROM_ZERO),
  ids: listOf(wholeNumber(0)),
  nextId: wholeNumber(1),
  clusters: listOf(OBJECT, 0),
});

type Saved = Pick<Classifier, "metric" | "transform" | "reaches" | "tolerance" | "ids" | "nextId"> & {
  k: number;
  projection?: { axes: unknown; origin: number[]; scale: number };
  precision?: string;
  references: unknown;
  listCentroids?: unknown;
  labels: number[];
  outliers?: number[];
  strengths?: number[];
  clusters?: Cluster[];
};

function toTable(rows: Rows): number[][] {
  const shorten = (value: number): number =>
    rows.values.BYTES_PER_ELEMENT === 4 ? +value.toPrecision(SINGLE_DIGITS) : value;
  return Array.from({ length: rows.count }, (_, row) => Array.from(rowAt(rows, row), shorten));
}

function toRows(table: number[][], name: string, precision: unknown): Rows {
  const dimensions = table[0].length;
  const values = new (precision === "float32" ? Float32Array : Float64Array)(table.length * dimensions);
  table.forEach((row, index) => {
    if (row.length !== dimensions) throw invalid(`${name}: row ${index} must have ${dimensions} numbers`);
    values.set(row, index * dimensions);
  });
  return { count: table.length, dimensions, values };
}

export function toSaved(model: DiscoveredModel, isFormat2: boolean): object {
  const {
    metric,
    transform,
    projection,
    references,
    listCentroids,
    labels,
    reaches,
    outliers,
    strengths,
    tolerance,
    ids,
    nextId,
  } = checkClassifier(model);
  const write = isFormat2 ? toTable : pack;
  const clusters = checkClusters(clustersOf(model).flatMap((cluster) => (cluster ? ownFields(cluster) : [])));
  return {
    metric,
    k: model.k,
    ...(!isFormat2 && { ids, nextId, clusters }),
    transform,
    projection: projection && { ...projection, origin: [...projection.origin], axes: write(projection.axes) },
    precision: isFormat2 ? `float${8 * references.values.BYTES_PER_ELEMENT}` : undefined,
    references: write(references),
    listCentroids: listCentroids && pack(listCentroids),
    labels: [...labels],
    reaches,
    outliers: outliers && [...outliers],
    strengths: strengths && [...strengths],
    tolerance,
  };
}

export function fromSaved(saved: unknown, isFormat2: boolean): DiscoveredModel {
  checkFields(saved, "model", isFormat2 ? format2Fields() : format3Fields());
  const { k, projection, precision, references, listCentroids, labels, outliers, strengths, clusters } = saved as Saved;
  const { metric, transform, reaches, tolerance, ids, nextId } = saved as Saved;
  const read = (matrix: unknown, name: string, type = "float32"): Rows =>
    isFormat2 ? toRows(matrix as number[][], name, type) : unpack(matrix, name);
  const classifier: Classifier = {
    metric,
    transform,
    references: read(references, "model.references", precision),
    labels: Int32Array.from(labels, (label) => Math.min(label, k)),
    reaches,
    ...(listCentroids !== undefined && { listCentroids: unpack(listCentroids, "model.listCentroids") }),
    ...(outliers && { outliers: Uint8Array.from(outliers) }),
    ...(strengths && { strengths: Uint16Array.from(strengths), ids, nextId }),
    ...(tolerance !== undefined && { tolerance }),
  };
  if (projection) {
    checkFields(projection, "model.projection", {
      axes: isFormat2 ? table() : OBJECT,
      origin: listOf(FINITE),
      scale: POSITIVE,
    });
    const { axes, origin, scale } = projection;
    classifier.projection = {
      axes: read(axes, isFormat2 ? "model.axes" : "model.projection.axes"),
      origin: Float64Array.from(origin),
      scale,
    };
  }
  const model = {
    k,
    classifier: checkClassifier({ k, classifier }),
    ...(clusters && { clusters: checkClusters(clusters) }),
  };
  if (clustersOf(model).filter(Boolean).length < (clusters?.length ?? 0))
    throw invalid("model.clusters must each have one of model.ids");
  return model;
}
