import { describe } from "../runtime/errors.js";
import { invalid } from "./input/invalid.js";
import { isVector, type MatrixSource, readMatrix } from "./input/matrix.js";
import { FINITE, POSITIVE, type Rule, STRING, wholeNumber } from "./input/options.js";
import { readPoints } from "./input/points.js";
import { checkCentreCount, METRIC } from "./options.js";
import type { Metric, Model } from "./types.js";

/** A model whose shape has been checked. The centres' cells are checked as they are copied. */
interface CheckedModel extends Pick<Model, "columns" | "scaling" | "limits"> {
  centres: MatrixSource;
  metric: Metric;
}

/** Copies a list that has an entry for each column. */
function readList<Entry>(list: ArrayLike<Entry> | undefined, name: string, columns: number, entry: Rule): Entry[] {
  if (!isVector(list) || list.length !== columns) {
    throw invalid(`model.${name} must have an entry for each of the ${columns} columns; received ${describe(list)}`);
  }
  return Array.from(list as ArrayLike<Entry>, (value, column) => {
    if (entry.accepts(value)) return value;
    throw invalid(`model.${name}: column ${column} must be ${entry.expects}; received ${describe(value)}`);
  });
}

function readFittedLimits(limits: Model["limits"], k: number): Model["limits"] {
  const count = wholeNumber(0);
  const entries = Object.entries(limits ?? { limits }).map(([name, limit]) => {
    const values = Array.isArray(limit) && limit.length === k ? limit : [limit];
    if ((name === "minSize" || name === "maxSize") && values.every(count.accepts))
      return [name, Array.isArray(limit) ? [...limit] : limit];
    throw invalid(
      `model.limits must have minSize or maxSize, as a whole number or one for each centroid; received ${name}: ${describe(limit)}`,
    );
  });
  return Object.fromEntries(entries);
}

export function readModel(model: Model): CheckedModel {
  if (typeof model !== "object" || model?.centroids === undefined) {
    const hint = typeof model === "string" || "format" in Object(model) ? ". Read a saved model with parseModel" : "";
    throw invalid(`model must be a clustering, or an object with centroids; received ${describe(model)}${hint}`);
  }
  const { metric = "euclidean", columns, scaling, limits } = model;
  if (!METRIC.accepts(metric)) throw invalid(`model.metric must be ${METRIC.expects}; received ${describe(metric)}`);
  const centres = readPoints(model.centroids, "model.centroids");
  checkCentreCount(centres.rows);
  const checked: CheckedModel = { centres, metric };
  if (columns !== undefined) checked.columns = readList(columns, "columns", centres.columns, STRING);
  if (scaling !== undefined) {
    checked.scaling = {
      means: readList(scaling?.means, "scaling.means", centres.columns, FINITE),
      deviations: readList(scaling.deviations, "scaling.deviations", centres.columns, POSITIVE),
    };
  }
  if (limits !== undefined) checked.limits = readFittedLimits(limits, centres.rows);
  return checked;
}

export function checkColumns({ centres }: CheckedModel, rows: number, columns: number): void {
  if (rows > 0 && columns !== centres.columns) {
    const hint = columns === 1 && rows === centres.columns ? ". A single point goes in as [point]" : "";
    throw invalid(`data must have the model's ${centres.columns} columns; received ${columns}${hint}`);
  }
}

/** Checks that data fits a model. The model's scaling is applied as the data is copied. */
export function readModelData(model: CheckedModel, data: unknown): MatrixSource {
  const { scaling } = model;
  const source = readMatrix(data, "data");
  const { rows, columns } = source;
  checkColumns(model, rows, columns);
  if (!scaling) return source;
  const { means, deviations } = scaling;
  const copyTo: MatrixSource["copyTo"] = (target) => {
    source.copyTo(target);
    for (let row = 0, at = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, at++)
        target[at] = (target[at] - means[column]) / deviations[column];
    }
  };
  return { ...source, single: false, copyTo };
}
