import type { AssignOptions } from "../../../assignment/types.js";
import type { CostFormat, ReadOptions } from "../../../formats/options.js";

export interface AssignFlags
  extends Pick<AssignOptions, "maximize" | "method" | "partial" | "unmatchedCost" | "bidders" | "blocks" | "threads">,
    Omit<ReadOptions, "inputFormat"> {
  capacities?: number | number[];
  file?: string;
  inputFormat?: CostFormat;
  minimize?: boolean;
  /** The names that pauc has for `blocks` and `bidders`. */
  block?: number;
  sim?: number;
  summary?: boolean;
  print: boolean;
  printMatrix?: boolean;
  format?: "text" | "json";
  output?: string;
}
