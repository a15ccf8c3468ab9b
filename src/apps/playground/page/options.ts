// The fields for the methods' options, which have the library's names. One that is left empty keeps its default.

import { type Markup, markup } from "../../../plot/markup.js";
import { CHOOSING_K, OPTIONS, type OptionName } from "../../shared/options.js";
import { labelOf } from "../../shared/page-wording.js";
import type { PageMethod } from "../settings.js";

type Name = Exclude<OptionName, "metric" | "linkage" | "threshold" | "loads"> | "noise";

interface Field {
  /** A number has a least value, and is whole unless it `isReal`. */
  least?: number;
  isReal?: boolean;
  choices?: string[];
  /** What an empty field means. */
  usual?: string;
  /** A field that has a value from the start, even an empty one, is always in view and is required. */
  value?: string;
  isMain?: boolean;
}

const FIELDS: Record<Name, Field> = {
  noise: { isMain: true },
  epsilon: { least: 0, isReal: true, value: "" },
  minClusterSize: { least: 2, usual: "5", isMain: true },
  minSamples: { least: 1, isMain: true },
  allowSingleCluster: {},
  selectionEpsilon: { least: 0, isReal: true, usual: "0" },
  selection: { choices: ["eom", "leaf"] },
  neighbors: { least: 0, value: "7" },
  seed: { least: Number.MIN_SAFE_INTEGER, value: "0" },
  effort: { choices: ["draft", "fast", "balanced", "best"] },
  criterion: { choices: ["valleys", "bic", "calinski-harabasz", "silhouette", "elbow"] },
  minK: { least: 1, usual: "1" },
  maxK: { least: 1 },
  minSize: { least: 1 },
  maxSize: { least: 1 },
  minWeight: { least: 0, isReal: true },
  maxWeight: { least: 0, isReal: true },
  init: { choices: ["k-means++", "random", "farthest"] },
  restarts: { least: 1, usual: "1" },
  maxIterations: { least: 0 },
  tolerance: { least: 0, isReal: true, usual: "0" },
  populationSize: { least: 1, usual: "10" },
  maxStagnation: { least: 0 },
  timeLimit: { least: 0, isReal: true, usual: "None, or milliseconds" },
  threads: { least: 1 },
};

export const OPTION_FIELDS = Object.keys(FIELDS) as Name[];

export const takesK = (method: PageMethod): boolean => method === "discover" || OPTIONS[method].includes("minK");

/** Whether a field has any effect on a method. `isChoosing` is whether k is automatic. */
export function applies(name: Name, method: PageMethod, isChoosing: boolean): boolean {
  if (method === "discover") {
    return ["noise", "minSize", "timeLimit", "threads", ...(isChoosing ? ["minK", "maxK"] : [])].includes(name);
  }
  if (name === "seed") return takesK(method);
  // HG-means can start only from given centres.
  if (name === "noise" || (name === "init" && method !== "kmeans")) return false;
  return OPTIONS[method].includes(name) && (isChoosing || !CHOOSING_K.includes(name));
}

function drawField(name: Name): Markup {
  const label = labelOf(name);
  const { least, isReal, choices, usual = "Default", value } = FIELDS[name];
  if (least === undefined && !choices) {
    return markup`<label class="check" id="${name}-field"><input type="checkbox" name="${name}"> ${label}</label>`;
  }
  const filling = value === undefined ? markup`placeholder="${usual}"` : markup`value="${value}" required`;
  const control = choices
    ? markup`<select name="${name}"><option value="">${usual}</option>${choices.map((choice) => markup`<option>${choice}</option>`)}</select>`
    : markup`<input type="number" name="${name}" min="${least}" step="${isReal ? "any" : 1}" ${filling}>`;
  return markup`<label class="field" id="${name}-field">${label} ${control}</label>`;
}

/** The fields that are always in view, or those under "More options". */
export const drawFields = (areMain: boolean): Markup[] =>
  OPTION_FIELDS.filter((name) => (FIELDS[name].isMain ?? FIELDS[name].value !== undefined) === areMain).map(drawField);
