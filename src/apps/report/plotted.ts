// What `--plot` and the playground draw of prepared rows.

import type { Matrix } from "../../core/input/matrix.js";
import { LARGEST_VALUE } from "../../core/input/points.js";
import type { MetricName } from "../../core/metrics/types.js";
import type { Coordinate } from "../../plot/map/types.js";
import { runAsync } from "../../runtime/job.js";
import { DAY } from "../../tables/cells/dates.js";
import { fromScale } from "./scale.js";
import { readSubject } from "./subject.js";
import type { ReportInput } from "./types.js";

const YEAR = 365.2425 * DAY;

/** A plot's axes are plain numbers, so a date is given as a year and its fraction. */
const valueAt = ({ at, knee, isDate }: Coordinate, row: number): number =>
  isDate ? 1970 + at(row) / YEAR : fromScale(at(row), knee);

interface Plotted {
  points: Matrix;
  columns?: string[];
  metric: MetricName;
  /** The names of the columns that make the distance. */
  used: string[];
}

/** One or two columns in their own units, if a plot can take those, or else the points between which the distance was taken. */
export async function findPlotted(input: Omit<ReportInput, "title">): Promise<Plotted> {
  const subject = await runAsync({ threads: input.threads }, (job) => readSubject(job, input));
  const { points, values, coordinates, metric, preparation } = subject;
  const used = preparation.flatMap((entry) => (entry.used ? [entry.column] : []));
  const shape: [number, number] = [points.rows, points.columns];
  const data =
    coordinates && Float64Array.from(values, (_, at) => valueAt(coordinates[at % shape[1]], Math.floor(at / shape[1])));
  if (data?.every((value) => Math.abs(value) <= LARGEST_VALUE)) {
    return { points: { data, shape }, columns: coordinates?.map(({ name }) => name), metric, used };
  }
  const columns = points.columns > 2 ? undefined : ["Prepared value 1", "Prepared value 2"].slice(0, points.columns);
  return { points: { data: values, shape }, columns, metric, used };
}
