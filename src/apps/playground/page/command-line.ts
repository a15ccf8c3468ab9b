import { flagOf } from "../../../runtime/flag-wording.js";
import type { Choice, Recipe, Source } from "../settings.js";
import { takesK } from "./options.js";

const quote = (word: string): string => (/^[\w.,/+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** The command that gives the same labels, or nothing for a sample, which is no file. Defaults are left out. */
export function commandFor({ file, options }: Source, choice: Choice, recipe: Recipe): string {
  if (typeof file === "string") return "";
  const { method, k } = recipe;
  const isDiscover = method === "discover";
  const flags = {
    "--method": method !== "auto" && !isDiscover && method,
    "-k": takesK(method) && !(isDiscover && k === "auto") && k,
    ...Object.fromEntries(Object.entries(recipe.options).map(([name, value]) => [flagOf(name), value])),
    "--metric": choice.metric,
    "--columns": choice.columns?.join(","),
    "--missing": choice.missing,
    "--standardize": choice.standardize,
    "--weights": choice.weights,
    "--scale": choice.scale,
    "--no-scale": choice.scale === false,
    "--input-format": options.inputFormat,
    "--sheet": options.sheet,
    "--separator": options.separator === "\t" ? "tab" : options.separator,
    "--decimal": options.decimal,
    "--header": options.header,
    "--no-header": options.header === false,
    "--skip-rows": options.skipRows,
    "--encoding": options.encoding,
  };
  const words = Object.entries(flags).flatMap(([flag, value]) =>
    value === undefined || value === false ? [] : value === true ? [flag] : [flag, String(value)],
  );
  for (const [column, treatment] of choice.treat ?? []) words.push("--treat", `${column}=${treatment}`);
  return ["partita", isDiscover ? method : "cluster", file.name.replace(/^-/, "./-"), ...words].map(quote).join(" ");
}
