import { invalid } from "../core/input/invalid.js";
import { viewRows } from "../core/input/points.js";
import { copyForMetric, enterSpace } from "../core/metrics/space.js";
import { readModel } from "../core/model.js";
import { METRIC_NAME } from "../core/options.js";
import type { Model } from "../core/types.js";
import { isDiscovered } from "../discover/model.js";
import type { DiscoveredModel } from "../discover/types.js";
import { describe, PartitaError } from "../runtime/errors.js";
import { runSync } from "../runtime/job.js";
import { fromSaved, toSaved } from "./discovered.js";

const FORMAT = "partita-model";
/** Models of centres are written in the first format, which every release opens, unless they have limits. */
const VERSION = 1;
/** A model from `discover` that was opened from format 2 keeps that format's reading of cells, and so is saved in it. */
const DISCOVERED_VERSIONS = { withoutReadings: 2, newest: 3 };

const versionOf = ({ classifier }: DiscoveredModel): number =>
  classifier?.transform?.readings ? DISCOVERED_VERSIONS.newest : DISCOVERED_VERSIONS.withoutReadings;

const FIELDS = ["format", "version", "metric", "k", "columns", "scaling", "limits", "centroids"];
const SCALING_FIELDS = ["means", "deviations"];

/** A copy of a model's own fields, checked as `predict` would check them. */
function plainModel(model: Model): Model {
  const { centres, metric, ...extras } = readModel(model);
  const centroids = runSync({}, function* (job) {
    const points = copyForMetric(job, centres, metric, undefined, true);
    const rows = Array.from({ length: centres.rows }, (_, row) => Array.from(viewRows(job, points, row)));
    yield* enterSpace(job, points, metric, centres.name);
    return rows;
  });
  return { metric, ...extras, centroids };
}

/**
 * A model as versioned JSON, with every digit kept. Any clustering or discovery serves, and its rows' labels are left out.
 *
 * @example
 * const text = serializeModel({ ...result, columns: ["height", "weight"] });
 */
export function serializeModel(model: Model | DiscoveredModel): string {
  if (isDiscovered(model)) {
    const version = versionOf(model);
    return JSON.stringify({
      format: FORMAT,
      version,
      ...toSaved(model, version === DISCOVERED_VERSIONS.withoutReadings),
    });
  }
  const { metric, ...rest } = plainModel(model);
  if (typeof metric === "function") {
    throw invalid("model.metric is a function, which JSON cannot hold; save the centroids, and add it back on loading");
  }
  return JSON.stringify({
    format: FORMAT,
    version: rest.limits ? DISCOVERED_VERSIONS.newest : VERSION,
    metric,
    k: rest.centroids.length,
    ...rest,
  });
}

function parseJson(text: string): Record<string, unknown> | null {
  if (typeof text !== "string") throw invalid(`a saved model must be given as a string; received ${describe(text)}`);
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    const message = `the model is damaged, or is not JSON: ${(cause as Error).message}`;
    throw new PartitaError("INVALID_INPUT", message, { cause });
  }
}

const strayField = (object: unknown, fields: string[]): string | undefined =>
  Object.keys(object ?? {}).find((field) => !fields.includes(field));

/**
 * Reads what {@link serializeModel} wrote. A damaged model, or one of a newer format, is an `INVALID_INPUT` error.
 * One from `discover` has a `classifier` and no centroids; write `parseModel<DiscoveredModel>(text)` for its type.
 */
export function parseModel<Parsed extends Model | DiscoveredModel = Model>(text: string): Parsed {
  const saved = parseJson(text);
  const wrong = (field: string, expects: string): PartitaError =>
    invalid(`model.${field} must be ${expects}; received ${describe(saved?.[field])}`);
  if (saved?.format !== FORMAT) throw wrong("format", `"${FORMAT}", as serializeModel and --save-model write it`);
  const { version } = saved;
  const { withoutReadings, newest } = DISCOVERED_VERSIONS;
  if (Number.isInteger(version) && (version as number) > newest) {
    throw invalid(`the model has format version ${version}, newer than this release's ${newest}; update Partita`);
  }
  if (version === withoutReadings || (version === newest && !("centroids" in saved))) {
    const model = fromSaved(saved, version === withoutReadings);
    if (versionOf(model) === version) return model as Parsed;
    throw invalid(`model.transform must have ${version === newest ? "" : "no "}readings in format version ${version}`);
  }
  if (version !== VERSION && version !== newest) throw wrong("version", `${VERSION}, ${withoutReadings} or ${newest}`);
  if ("limits" in saved !== (version === newest)) {
    throw wrong("version", `${newest} for centroids with limits, and ${VERSION} for those without`);
  }
  // A misspelt "scaling" would otherwise give wrong labels in silence.
  const stray = strayField(saved, FIELDS) ?? strayField(saved.scaling, SCALING_FIELDS);
  if (stray !== undefined) throw invalid(`the model has an unknown field, ${describe(stray)}`);
  if (!METRIC_NAME.accepts(saved.metric)) throw wrong("metric", METRIC_NAME.expects);
  if (!Array.isArray(saved.centroids) || !Array.isArray(saved.centroids[0])) throw wrong("centroids", "a list of rows");
  if (saved.k !== saved.centroids.length) throw wrong("k", `the number of centroids, ${saved.centroids.length}`);
  return plainModel(saved as unknown as Model) as Parsed;
}
