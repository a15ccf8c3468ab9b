// Lays data of any size and dimension flat. The file, the terminal and the playground all draw from a view.

import type { Matrix } from "../core/input/matrix.js";
import { readPoints } from "../core/input/points.js";
import type { Metric } from "../core/types.js";
import { Random } from "../math/random.js";
import { principalPlane, project } from "./components.js";
import { copyRows, pickRows } from "./sample.js";
import { formatCount, formatShare } from "./text.js";

/** Wide data is sampled more thinly, down to a floor, so that a picture's cost has a bound. */
const MOST_VALUES = 2 ** 21;
const LEAST_POINTS = 500;

/** What was taken off each column, and what it was then divided by. */
export interface Scaling {
  means: ArrayLike<number>;
  deviations: ArrayLike<number>;
}

export interface ViewOptions {
  /** The most points to draw. */
  limit: number;
  /** The number of rows, when the data is itself a sample of them. */
  count?: number;
  /** When known, they keep small clusters in a sample. */
  labels?: Int32Array;
  columns?: readonly string[];
  scaling?: Scaling;
  metric?: Metric;
}

/** All that drawing the points takes, as plain data. */
export interface Layout {
  /** The x and y of each drawn point, one pair after another. */
  positions: Float64Array;
  /** The names of the axes. One column has no vertical axis. */
  names: [x: string, y?: string];
  /** What the reader must know about the picture, in whole sentences. */
  notes: string[];
}

export interface View extends Layout {
  /** The number of rows, drawn or not. */
  count: number;
  dimensions: number;
  /** The data's row for each drawn point. */
  rows: Int32Array;
  /** The drawn points, in the space of the centroids. */
  points: Matrix;
  /** The x and y of each centroid. */
  place(centroids: number[][]): Float64Array;
}

type Flattening = Layout & Pick<View, "place">;
type Sample = { data: Float64Array; shape: [number, number] };

function onComponents(points: Sample, { metric, scaling }: ViewOptions): Flattening {
  const plane = principalPlane(points);
  const name = (axis: number): string =>
    `Principal component ${axis + 1} (${formatShare(plane.shares[axis])} of variance)`;
  const columns = `${formatCount(points.shape[1])} ${scaling ? "standardised " : ""}columns`;
  const subject = metric === "cosine" ? `Directions in ${columns}` : columns;
  return {
    positions: project(plane, points),
    names: [name(0), name(1)],
    notes: [`${subject}, projected on their first two principal components.`],
    place: (centroids) => project(plane, centroids),
  };
}

/** One or two columns are drawn as they are, in their own units. */
function onColumns({ data, shape: [count, width] }: Sample, { columns, scaling, metric }: ViewOptions): Flattening {
  const restore = (value: number, axis: number): number =>
    scaling ? value * scaling.deviations[axis] + scaling.means[axis] : value;
  const random = new Random(0);
  const positions = new Float64Array(2 * count);
  let length = 0;
  for (let point = 0; point < count; point++) {
    const [x, y] = [data[width * point], width > 1 ? data[2 * point + 1] : 0];
    positions[2 * point] = restore(x, 0);
    positions[2 * point + 1] = width > 1 ? restore(y, 1) : random.uniform() - random.uniform();
    length += Math.hypot(x, y) / count;
  }
  // A cosine centroid is only a direction. It is drawn as far out as the points are.
  const reach = metric === "cosine" ? length : 1;
  const [x, y] = columns ?? (metric === "geographic" ? ["Longitude", "Latitude"] : ["Column 1", "Column 2"]);
  return {
    positions,
    names: width > 1 ? [x, y] : [x],
    notes: width > 1 ? [] : ["One column: the points are spread vertically only to be seen."],
    place: (centroids) =>
      Float64Array.from(centroids.flatMap(([x, y]) => [restore(reach * x, 0), width > 1 ? restore(reach * y, 1) : 0])),
  };
}

export function createView(data: Matrix, options: ViewOptions): View {
  const source = readPoints(data);
  const limit = Math.min(options.limit, Math.max(LEAST_POINTS, Math.floor(MOST_VALUES / source.columns)));
  const rows = pickRows(source.rows, limit, options.labels);
  const projected = source.columns > 2;
  const values = copyRows(source, rows, projected && options.metric === "cosine");
  const points: Sample = { data: values, shape: [rows.length, source.columns] };
  const flat = (projected ? onComponents : onColumns)(points, options);
  const { count = source.rows } = options;
  if (rows.length < count) {
    flat.notes.unshift(`A sample of ${formatCount(rows.length)} of the ${formatCount(count)} points is drawn.`);
  }
  return { ...flat, count, dimensions: source.columns, rows, points };
}
