// The form: what it says, and which of its fields make sense at the moment.

import { isEuclidean, METRICS } from "../../../core/metrics/registry.js";
import type { MetricName } from "../../../core/metrics/types.js";
import type { ReadOptions } from "../../../formats/index.js";
import { markup } from "../../../plot/markup.js";
import { SAMPLES } from "../samples.js";
import type { Choice, OpenedTable, PageMethod, Recipe, Source } from "../settings.js";
import { offerColumns, readStatements } from "./answers.js";
import { readColumns, showColumns } from "./columns.js";
import { byId, fill } from "./dom.js";
import { applies, drawFields, OPTION_FIELDS, takesK } from "./options.js";

export const form = byId<HTMLFormElement>("controls");

export const field = (name: string): HTMLInputElement => form.elements.namedItem(name) as HTMLInputElement;

/** The fields whose change means that the file is read again, and those that change its points. */
export const READING_FIELDS = [
  "sheet",
  "separator",
  "decimal",
  "header",
  "skipRows",
  "encoding",
  "inputFormat",
  "by",
  "asOf",
];
export const CHOICE_FIELDS = [
  "column",
  "treat",
  "missing",
  "standardize",
  "scale",
  "weights",
  "metric",
  "latitudeFirst",
];

const METRIC_NAMES = Object.keys(METRICS) as MetricName[];
const EUCLIDEAN_ONLY: PageMethod[] = ["hg-means", "hungarian"];

const readMethod = (): PageMethod => field("method").value as PageMethod;
const readMetric = (): MetricName | undefined => (field("metric").value as MetricName) || undefined;
const takesAngles = (): boolean => METRICS[readMetric() ?? "euclidean"].sphere?.angles !== undefined;
const takesWeights = (): boolean => takesK(readMethod());

export const isPrepared = (): boolean => readMethod() === "discover";

export function readSource(file: File | string): Source {
  const [sheet, separator, decimal, header, skipRows, encoding, inputFormat, by, asOf] = READING_FIELDS.map(
    (name) => field(name).value || undefined,
  );
  const options = {
    // The sheet that the reader picked by itself needs no naming.
    sheet: field("sheet").querySelector("option[selected]:checked") ? undefined : sheet,
    separator,
    decimal: decimal as ReadOptions["decimal"],
    header: header === undefined ? undefined : header === "yes",
    skipRows: skipRows === undefined ? undefined : Number(skipRows),
    encoding,
    inputFormat: inputFormat as ReadOptions["inputFormat"],
  };
  return isPrepared() && by ? { file, options, by, asOf } : { file, options };
}

export function readChoice(): Choice {
  const { ticked, areUsual, treat } = readColumns();
  const [missing, scale, weights] = ["missing", "scale", "weights"].map((name) => field(name).value || undefined);
  const metric = readMetric();
  const weighed = takesWeights() && weights ? Number(weights) : undefined;
  if (isPrepared()) {
    const isScaled = scale === undefined || takesAngles() ? undefined : scale === "yes";
    return {
      isPrepared: true,
      columns: areUsual ? undefined : ticked,
      metric,
      scale: isScaled,
      treat,
      weights: weighed,
      ...readStatements(),
    };
  }
  const columns = ticked.filter((column) => column !== weighed);
  if (takesAngles() && field("latitudeFirst").checked) columns.reverse();
  return {
    isPrepared: false,
    // Left to itself, the command would order longitude and latitude by their names, whatever the form says.
    columns: areUsual && !takesAngles() ? undefined : columns,
    metric,
    missing: missing as Choice["missing"],
    standardize: (field("standardize").checked && !takesAngles()) || undefined,
    weights: weighed,
  };
}

/** The settings for a method, which is the form's own unless two are compared. */
export function readRecipe(method = readMethod()): Recipe {
  const k = field("automatic").checked ? "auto" : field("k").valueAsNumber;
  const options: Recipe["options"] = {};
  for (const name of OPTION_FIELDS) {
    const { type, value, checked, disabled } = field(name);
    const given = type === "checkbox" ? checked : value;
    if (given && !disabled && applies(name, method, k === "auto")) options[name] = type === "number" ? +given : given;
  }
  return { method, k, options };
}

export function setK(k: number | "auto"): void {
  field("automatic").checked = k === "auto";
  if (k !== "auto") field("k").value = String(k);
}

