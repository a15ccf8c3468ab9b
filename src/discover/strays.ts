// Rows so remote that they would be most of the data's variance, and too few to be a group.

import { range } from "../math/labels.js";
import { rowAt, squaredDistance } from "../math/rows.js";
import { quantile } from "../math/statistics.js";
import type { View } from "./ranking.js";
import { REMOTE } from "./strength.js";

/** The places of the rows that are no strays. */
export function withoutStrays({ rows, graph }: View, minSize: number): Int32Array {
  const { count, dimensions, values } = rows;
  const others = Math.min(Math.ceil(minSize) - 1, graph.k);
  if (others < 1) return range(count);
  const across = (value: (row: number) => number): Float64Array =>
    new Float64Array(count).map((_, row) => value(row)).sort();
  const centre = new Float64Array(dimensions).map((_, axis) =>
    quantile(
      across((row) => values[row * dimensions + axis]),
      0.5,
    ),
  );
  const width =
    2 *
    Math.sqrt(
      quantile(
        across((row) => squaredDistance(rowAt(rows, row), centre)),
        0.75,
      ),
    );
  const edgeOf = (row: number): number => row * graph.k + others - 1;
  // To gather a group, a stray must reach further than the bulk is wide, and a good part of the way to it, to rows that
  // need reach far less.
  return range(count).filter((row) => {
    const reach = graph.distances[edgeOf(row)];
    const remoteness = Math.sqrt(squaredDistance(rowAt(rows, row), centre));
    return (
      reach <= Math.max(width, remoteness / REMOTE) ||
      reach <= REMOTE * graph.distances[edgeOf(graph.indices[edgeOf(row)])]
    );
  });
}
