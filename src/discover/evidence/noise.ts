// A few rows in many columns can be cut cleanly anywhere, but only as far apart as the noise of those columns reaches.

import { wardCost } from "../../hierarchical/ward.js";
import { membersOf } from "../../math/labels.js";
import { meansOf } from "../../math/rows.js";
import type { View } from "../ranking.js";

/** Whether the noise is known, and merging any two of the groups would cost more than it, by Ward's measure. */
export function isBeyondNoise({ rows, noise }: View, labels: Int32Array): boolean {
  if (!noise) return false;
  const members = membersOf(labels);
  const [means, sizes] = [meansOf(rows, members), members.map(({ length }) => length)];
  return sizes.every((_, one) => sizes.every((_, other) => other >= one || wardCost(means, sizes, one, other) > noise));
}
