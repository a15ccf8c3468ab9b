import { BOOLEAN, oneOf, readOptions } from "../../core/input/options.js";
import { asWarnings } from "../../runtime/message.js";
import { openGrid } from "../open.js";
import { COST_FORMATS, type CostFormat, type FileContent, READ_RULES, type ReadOptions } from "../options.js";
import { type Edges, readGraph } from "./graph.js";
import { type CostMatrix, readCostMatrix } from "./matrix.js";

export interface CostOptions extends Omit<ReadOptions, "inputFormat"> {
  inputFormat?: CostFormat;
  /** Whether the values are to be maximised. The default is true for a graph and false for a matrix. */
  maximize?: boolean;
}

/** An assignment problem from a file. */
export interface CostFile {
  format: CostFormat;
  maximize: boolean;
  /** What `assign` takes. In a matrix, a forbidden pair is `Infinity`, or `-Infinity` when maximising. */
  costs: CostMatrix["costs"] | Edges;
  rowNames?: string[];
  columnNames?: string[];
  /** Every guess that the reader made. */
  warnings: string[];
}

/** Reads a payoff graph, or a cost matrix with optional row and column names, in which an empty cell forbids a pair. */
export function readCosts(content: FileContent, options?: CostOptions): CostFile {
  const rules = { ...READ_RULES, inputFormat: oneOf(...COST_FORMATS), maximize: BOOLEAN };
  const settings = readOptions("readCosts", options, rules);
  const grid = openGrid(content, settings);
  const { format, warnings } = grid;
  const edges = grid.format === "csv" && settings.inputFormat !== "csv" ? readGraph(grid, settings) : undefined;
  const { maximize = edges !== undefined } = settings;
  if (edges) return { format: "graph", maximize, costs: edges, warnings: asWarnings(warnings) };
  const matrix = readCostMatrix(grid, settings, maximize ? -Infinity : Infinity, warnings);
  return { format, maximize, ...matrix, warnings: asWarnings(warnings) };
}
