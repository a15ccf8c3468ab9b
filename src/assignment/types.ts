import type { Matrix, Vector } from "../core/input/matrix.js";

/** Sparse costs: edge `e` joins row `rows[e]` to column `columns[e]` at cost `values[e]`. Other pairs are forbidden. */
export interface Edges {
  /** The number of rows and the number of columns. */
  shape: ArrayLike<number>;
  rows: Vector;
  columns: Vector;
  values: Vector;
}

/** A matrix, in which `Infinity` forbids a pair (`-Infinity` when maximising), or {@link Edges}. */
export type Costs = Matrix | Edges;

/** The options of `assign` and `assignSync`. */
export interface AssignOptions {
  /** Seek the greatest total rather than the least. */
  maximize?: boolean | undefined;
  /** Every method gives the optimum. The default, `"auto"`, picks or combines them for speed. */
  method?: "auto" | "auction" | "hungarian" | undefined;
  /** Where forbidden pairs rule out a full assignment, make as many pairs as possible, then the cheapest. */
  partial?: boolean | undefined;
  /** Lets any row stay unmatched, at this cost (or, when maximising, for this payoff). Not with `partial`. */
  unmatchedCost?: number | undefined;
  /** Lets each column take up to so many rows: one number for all, or one for each column. */
  capacities?: number | Vector | undefined;
  /** How many bidders scan the columns at once, against the same prices (Jacobi). Selects the auction. */
  bidders?: number | undefined;
  /** How many parts one bidder's scan is cut into (Gauss-Seidel). Selects the auction. */
  blocks?: number | undefined;
  /** The most threads to use. The result does not depend on it. */
  threads?: number | undefined;
  /** Stops the call, which then fails with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** An optimal assignment. It is plain data. Its four arrays are views of one `ArrayBuffer`, which is the caller's. */
export interface Assignment {
  /** Each row's column, or -1 if it is unmatched. */
  rowToColumn: Int32Array;
  /** Each column's row, or with `capacities` its first; -1 if it is unmatched. */
  columnToRow: Int32Array;
  /** The total of the pairs made. It leaves out `unmatchedCost`. */
  cost: number;
  /** The auction's bids plus the Hungarian method's searches. */
  iterations: number;
  /**
   * With `columnDuals`, the proof of optimality: `rowDuals[i] + columnDuals[j]` is at most the cost of (i, j), or at
   * least when maximising, and equals it for the pairs made.
   */
  rowDuals: Float64Array;
  /** See `rowDuals`. */
  columnDuals: Float64Array;
}
