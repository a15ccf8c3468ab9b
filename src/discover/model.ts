// A model from `discover`, as a caller hands it in.

import { invalid } from "../core/input/invalid.js";
import { range } from "../math/labels.js";
import { describe } from "../runtime/errors.js";
import type { Classifier, Cluster, DiscoveredModel } from "./types.js";

export const isDiscovered = (model: unknown): model is DiscoveredModel =>
  (model as DiscoveredModel | undefined)?.classifier !== undefined;

/** What JSON or a copy of only some fields makes of a classifier is refused. One that is saved or opened is checked in full. */
export function readClassifier({ classifier }: DiscoveredModel): Classifier {
  const { references, labels, transform, reaches, projection } = classifier ?? {};
  const arrays = [references?.values, labels, ...(projection ? [projection.axes?.values] : [])];
  if (transform && reaches && arrays.every(ArrayBuffer.isView)) return classifier;
  throw invalid("model.classifier is not as discover or parseModel gave it; copy a model with serializeModel");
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
