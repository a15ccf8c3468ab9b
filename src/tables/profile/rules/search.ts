import { range } from "../../../math/labels.js";

// The conditions that best pick one group out of a sample, by precision times recall. As in the trees of ExKMC (Frost,
// Moshkovitz and Rashtchian, 2020) each tests one column, but every group has its own, so that rules stay short however
// many groups there are. Conditions are added greedily, and then each is chosen again beside the others.

/** A column's values in the sample, as a few bins. The last bin is for missing values. */
export interface Attribute {
  /** Whether a condition takes a run of bins, a run that may wrap round, any bins, or only bin 1. */
  type: "ordered" | "circular" | "nominal" | "present";
  bins: Uint8Array;
  /** Without that for missing values. */
  count: number;
  /** What a condition on it must gain to be worth reading. */
  cost: number;
}

export interface Test<Source extends Attribute = Attribute> {
  attribute: Source;
  /** 1 for each bin that passes. */
  passes: Uint8Array;
}

/** The sampled rows: how many rows each stands for, and whether it is in the group. */
export interface Target {
  weights: Float64Array;
  isMember: Uint8Array;
  size: number;
  /** Whether the fourth root of the precision is to count in its place. */
  isLoose?: boolean;
}

const MOST_CONDITIONS = 4;
/** A longer list of values is no rule that anybody would read. */
const MOST_VALUES = 5;
const MOST_REVISIONS = 8;
/** A second search seldom adds to this. */
const GOOD_SCORE = 0.9;
/** A second end to a range, or a further value, must gain this share of the score, and an "or missing" more. */
const EXTRAS = { clause: 0.005, missing: 0.03 };

/** Precision times recall. */
export const scoreOf = (hits: number, taken: number, { size, isLoose }: Target): number =>
  (hits / size) * (isLoose ? Math.sqrt(Math.sqrt(hits / taken)) : hits / taken) || 0;

/** The best condition so far on one attribute: some bins that follow each other in `order`, and perhaps the missing values. */
class Choice {
  score = 0;
  private first = 0;
  private length = 0;
  private takesMissing = false;

  /** `hits` and `taken` are the weights of the group's rows, and of all rows, in each bin. */
  constructor(
    readonly hits: Float64Array,
    readonly taken: Float64Array,
    private readonly target: Target,
    readonly order: ArrayLike<number>,
  ) {}

  /** Tries each run from `first`, of up to `longest` bins. `extrasOf` counts the clauses that a run adds. */
  tryFrom(first: number, longest: number, extrasOf: (length: number) => number): void {
    const { hits, taken, target, order } = this;
    const missing = hits.length - 1;
    let [own, all] = [0, 0];
    for (let length = 1; length <= longest; length++) {
      const bin = order[(first + length - 1) % order.length];
      own += hits[bin];
      all += taken[bin];
      // No score exceeds the recall, and a run gains nothing by ending on a bin with no row of the group.
      if (own + hits[missing] <= this.score * target.size || (hits[bin] === 0 && length < longest)) continue;
      const kept = 1 - EXTRAS.clause * extrasOf(length);
      const plain = scoreOf(own, all, target) * kept;
      const wider =
        hits[missing] && scoreOf(own + hits[missing], all + taken[missing], target) * (kept - EXTRAS.missing);
      if (Math.max(plain, wider) <= this.score) continue;
      [this.score, this.first, this.length, this.takesMissing] = [Math.max(plain, wider), first, length, wider > plain];
    }
  }

  passes(): Uint8Array {
    const { order, first, length } = this;
    const passes = new Uint8Array(this.hits.length);
    for (let at = first; at < first + length; at++) passes[order[at % order.length]] = 1;
    passes[passes.length - 1] = +this.takesMissing;
    return passes;
  }
}

/** The best test of one attribute on the rows that the other tests leave, if any scores above `least`. */
function bestTest(
  { type, bins, count }: Attribute,
  rows: Int32Array,
  target: Target,
  least: number,
): Choice | undefined {
  const { weights, isMember } = target;
  const [hits, taken] = [new Float64Array(count + 1), new Float64Array(count + 1)];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    taken[bins[row]] += weights[row];
    hits[bins[row]] += weights[row] * isMember[row];
  }
  const purestFirst = (first: number, second: number): number =>
    hits[second] / taken[second] - hits[first] / taken[first];
  const order =
    type === "present"
      ? [1]
      : type === "nominal"
        ? range(count - 1)
            .filter((bin) => hits[bin] > 0)
            .sort(purestFirst)
        : range(count);
  const choice = new Choice(hits, taken, target, order);
  choice.score = least;
  if (type === "present" || type === "nominal")
    choice.tryFrom(0, Math.min(order.length, MOST_VALUES), (length) => length - 1);
  else {
    for (let first = 0; first < count; first++) {
      const longest = type === "circular" || first === 0 ? count - 1 : count - first;
      if (first === 0 || hits[first] > 0)
        choice.tryFrom(first, longest, (length) => +(first > 0 && first + length !== count));
    }
  }
  return choice.score > least ? choice : undefined;
}

export function passing(tests: Test[], count: number): Int32Array {
  const rows = new Int32Array(count);
  let kept = 0;
  for (let row = 0; row < count; row++) {
    let test = 0;
    while (test < tests.length && tests[test].passes[tests[test].attribute.bins[row]]) test++;
    if (test === tests.length) rows[kept++] = row;
  }
  return rows.subarray(0, kept);
}

/** Some tests, and their score less their costs. */
type Scored<Source extends Attribute> = [tests: Test<Source>[], score: number];

/** The tests, and the best further one if it gains more than it costs. */
function addTest<Source extends Attribute>(
  tests: Test<Source>[],
  attributes: Source[],
  target: Target,
): Scored<Source> {
  const rows = passing(tests, target.weights.length);
  let [hits, taken] = [0, 0];
  for (const row of rows) {
    hits += target.weights[row] * target.isMember[row];
    taken += target.weights[row];
  }
  let [longer, best] = [tests, scoreOf(hits, taken, target)];
  for (const attribute of attributes) {
    const least = best + attribute.cost;
    const choice =
      hits > least * target.size &&
      !tests.some((test) => test.attribute === attribute) &&
      bestTest(attribute, rows, target, least);
    if (choice) [longer, best] = [[...tests, { attribute, passes: choice.passes() }], choice.score - attribute.cost];
  }
  return [longer, tests.reduce((score, { attribute }) => score - attribute.cost, best)];
}

function searchFrom<Source extends Attribute>(attributes: Source[], target: Target, isLoose: boolean): Scored<Source> {
  let tests: Test<Source>[] = [];
  for (let length = 0; length < MOST_CONDITIONS && tests.length === length; length++) {
    [tests] = addTest(tests, attributes, { ...target, isLoose });
  }
  // Each test in turn gives way to the best that there is beside the others, until none does.
  let score = 0;
  for (let turn = 0, unchanged = 0; turn < MOST_REVISIONS && unchanged < Math.max(tests.length, 1); turn++) {
    const last = score;
    [tests, score] = addTest(tests.slice(1), attributes, target);
    unchanged = score > last + 1e-9 && turn > 0 ? 1 : unchanged + 1;
  }
  return [tests, score];
}

/** A first condition that does all it can alone leaves no gain to a second, so the search also starts from loose ones. */
export function searchTests<Source extends Attribute>(attributes: Source[], target: Target): Test<Source>[] {
  const [strict, score] = searchFrom(attributes, target, false);
  const [loose, other] = score < GOOD_SCORE ? searchFrom(attributes, target, true) : [strict, 0];
  return other > score ? loose : strict;
}
