import type { Matrix } from "../core/input/matrix.js";
import { readOptions } from "../core/input/options.js";
import type { MetricName } from "../core/types.js";
import { DENSITY_RULES } from "../density/run.js";
import type { DensityOptions } from "../density/types.js";
import { partOf, reporterOf } from "../neighbors/monitor.js";
import { runAsync } from "../runtime/job.js";
import type { TableCells } from "../tables/frame.js";
import { prepare } from "../tables/prepare/prepare.js";
import type { TableRecord } from "../tables/types.js";
import { drawMap } from "./map/map.js";
import { takeSample } from "./map/sample.js";
import type { Coordinate } from "./map/types.js";

export interface LayoutOptions extends Pick<DensityOptions, "threads" | "signal" | "onProgress"> {
  /** By default the one that `discover` would choose. */
  metric?: MetricName;
}

/** A place for each row, from 0 to 1 along the longer side. Both axes have one scale, and y goes upwards. */
export interface RowLayout {
  x: Float64Array;
  y: Float64Array;
}

/**
 * Lays rows flat so that similar ones lie together, as the report's map does. It takes what `discover` takes.
 *
 * @example
 * const { x, y } = await layout(embeddings, { metric: "cosine" });
 */
export async function layout(
  data: Matrix | readonly TableRecord[] | TableCells,
  options?: LayoutOptions,
): Promise<RowLayout> {
  const { metric, threads, signal, onProgress } = DENSITY_RULES;
  const checked = readOptions("layout", options, { metric, threads, signal, onProgress });
  return runAsync(checked, function* (job) {
    const report = reporterOf(job, checked);
    const prepared = yield* prepare(job, data, { metric: checked.metric });
    const { order, points, values } = prepared;
    const coordinateOf = (_: unknown, axis: number): Coordinate => ({
      name: "",
      knee: 0,
      isDate: false,
      isScaled: false,
      at: (row) => values[row * points.columns + axis],
    });
    const coordinates = points.columns > 2 ? undefined : Array.from({ length: points.columns }, coordinateOf);
    const source = { ...prepared, metric: prepared.metric as MetricName, coordinates };
    report(0.1);
    const sample = yield* takeSample(job, source, order, new Int32Array(order.length));
    const { positions } = yield* drawMap(job, source, order, sample, partOf(report, 0.4, 0.9));
    const aspect = positions.aspect || 1;
    const [x, y] = [new Float64Array(order.length), new Float64Array(order.length)];
    for (const [point, row] of order.entries()) {
      x[row] = positions.x[point] * Math.min(aspect, 1);
      y[row] = positions.y[point] / Math.max(aspect, 1);
    }
    report(1);
    return { x, y };
  });
}