/** Fills in the parts of the form that come from the library's own lists. */
export function buildForm(): void {
  fill(byId("options"), drawFields(true));
  fill(byId("more-options"), drawFields(false));
  const metrics = METRIC_NAMES.map(
    (name) => markup`<option value="${name}">${name[0].toUpperCase()}${name.slice(1)}</option>`,
  );
  fill(field("metric"), [markup`<option value="">Default</option>`, ...metrics]);
  const options = Object.entries(SAMPLES).map(([name, { title }]) => markup`<option value="${name}">${title}</option>`);
  fill(field("sample"), [...options, markup`<option value="" hidden>Choose…</option>`]);
}

function resetOptions(): void {
  for (const name of OPTION_FIELDS)
    Object.assign(field(name), { value: field(name).defaultValue ?? "", checked: false });
}

/** Puts back all that was set for the data before. A sample brings its own method, and a file `discover`. */
export function resetFor(file: File | string): void {
  const sample = typeof file === "string" ? SAMPLES[file] : undefined;
  for (const name of ["sheet", "by"]) fill(field(name), []);
  for (const name of [...READING_FIELDS, "missing", "scale"]) field(name).value = "";
  field("standardize").checked = false;
  field("sample").value = typeof file === "string" ? file : "";
  byId("reading").hidden = sample !== undefined;
  byId("sheet-field").hidden = true;
  resetOptions();
  for (const [name, value] of Object.entries(sample?.options ?? {})) field(name).value = String(value);
  field("method").value = sample?.method ?? "discover";
  field("metric").value = "";
  setK(sample?.k ?? "auto");
}

/** Lists a table's sheets and columns. */
export function showTable(table: OpenedTable | undefined): void {
  const { columns = [], sheets = [], sheet } = table ?? {};
  showColumns(columns, isPrepared());
  offerColumns(columns);
  if (table) {
    const { value } = field("by");
    const keys = table.keys.map(
      (name) => markup`<option value="${name}" ${name === value && "selected"}>${name}</option>`,
    );
    fill(field("by"), markup`<option value="">Row, as it is</option>${keys}`);
  }
  const numbers = columns.map(
    ({ name, kind }, index) => kind === "number" && markup`<option value="${index + 1}">${name}</option>`,
  );
  fill(field("weights"), markup`<option value="">None</option>${numbers}`);
  field("latitudeFirst").checked = /(^|[^a-z])lat(itude)?($|[^a-z])/i.test(
    columns.find(({ kind }) => kind === "number")?.name ?? "",
  );
  if (sheets.length < 2 || field("sheet").children.length > 0) return;
  fill(
    field("sheet"),
    sheets.map((name) => markup`<option value="${name}" ${name === sheet && "selected"}>${name}</option>`),
  );
  byId("sheet-field").hidden = false;
}

/** Shows the fields that the method has, and enables the buttons that can act. */
export function refresh({ ready, running }: { ready: boolean; running: boolean }): void {
  const method = readMethod();
  const isChoosing = field("automatic").checked;
  const show = (name: string, isShown: boolean): void => {
    byId(`${name}-field`).hidden = field(name).disabled = !isShown;
  };
  for (const name of OPTION_FIELDS) show(name, applies(name, method, isChoosing));
  show("k", takesK(method));
  field("k").disabled ||= isChoosing;
  show("missing", !isPrepared());
  show("standardize", !isPrepared() && !takesAngles());
  show("latitudeFirst", !isPrepared() && takesAngles());
  show("scale", isPrepared() && !takesAngles());
  show("weights", takesWeights());
  show("asOf", !!field("by").value);
  byId("surveys").hidden = byId("orders").hidden = !isPrepared();
  const hasGeometry = isEuclidean(readMetric() ?? "euclidean");
  const allow = (name: string, value: string, allowed: boolean): void => {
    field(name).querySelector(`[value="${value}"]`)?.toggleAttribute("disabled", !allowed);
  };
  for (const name of METRIC_NAMES) allow("metric", name, isEuclidean(name) || !EUCLIDEAN_ONLY.includes(method));
  for (const name of EUCLIDEAN_ONLY) allow("method", name, hasGeometry);
  const hadFocus = document.activeElement === field("stop");
  field("cluster").disabled = !ready;
  field("compare").disabled = !ready || !hasGeometry;
  field("compare").hidden = !takesWeights() || isPrepared();
  field("stop").disabled = !running;
  if (hadFocus && !running) field("cluster").focus({ preventScroll: true });
}
