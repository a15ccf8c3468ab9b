// The check that the parts of a model fit each other.

import { invalid } from "../core/input/invalid.js";
import { wholeNumber } from "../core/input/options.js";
import { LARGEST_VALUE } from "../core/input/points.js";
import { METRICS } from "../core/metrics/registry.js";
import { METRIC_NAME } from "../core/options.js";
import { range, sizesOf } from "../math/labels.js";
import { magnitudeOf, type Rows } from "../math/rows.js";
import { describe } from "../runtime/errors.js";
import { readTransform } from "../tables/prepare/check-transform.js";
import { dimensionsOf } from "../tables/prepare/transform.js";
import type { Classifier, Cluster, DiscoveredModel } from "./types.js";

/** A thousand new groups a month stay below this for 80 years, and a picture can still list its groups by id. */
const MOST_IDS = 1_000_000;

/** A classifier's fields are private, so one that has passed need not be read again. */
const CHECKED = new WeakMap<Classifier, Classifier>();

export const isDiscovered = (model: unknown): model is DiscoveredModel =>
  (model as DiscoveredModel | undefined)?.classifier !== undefined;

function checkRows(rows: Rows | undefined, name: string, dimensions: number): number {
  const isWhole = rows?.count && rows.dimensions === dimensions && rows.values?.length === rows.count * dimensions;
  if (isWhole && ArrayBuffer.isView(rows.values) && rows.values.every(Number.isFinite)) return rows.count;
  throw invalid(`model.${name} must have rows of ${dimensions} finite numbers; copy a model with serializeModel`);
}

export function readClassifier({ k, classifier }: DiscoveredModel): Classifier {
  const known = CHECKED.get(classifier);
  if (known?.reaches.length === k) return known;
  if (!METRIC_NAME.accepts(classifier?.metric)) throw invalid(`model.metric must be ${METRIC_NAME.expects}`);
  const { projection, references, labels, reaches, outliers, strengths, ids, nextId = k } = classifier;
  const transform = readTransform(classifier.transform);
  // Two angles are kept as a unit vector.
  const width = METRICS[classifier.metric].sphere?.angles ? 3 : dimensionsOf(transform.features);
  const count = checkRows(references, "references", projection ? checkRows(projection.axes, "axes", width) : width);
  const lengths = [
    ["labels", labels, count],
    ["outliers", outliers ?? labels, count],
    ["strengths", strengths ?? labels, count],
    ["reaches", reaches, k],
    ["ids", ids ?? reaches, k],
    ["origin", projection?.origin ?? { length: width }, width],
  ] as const;
  for (const [name, list, length] of lengths) {
    if (list?.length !== length) throw invalid(`model.${name} must have ${length} entries; received ${list?.length}`);
  }
  if (!labels.every((label) => label >= 0 && label < k) || sizesOf(labels).filter(Boolean).length < k) {
    throw invalid(`model.labels must hold each number from 0 to ${k - 1}, and no other`);
  }
  if (
    nextId > MOST_IDS ||
    (ids && (new Set(ids).size < k || !ids.every((id) => wholeNumber(0).accepts(id) && id < nextId)))
  ) {
    throw invalid(`model.ids must be different whole numbers below model.nextId, which is at most ${MOST_IDS}`);
  }
  if (magnitudeOf(references.values) > LARGEST_VALUE)
    throw invalid(`model.references must lie within ±${LARGEST_VALUE}`);
  const checked = { ...classifier, transform };
  CHECKED.set(classifier, checked);
  return checked;
}

export const idsOf = ({ ids, reaches }: Classifier): number[] => ids ?? [...range(reaches.length)];

/** Each label's entry of a model's `clusters`. They are found by id, since the caller may have sorted them. */
export function clustersOf({ classifier, clusters }: DiscoveredModel): (Cluster | undefined)[] {
  const byId = new Map(Array.isArray(clusters) ? clusters.map((cluster) => [cluster?.id, cluster]) : []);
  return idsOf(classifier).map((id) => {
    const { givenName } = byId.get(id) ?? {};
    if (givenName === undefined || typeof givenName === "string") return byId.get(id);
    throw invalid(`the givenName of the group with id ${id} must be a string; received ${describe(givenName)}`);
  });
}
