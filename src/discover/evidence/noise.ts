// A few rows in many columns can be cut cleanly anywhere, but only as far apart as the noise of those columns reaches.

import { membersOf } from "../../math/labels.js";
import { meanOf, selectRows, squaredDistance } from "../../math/rows.js";
import type { View } from "../ranking.js";

/** Whether the noise is known, and merging any two of the groups would cost more than it, by Ward's measure. */
export function isBeyondNoise({ rows, noise }: View, labels: Int32Array): boolean {
  if (!noise) return false;
  const groups = membersOf(labels).map((members) => ({
    size: members.length,
    centre: meanOf(selectRows(rows, members)),
  }));
  return groups.every((one, index) =>
    groups
      .slice(0, index)
      .every((other) => squaredDistance(one.centre, other.centre) > noise * (1 / one.size + 1 / other.size)),
  );
}
