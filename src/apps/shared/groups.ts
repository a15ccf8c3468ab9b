// Groups as people know them: by their ids, and by the names that they were given.

import type { Cluster, Discovery } from "../../discover/types.js";
import type { ValueColumn } from "../../formats/writers/added.js";

type Named = Pick<Cluster, "name" | "givenName">;

export const shownName = ({ name, givenName }: Named): string => givenName || name;

/** What `--details` adds to a table. `clusters` are by label. */
export function detailColumns(labels: Int32Array, clusters: Named[], strength: Float64Array): ValueColumn[] {
  return [
    {
      name: "group",
      type: "text",
      values: Array.from(labels, (label) => (label < 0 ? "noise" : shownName(clusters[label]))),
    },
    { name: "strength", type: "number", values: strength.map((value) => Math.round(1000 * value) / 1000) },
  ];
}

const NO_GROUP = { name: "", size: 0, share: 0, typicalRows: [], traits: [], words: [], statistics: [] };

/** A result as pictures show it: ids stand for the labels, and an id that no group has stands for an empty one. */
export function byId(found: Discovery): Discovery {
  const k = found.clusters.reduce((most, { id }) => Math.max(most, id + 1), 0);
  const clusters = Array.from({ length: k }, (_, id): Cluster => ({ id, ...NO_GROUP }));
  for (const cluster of found.clusters) clusters[cluster.id] = { ...cluster, name: shownName(cluster) };
  return { ...found, k, labels: found.ids, clusters, sizes: clusters.map(({ size }) => size) };
}
