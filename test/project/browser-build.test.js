// The minified build for browsers takes and gives the same objects as the source.
import { expect, test } from "vitest";
import * as browser from "../../dist/browser/index.js";
import * as source from "../../src/index.js";

const points = Array.from({ length: 90 }, (_, row) => [10 * (row % 3) + ((row * 7) % 11) / 9, ((row * 5) % 13) / 7]);
const weights = points.map((_, row) => 1 + (row % 4));
const data = Float64Array.from(points.flat());
const sparse = {
  data,
  indices: points.flatMap(() => [0, 1]),
  indptr: Array.from({ length: 91 }, (_, row) => 2 * row),
  shape: [90, 2],
};
const records = points.map(([x, y], row) => ({ x, y, plan: ["basic", "plus", "pro"][row % 3] }));
const edges = { rows: [0, 0, 1], columns: [0, 1, 0], values: [1, 2, 4], shape: [2, 2] };

test.each(
  Object.entries({
    "a tensor by columns": (core) => core.kmeansSync({ data, shape: [90, 2], order: "column-major" }, 3),
    "a NumPy tensor": (core) => core.kmeansSync({ data, shape: [90, 2], fortranOrder: true }, 3),
    "sparse points": (core) => core.kmeansSync(sparse, 3),
    "size limits": (core) => core.kmeansSync(points, 4, { metric: "manhattan", maxSize: 25 }),
    "weight limits": (core) => core.kmeansSync(points, 4, { weights, maxWeight: 70 }),
    "the choice of k": (core) => core.clusterSync(points, "auto", { criterion: "silhouette" }),
    "HG-means": (core) => core.hgMeansSync(points, 5, { maxIterations: 5 }),
    "mini-batches": (core) => core.serializeModel(new core.MiniBatchKMeans(3).update(points).model()),
    "a hierarchy": (core) => core.hungarianClusteringSync(points),
    "a discovery": (core) => core.discoverSync(records),
    "an assignment on edges": (core) => core.assignSync(edges),
    progress: (core) => {
      const reports = [];
      core.kmeansSync(points, 3, { onProgress: (report) => reports.push(report) });
      return reports;
    },
    "a signal": (core) => core.kmeans(points, 3, { signal: AbortSignal.abort("stopped") }).catch(String),
  }),
)("the browser's build agrees with the source on %s", async (_, call) => {
  expect(await call(browser)).toStrictEqual(await call(source));
});
