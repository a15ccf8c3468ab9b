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
const REVISIONS = 2;
/** A second end to a range, or a further value, must gain this share of the score, and an "or missing" more. */
const EXTRAS = { clause: 0.005, missing: 0.015 };

/** Precision times recall. */
export const scoreOf = (hits: number, taken: number, { size, isLoose }: Target): number =>
  (hits / size) * (isLoose ? Math.sqrt(Math.sqrt(hits / taken)) : hits / taken) || 0;

/** Offers each run of bins, as the sums of its hits and of all its rows. */
function offerRuns(hits: Float64Array, taken: Float64Array, isCircular: boolean, offer: Offer): void {
  const count = hits.length - 1;
  for (let first = 0; first < count; first++) {
    let [own, all] = [0, 0];
    for (let length = 1; length <= (isCircular ? count - 1 : count - first); length++) {
      const last = (first + length - 1) % count;
      own += hits[last];
      all += taken[last];
      if (length < count)
        offer(own, all, +(first > 0 && last < count - 1), (bin) => (bin - first + count) % count < length);
    }
  }
}

type Offer = (hits: number, taken: number, clauses: number, passes: (bin: number) => boolean) => void;

/** The best test of one attribute on the rows that the other tests leave, and its score. */
function bestTest(attribute: Attribute, rows: Int32Array, target: Target): [number, Uint8Array] {
  const { weights, isMember } = target;
  const { type, bins, count } = attribute;
  const [hits, taken] = [new Float64Array(count + 1), new Float64Array(count + 1)];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    taken[bins[row]] += weights[row];
    hits[bins[row]] += weights[row] * isMember[row];
  }
  let [best, takesMissing, isTaken] = [0, false, (_: number): boolean => false];
  const offer: Offer = (own, all, clauses, passes) => {
    const kept = 1 - EXTRAS.clause * clauses;
    const plain = scoreOf(own, all, target) * kept;
    const wider = taken[count] && scoreOf(own + hits[count], all + taken[count], target) * (kept - EXTRAS.missing);
    if (Math.max(plain, wider) > best) [best, takesMissing, isTaken] = [Math.max(plain, wider), wider > plain, passes];
  };
  if (type === "present") offer(hits[1], taken[1], 0, (bin) => bin === 1);
  else if (type !== "nominal") offerRuns(hits, taken, type === "circular", offer);
  else {
    const purest = [...hits.keys()]
      .filter((bin) => bin < count - 1 && hits[bin] > 0)
      .sort((first, second) => hits[second] / taken[second] - hits[first] / taken[first]);
    let [own, all] = [0, 0];
    purest.slice(0, MOST_VALUES).forEach((bin, place) => {
      [own, all] = [own + hits[bin], all + taken[bin]];
      offer(own, all, place, (other) => purest.slice(0, place + 1).includes(other));
    });
  }
  return [best, new Uint8Array(count + 1).map((_, bin) => +(bin < count ? isTaken(bin) : takesMissing))];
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
    if (tests.some((test) => test.attribute === attribute)) continue;
    const [score, passes] = bestTest(attribute, rows, target);
    if (score - attribute.cost > best) [longer, best] = [[...tests, { attribute, passes }], score - attribute.cost];
  }
  return [longer, tests.reduce((score, { attribute }) => score - attribute.cost, best)];
}

function searchFrom<Source extends Attribute>(attributes: Source[], target: Target, isLoose: boolean): Scored<Source> {
  let tests: Test<Source>[] = [];
  for (let length = 0; length < MOST_CONDITIONS && tests.length === length; length++) {
    [tests] = addTest(tests, attributes, { ...target, isLoose });
  }
  let score = 0;
  for (let turn = 0; turn < REVISIONS * MOST_CONDITIONS; turn++) {
    [tests, score] = addTest(tests.slice(+(turn % MOST_CONDITIONS < tests.length)), attributes, target);
  }
  return [tests, score];
}

/** A first condition that does all it can alone leaves no gain to a second, so the search also starts from loose ones. */
export function searchTests<Source extends Attribute>(attributes: Source[], target: Target): Test<Source>[] {
  const [strict, loose] = [false, true].map((isLoose) => searchFrom(attributes, target, isLoose));
  return (loose[1] > strict[1] ? loose : strict)[0];
}
