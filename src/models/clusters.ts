// The groups' descriptions in a saved model. Nothing is computed from them, so only their shape is checked.

import type { Rule } from "../core/input/options.js";
import { FINITE, type Rules, rule, STRING, wholeNumber } from "../core/input/options.js";
import type { Cluster } from "../discover/types.js";
import { checkFields, listOf, OBJECT, optional } from "../tables/prepare/check-transform.js";
import type { GroupRule } from "../tables/profile/types.js";
import { isRecord } from "../tables/records.js";

const ofColumns = (): Rule =>
  listOf(
    rule("an object with a column", (value) => isRecord(value) && STRING.accepts(value.column)),
    0,
  );
const ruleFields = (): Rules<GroupRule> => ({
  text: STRING,
  conditions: ofColumns(),
  precision: FINITE,
  recall: FINITE,
});
const clusterFields = (): Rules<Cluster> => ({
  id: wholeNumber(0),
  givenName: optional(STRING),
  name: STRING,
  size: wholeNumber(0),
  share: FINITE,
  typicalRows: listOf(wholeNumber(0), 0),
  traits: ofColumns(),
  words: listOf(STRING, 0),
  rule: optional(OBJECT),
  statistics: ofColumns(),
  curves: optional(listOf(OBJECT)),
});

export function checkClusters(clusters: Cluster[]): Cluster[] {
  clusters.forEach((cluster, index) => {
    checkFields(cluster, `model.clusters[${index}]`, clusterFields());
    if (cluster.rule) checkFields(cluster.rule, `model.clusters[${index}].rule`, ruleFields());
  });
  return clusters;
}

/** A group without any fields that its caller has added. */
export const ownFields = (cluster: Cluster): Cluster =>
  Object.fromEntries(Object.entries(cluster).filter(([field]) => Object.hasOwn(clusterFields(), field))) as Cluster;
