// `effort: "draft"`: the start for large problems, cut short, and one exact pass.

import type { Clustering } from "../../core/types.js";
import type { Random } from "../../math/random.js";
import type { Steps } from "../../runtime/job.js";
import { arrangeCentres } from "../arrange.js";
import { descend, runFraction } from "../lloyd.js";
import { type Problem, relax } from "../problem.js";
import { readClustering } from "../result.js";
import { mergedStart } from "../start.js";

/** The fewest inexact iterations that matched 25 exact ones from random rows, on images and on text vectors. */
const START_ITERATIONS = 2;
/** Exact iterations follow within cycles that are not worth saving: about 30 ms. */
const MAX_ITERATIONS = 8;
const BUDGET = 1e8;
/** Iterations that fit Euclidean centres to another metric or to limits. The first ones gain nearly all. */
const DIRECT_ITERATIONS = 3;

export function* draftClustering(problem: Problem, k: number, random: Random): Steps<Clustering> {
  const { job, accelerated } = problem;
  const run = yield* mergedStart(relax(problem), k, START_ITERATIONS, random, 0);
  yield* arrangeCentres(problem, run);
  const maxIterations = accelerated ? MAX_ITERATIONS : DIRECT_ITERATIONS;
  const fraction = (iterations: number): number => runFraction(iterations, maxIterations);
  const solution = yield* descend(problem, run, { maxIterations, budget: accelerated ? BUDGET : Infinity, fraction });
  const clustering = yield* readClustering(problem, run, solution);
  const isCutShort = solution.stoppedBy === "maxIterations" || solution.stoppedBy === "budget";
  return isCutShort ? { ...clustering, stoppedBy: job.interruption() ?? "budget" } : clustering;
}
