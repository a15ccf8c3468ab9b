// Groups as people know them: by their ids, and by the names that they were given.

import { clustersOf, idsOf } from "../../discover/model.js";
import type { Cluster, DiscoveredModel, Discovery } from "../../discover/types.js";
import type { ValueColumn } from "../../formats/writers/added.js";

type Named = Pick<Cluster, "name" | "givenName">;

export const shownName = ({ name, givenName }: Named): string => givenName || name;

/** A model's groups, by label. One that the model does not describe is named by its id. */
export function groupsOfModel(model: DiscoveredModel): Pick<Cluster, "id" | "name">[] {
  const known = clustersOf(model);
  return idsOf(model.classifier).map((id, label) => ({
    id,
    name: known[label] ? shownName(known[label]) : `group ${id}`,
  }));
}

/** What `--details` adds to a table. `clusters` are by label. */
export function detailColumns(
  labels: Int32Array,
  clusters: Named[],
  strength: Float64Array | undefined,
): ValueColumn[] {
  const names = Array.from(labels, (label) => (label < 0 ? "noise" : shownName(clusters[label])));
  const columns: ValueColumn[] = [{ name: "group", type: "text", values: names }];
  if (strength)
    columns.push({
      name: "strength",
      type: "number",
      values: strength.map((value) => Math.round(1000 * value) / 1000),
    });
  return columns;
}

const NO_GROUP = { name: "", size: 0, share: 0, typicalRows: [], traits: [], words: [], statistics: [] };

/** Some groups at the places of their ids. An id that no group has stands for an empty one. */
export function spreadById(clusters: Cluster[]): Cluster[] {
  const k = clusters.reduce((most, { id }) => Math.max(most, id + 1), 0);
  const spread = Array.from({ length: k }, (_, id): Cluster => ({ id, ...NO_GROUP }));
  for (const cluster of clusters) spread[cluster.id] = { ...cluster, name: shownName(cluster) };
  return spread;
}

/** A result as pictures show it: ids stand for the labels. */
export function byId(found: Discovery): Discovery {
  const clusters = spreadById(found.clusters);
  return { ...found, k: clusters.length, labels: found.ids, clusters, sizes: clusters.map(({ size }) => size) };
}
