import { badOption, invalid } from "../../core/input/invalid.js";
import {
  checkValue,
  either,
  FUNCTION,
  NOT_NEGATIVE,
  oneOf,
  type Rules,
  SEED,
  SIGNAL,
  wholeNumber,
} from "../../core/input/options.js";
import { readPoints } from "../../core/input/points.js";
import { CENTRES, checkCentreCount } from "../../core/options.js";
import { DEFAULT_MAX_ITERATIONS } from "../../kmeans/driver.js";
import { describe } from "../../runtime/errors.js";
import { option, say } from "../../runtime/message.js";
import { type Dataset, NAME, PATH, READING_RULES, SUMMED_METRIC } from "../protocol.js";
import { REDIS_URL, readWithoutUrl } from "../redis.js";
import type { DistributedOptions } from "../types.js";
import { enterCentres } from "./result.js";
import type { SeedingPlan } from "./seeding.js";

const RULES: Rules<DistributedOptions> = {
  redis: REDIS_URL,
  labels: PATH,
  run: NAME,
  init: either(oneOf("k-means++", "random", "farthest"), CENTRES),
  maxIterations: wholeNumber(0),
  tolerance: NOT_NEGATIVE,
  seed: SEED,
  metric: SUMMED_METRIC,
  signal: SIGNAL,
  onProgress: FUNCTION,
  ...READING_RULES,
};

/** All that decides a result, apart from given centres and what the files hold. */
export interface Settings extends Pick<SeedingPlan, "init" | "seed"> {
  paths: string[];
  dataset: Dataset;
  maxIterations: number;
  tolerance: number;
}

export interface Plan extends Pick<DistributedOptions, "redis" | "labels" | "run" | "signal" | "onProgress"> {
  settings: Settings;
  /** Is shown the shards' columns, if the files name them, before any work on them. It may throw. */
  reviewColumns?: (columns: string[]) => void;
  /** The caller's centres in the kernels' space, and how many columns they had. */
  given?: { centres: Float64Array; columns: number };
}

function readPaths(shards: readonly string[]): string[] {
  if (!Array.isArray(shards) || shards.length === 0) {
    throw invalid(`shards must be an array of one or more paths; received ${describe(shards)}`);
  }
  const bad = shards.findIndex((path) => !PATH.accepts(path));
  if (bad >= 0) throw invalid(`shards: entry ${bad} must be a path; received ${describe(shards[bad])}`);
  return [...shards];
}

/** Checks and copies the arguments of `distributedKMeans`. */
export function readPlan(shards: readonly string[], k: number, options: DistributedOptions): Plan {
  const { redis, labels, run, signal, onProgress, ...method } = readWithoutUrl("distributedKMeans", options, RULES);
  const { init = "k-means++", maxIterations = DEFAULT_MAX_ITERATIONS, tolerance = 0, seed = 0, ...data } = method;
  const { metric = "euclidean", ...read } = data;
  const paths = readPaths(shards);
  checkValue("k", k, wholeNumber(1));
  checkCentreCount(k);
  // In a fixed order, so that a run resumes however its options are written.
  const reading = structuredClone(
    Object.fromEntries(Object.entries(read).sort(([first], [second]) => (first < second ? -1 : 1))),
  );
  const settings = { paths, dataset: { reading, metric, k }, maxIterations, tolerance, seed };
  const plan = { redis, labels, run, signal, onProgress };
  if (typeof init === "string") return { ...plan, settings: { ...settings, init } };
  const source = readPoints(init, "init");
  if (source.rows !== k)
    throw badOption(say`${option("init")} must hold ${k} centres; received ${source.rows}×${source.columns}`);
  const given = { centres: enterCentres(source, metric), columns: source.columns };
  return { ...plan, settings: { ...settings, init: "k-means++" }, given };
}
