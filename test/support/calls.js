import * as namespace from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { blobs, matrix } from "./data.js";

const partita = { ...namespace };
const points = (random, size) => blobs(size, [2, 3, 9, 50][random.below(4)], 5, { seed: random.bits(), spread: 0.2 });
const costs = (random, size) => matrix(3 + (size >> 4), 5 + (size >> 4), () => random.uniform());

/** Each kind gives a function's name, its leading arguments and its options. */
const KINDS = [
  (random, size) => ["kmeans", [points(random, size), 6], { restarts: 2 }],
  (random, size) => ["hgMeans", [points(random, size), 4], { maxIterations: 6, populationSize: 2 }],
  (random, size) => ["cluster", [points(random, size), 3], { effort: "fast", metric: "cosine" }],
  (random, size) => ["assign", [costs(random, size)], { method: "hungarian" }],
  (random, size) => ["assign", [costs(random, size)], { method: "auction", bidders: 4 }],
  (random, size) => ["hungarianClustering", [points(random, 8 + (size >> 2))], {}],
  (random, size) => ["kmeans", [points(random, size), 3], { metric: "manhattan" }],
  (random, size) => ["kmeans", [points(random, size), 4], { maxSize: Math.ceil(size / 4) }],
  (random, size) => ["cluster", [points(random, 8 + (size >> 2)), "auto"], { effort: "fast", maxK: 4 }],
  (random, size) => ["hdbscan", [points(random, size)], { minClusterSize: 3 }],
  (random, size) => ["dbscan", [points(random, size)], { epsilon: 0.3, minSamples: 3 }],
  (random, size) => ["discover", [points(random, 8 + (size >> 2))], { noise: true }],
];

/** Seeded calls of every kind, on up to `most` rows. */
export function mixedCalls(count, most) {
  const random = new Random(count);
  return Array.from({ length: count }, (_, index) => {
    const [name, [input, ...rest], options] = KINDS[index % KINDS.length](random, 8 + random.below(most));
    const spoilt = [...input.slice(1), input[0].map(() => NaN)];
    return {
      run: (more) => partita[name](input, ...rest, { ...options, ...more }),
      runSync: () => partita[`${name}Sync`](input, ...rest, options),
      runBadly: () => partita[name](spoilt, ...rest, options),
    };
  });
}
