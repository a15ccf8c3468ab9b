// Messages as the pages word them: an option goes by the label that it has in the playground's form.

import { asMessage, type Wording, type Words } from "../../runtime/message.js";
import { listSome, quote } from "../../runtime/phrases.js";

/** Any other option is its own words: `skipRows` is "Skip rows". */
const LABELS: Record<string, string> = {
  asOf: "Count days back from",
  by: "One row for each",
  decimal: "Decimal mark",
  drop: "Columns",
  inputFormat: "File format",
  k: "Number of groups",
  maxK: "Most groups",
  maxSize: "Largest group",
  metric: "Distance",
  minK: "Fewest groups",
  minSize: "Smallest group",
  missing: "Missing cells",
  missingValues: "Codes for no answer",
  neighbors: "Neighbours",
  noise: "Leave outliers in no group",
  order: "Order of answers",
  previous: "Earlier model",
  standardize: "Standardise the columns",
  treat: "Column type",
};

/** What the form calls some values, by option. */
const VALUES: Record<string, Record<string, string>> = {
  decimal: { ",": "comma", ".": "point" },
  header: { true: "first row", false: "none" },
  missing: { skip: "skip the row", mean: "use the mean" },
  scale: { true: "always", false: "never" },
  separator: { ",": "comma" },
};

const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const labelOf = (option: string): string =>
  LABELS[option] ?? capitalize(option.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));

function describeValue(option: string, value: unknown): string | undefined {
  if (value === undefined || Array.isArray(value)) return undefined;
  if (typeof value !== "object") return VALUES[option]?.[`${value}`] ?? (value === true ? undefined : `${value}`);
  // The columns of a mapping have one value.
  return `${`${Object.values(value as object)[0]}` || "none"} for ${listSome(Object.keys(value as object).map(quote))}`;
}

/** The pages number the rows of data from 1. */
export const COUNTED_FROM_ONE: Wording = { cell: ({ row }) => `row ${row + 1}` };

const PAGE_WORDING: Wording = {
  ...COUNTED_FROM_ONE,
  option({ name, value, isCode }) {
    const shown = describeValue(name, value);
    return `${isCode ? "the setting " : ""}“${labelOf(name)}”${shown ? ` (${shown})` : ""}`;
  },
  field: () => "the other numbers of groups",
  argument: () => "the table",
};

export const inPlainWords = (words: Words): string =>
  `${asMessage(words).worded(PAGE_WORDING)}`.replaceAll(". the setting “", ". The setting “");
