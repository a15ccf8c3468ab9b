import { badOption } from "../core/input/invalid.js";
import { isVector } from "../core/input/matrix.js";
import {
  BOOLEAN,
  either,
  FINITE,
  oneOf,
  type Rules,
  readOptions,
  rule,
  SIGNAL,
  wholeNumber,
} from "../core/input/options.js";
import type { Side } from "../runtime/generated/kernels.js";
import { type Job, runAsync, runSync, type Steps } from "../runtime/job.js";
import { option, say } from "../runtime/message.js";
import { adoptEdges, copyCosts, dropForbidden, scaleCosts } from "./costs.js";
import { infeasible } from "./infeasible.js";
import { createProblem, swapped, transpose } from "./sides.js";
import { optimize } from "./solve.js";
import { findBottleneck, findSurplus, joinDuals } from "./surplus.js";
import type { Assignment, AssignOptions, Costs } from "./types.js";
import { assignWithCapacities, readCapacities } from "./with-capacities.js";

const rules = (): Rules<AssignOptions> => ({
  maximize: BOOLEAN,
  method: oneOf("auto", "auction", "hungarian"),
  partial: BOOLEAN,
  unmatchedCost: FINITE,
  capacities: either(wholeNumber(0), rule("one for each column", isVector)),
  bidders: wholeNumber(1),
  blocks: wholeNumber(1),
  threads: wholeNumber(1),
  signal: SIGNAL,
});

/** Costs near the top of the f64 range are scaled down by this, which is exact, so that no sum of them overflows. */
const HEADROOM = 1 / 0x10000000000000000;

/** A matrix with more than this share of its pairs forbidden is solved as edges. */
const SPARSE_FROM = 0.8;

function readAssignOptions(caller: string, given: AssignOptions | undefined): AssignOptions {
  const options = readOptions(caller, given, rules());
  if (options.partial && options.unmatchedCost !== undefined) {
    const reason = "the first makes as many pairs as possible, the second only those worth making";
    throw badOption(`partial and unmatchedCost cannot be combined: ${reason}`);
  }
  if ((options.bidders ?? options.blocks) !== undefined) {
    if (options.method === "hungarian") {
      const name = options.bidders === undefined ? "blocks" : "bidders";
      throw badOption(`${name} is an option of the auction; received method "hungarian"`);
    }
    options.method = "auction";
  }
  if (options.capacities !== undefined && options.method === "auction") {
    throw badOption(say`${option("capacities")} does not go with the auction`);
  }
  return options;
}

/** Copies out a side's mates, and its duals in the caller's units. */
function readSide(job: Job, side: Side, mates: Int32Array, duals: Float64Array, factor: number, shift: number): void {
  const solvedMates = job.i32(side.mates, mates.length);
  const solvedDuals = job.f64(side.duals, duals.length);
  for (let line = 0; line < mates.length; line++) {
    mates[line] = solvedMates[line];
    // Adding 0 turns -0 into 0.
    duals[line] = (solvedDuals[line] + shift) / factor + 0;
  }
}

/** The arrays share one buffer, because making four takes longer than solving a small problem. */
function createAssignment(rows: number, columns: number, cost: number, iterations: number): Assignment {
  const buffer = new ArrayBuffer(12 * (rows + columns));
  return {
    rowToColumn: new Int32Array(buffer, 8 * (rows + columns), rows),
    columnToRow: new Int32Array(buffer, 12 * rows + 8 * columns, columns),
    cost,
    iterations,
    rowDuals: new Float64Array(buffer, 0, rows),
    columnDuals: new Float64Array(buffer, 8 * rows, columns),
  };
}

/** Maximising, scaling and a tall shape are settled here: the solvers minimise, and their rows are the shorter side. */
function* assignSteps(job: Job, input: Costs, options: AssignOptions): Steps<Assignment> {
  const costs = copyCosts(job, input);
  const { unmatchedCost, partial } = options;
  const capacities = options.capacities !== undefined && readCapacities(options.capacities, costs.columns);
  let factor = options.maximize ? -1 : 1;
  const { forbidden, huge } = yield* scaleCosts(job, costs, factor);
  if (huge > 0 || Math.abs(unmatchedCost ?? 0) > Number.MAX_VALUE * HEADROOM) {
    factor *= HEADROOM;
    yield* scaleCosts(job, costs, HEADROOM);
  }
  const limit = unmatchedCost === undefined ? Infinity : unmatchedCost * factor;
  const lines = { count: costs.rows, width: costs.columns, starts: 0, targets: 0, costs: costs.values };
  const given = createProblem(job, lines, limit);
  if (costs.list) yield* adoptEdges(job, costs.list, costs.length, given.rows);
  else if (forbidden > SPARSE_FROM * costs.length) yield* dropForbidden(job, given.rows, costs.length - forbidden);
  if (capacities) {
    const blank = createAssignment(costs.rows, costs.columns, 0, 0);
    return yield* assignWithCapacities(job, given.rows, capacities, { limit, factor, partial }, blank);
  }
  const isTall = costs.rows > costs.columns;
  if (isTall) yield* transpose(job, given);
  const problem = isTall ? swapped(given) : given;

  const mayFail = limit === Infinity && (costs.list || forbidden > 0);
  const surplus = mayFail ? yield* findSurplus(job, problem) : undefined;
  if (surplus && !partial) {
    const [crowd, partners] = yield* findBottleneck(job, problem, surplus);
    throw infeasible({ side: isTall ? "column" : "row", crowd, partners });
  }
  const { cost, iterations } = yield* optimize(job, problem, surplus, options);
  if (surplus) yield* joinDuals(job, problem, surplus);

  // In a tall problem the columns paid for being unmatched. That has the same optimum, with the duals shifted.
  const shift = isTall && limit < Infinity ? limit : 0;
  const result = createAssignment(costs.rows, costs.columns, cost / factor + 0, iterations);
  readSide(job, given.rows, result.rowToColumn, result.rowDuals, factor, shift);
  readSide(job, given.columns, result.columnToRow, result.columnDuals, factor, -shift);
  return result;
}

/**
 * Pairs rows with columns at the least total cost. Every row is matched, or every column if there are fewer of those,
 * unless `partial` or `unmatchedCost` says otherwise. Rejects with `INFEASIBLE` when forbidden pairs rule that out.
 *
 * @example
 * const { rowToColumn, cost } = await assign([[4, 1], [2, 7]]); // [1, 0], 3
 */
export async function assign(costs: Costs, options?: AssignOptions): Promise<Assignment> {
  const checked = readAssignOptions("assign", options);
  return runAsync(checked, (job) => assignSteps(job, costs, checked));
}

/** {@link assign} on the calling thread, with the same result. It suits small problems, such as a tracker's frames. */
export function assignSync(costs: Costs, options?: AssignOptions): Assignment {
  const checked = readAssignOptions("assignSync", options);
  return runSync(checked, (job) => assignSteps(job, costs, checked));
}
