// Kinds of data that strain a narrow filter in different ways.
import { Random } from "../../src/math/random.js";
import { blobs, matrix, normal } from "../support/data.js";

const drawn = (cell) => (count, dimensions, seed) => {
  const random = new Random(seed);
  return matrix(count, dimensions, (row, column) => cell(random, row, column));
};

export const SHAPES = {
  blobs: (count, dimensions, seed) => blobs(count, dimensions, 7, { seed, spread: 0.15 }),
  uniform: drawn((random) => random.uniform()),
  "small integers": drawn((random) => random.below(5)),
  "heavy tails": drawn((random) => normal(random) / (random.uniform() + 1e-4) ** 1.5),
  "unscaled columns": drawn((random, _, column) => normal(random) * 10 ** ((column % 7) - 3)),
  "far from the origin": drawn((random) => 1e9 + random.below(1000)),
  "tight groups far apart": drawn((random, row) => (row % 3) * 1e7 + normal(random)),
  "one far outlier": drawn((random, row) => (row === 3 ? 1e30 : normal(random))),
  tiny: drawn((random) => 1e-30 * normal(random)),
  huge: drawn((random) => 1e30 * normal(random)),
};
