// Likelihoods and valleys are the same at any scale of a column, so the caller's `importance` needs a term of its own.

import { membersOf } from "../../math/labels.js";
import { logarithm } from "../../math/logarithm.js";
import { meanOf, meansOf } from "../../math/rows.js";
import type { View } from "../ranking.js";

/** Twice the importance then counts 4 in log-odds, which outweighs any doubt between like divisions, but no plain valley. */
const WEIGHT = 3;

/** The log-odds for dividing the important columns: by how much the factors raise the sum of squares between the groups. */
export function importanceOf({ exact, factors }: View, labels: Int32Array): number {
  if (!factors) return 0;
  const [members, centre] = [membersOf(labels), meanOf(exact)];
  let [raised, plain] = [0, 0];
  meansOf(exact, members).forEach((means, group) => {
    means.forEach((mean, axis) => {
      const squares = members[group].length * (mean - centre[axis]) * (mean - centre[axis]);
      raised += squares;
      plain += squares / (factors[axis] * factors[axis]);
    });
  });
  return raised > 0 ? WEIGHT * logarithm(raised / plain) : 0;
}
