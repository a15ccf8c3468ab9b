// The check that the parts of a model fit each other.

import { invalid } from "../core/input/invalid.js";
import { wholeNumber } from "../core/input/options.js";
import { LARGEST_VALUE } from "../core/input/points.js";
import { METRICS } from "../core/metrics/registry.js";
import { METRIC_NAME } from "../core/options.js";
import { MAX_DIMENSIONS } from "../discover/candidates/mixture/expectation.js";
import type { Classifier, DiscoveredModel } from "../discover/types.js";
import { sizesOf } from "../math/labels.js";
import { magnitudeOf, type Rows } from "../math/rows.js";
import { readTransform } from "../tables/prepare/check-transform.js";
import { dimensionsOf } from "../tables/prepare/transform.js";

/** A thousand new groups a month stay below this for 80 years, and a picture can still list its groups by id. */
const MOST_IDS = 1_000_000;

function checkRows(rows: Rows | undefined, name: string, dimensions: number): number {
  const isWhole = rows?.count && rows.dimensions === dimensions && rows.values?.length === rows.count * dimensions;
  if (isWhole && ArrayBuffer.isView(rows.values) && rows.values.every(Number.isFinite)) return rows.count;
  throw invalid(`model.${name} must have rows of ${dimensions} finite numbers; copy a model with serializeModel`);
}

export function checkClassifier({ k, classifier }: DiscoveredModel): Classifier {
  if (!METRIC_NAME.accepts(classifier?.metric)) throw invalid(`model.metric must be ${METRIC_NAME.expects}`);
  const { projection, references, listCentroids, labels, reaches, outliers, strengths, ids, nextId = k } = classifier;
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
  if (listCentroids) checkRows(listCentroids, "listCentroids", references.dimensions);
  if (listCentroids && references.dimensions <= MAX_DIMENSIONS)
    throw invalid(`model.listCentroids needs references of more than ${MAX_DIMENSIONS} numbers`);
  for (const [name, rows] of Object.entries({ references, listCentroids })) {
    if (rows && magnitudeOf(rows.values) > LARGEST_VALUE)
      throw invalid(`model.${name} must lie within ±${LARGEST_VALUE}`);
  }
  return { ...classifier, transform };
}
