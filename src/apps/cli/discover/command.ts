import { type Command, InvalidArgumentError, Option } from "commander";
import { TREATMENTS } from "../../../tables/types.js";
import { addExamples, addReadFlags, notNegative, wholeNumber } from "../flags.js";
import { addChoiceFlags, addMetricFlag, addOutputFlags, addProductFlags, addTruthFlags } from "../labeling/flags.js";
import type { DiscoverFlags } from "./flags.js";

/** Reads `rooms=number`. A column's name may itself hold an equals sign. */
function parseTreatment(text: string, earlier: DiscoverFlags["treat"] = []): DiscoverFlags["treat"] {
  const [, columns, kind] = /^(.+)=(.*)$/s.exec(text) ?? [];
  const treatment = TREATMENTS.find((known) => known === kind?.trim().toLowerCase());
  if (treatment) return [...earlier, [columns, treatment]];
  throw new InvalidArgumentError(`It must be COLUMN=KIND, where the kind is one of ${TREATMENTS.join(", ")}.`);
}

export function addDiscover(program: Command): void {
  const command = program
    .command("discover")
    .description("Find the groups in a table, points or embeddings, with nothing to tune, and say what each is like.")
    .argument("[file]", "any file that cluster reads; - or nothing reads standard input")
    .action(async (file: string | undefined, flags: DiscoverFlags) =>
      (await import("./run.js")).runDiscover(file, flags),
    )
    .optionsGroup("Groups:")
    .option("-k, --k <count>", "the number of groups, if it is known", wholeNumber(1))
    .addOption(new Option("--clusters <count>").argParser(wholeNumber(1)).conflicts("k").hideHelp())
    .option("--min-k <count>", "the fewest groups; above 1, the rows are always divided", wholeNumber(1))
    .option("--max-k <count>", "the most groups", wholeNumber(1))
    .option("--min-size <rows>", "the smallest group worth reporting", wholeNumber(1))
    .option("--noise", "label outliers -1; by default every row gets a group");
  addMetricFlag(command, "the distance (default: euclidean, or cosine for embeddings)")
    .option("--threads <count>", "the most threads to use; it never changes the result", wholeNumber(1))
    .option("--time-limit <ms>", "hurry to a result after this many milliseconds", notNegative)
    .option("--seed <number>", "taken as by cluster; every seed gives the same result", wholeNumber());
  addProductFlags(addOutputFlags(command)).option("--details", "add columns for each row's group name and strength");
  addChoiceFlags(command, "the measurements; the rest still describe the groups")
    .option("--treat <column=kind>", `take a column for one of: ${TREATMENTS.join(", ")}`, parseTreatment)
    .option("--scale", "put all columns on one scale (default: if their units differ)")
    .option("--no-scale", "keep the columns in their own units");
  addReadFlags(addTruthFlags(command));
  addExamples(command, [
    ["partita discover customers.xlsx --report groups.html", "Find the groups, and write a page that shows them"],
    [
      "partita discover customers.xlsx --details -o labelled.xlsx",
      "Add labels to the workbook, and sheets of profiles",
    ],
    ["partita discover shops.csv -k 4 --drop phone --treat rooms=number", "Overrule what was chosen"],
    ["partita discover vectors.npy --noise --format labels --save-model model.json", "Embeddings, less their outliers"],
  ]);
}
