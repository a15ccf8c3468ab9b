// A mixture of normals with diagonal covariances, fitted to rows with missing values by classification EM (Celeux and
// Govaert, 1992). A missing value simply drops out of the likelihood, so no row needs to be complete.

import { logarithm } from "../../math/logarithm.js";
import type { Values } from "../../math/rows.js";
import { deviation, mean, rootMeanSquare } from "../../math/statistics.js";
import type { Job, Steps } from "../../runtime/job.js";
import { asDivisor } from "./scaling.js";

export interface LatentClass {
  /** Its share of the rows. */
  share: number;
  means: number[];
  deviations: number[];
}

const MOST_CLASSES = 24;
/** The search ends after this many splits in a row that do not improve on the best. */
const MOST_FAILURES = 3;
/** Rounds after each split. Later splits go on refining the earlier classes. */
const ROUNDS = 6;
/** Each half of a normal has its mean this many deviations from the middle, and this share of the deviation. */
const HALF = { shift: 0.8, deviation: 0.6 };
/** No class is narrower than this share of all rows, so that tied values cannot make one of infinite density. */
const LEAST_DEVIATION = 0.03;

/** Makes a function that gives a row's likeliest class, and the log likelihood there. */
export function classifierOf(classes: LatentClass[]): (row: ArrayLike<number>) => [index: number, score: number] {
  const priors = classes.map(({ share }) => logarithm(share));
  const logs = classes.map(({ deviations }) => deviations.map(logarithm));
  return (row) => {
    let [best, bestScore] = [0, -Infinity];
    for (let index = 0; index < classes.length; index++) {
      const { means, deviations } = classes[index];
      let score = priors[index];
      for (let place = 0; place < row.length; place++) {
        const distance = (row[place] - means[place]) / deviations[place];
        if (!Number.isNaN(distance)) score -= logs[index][place] + (distance * distance) / 2;
      }
      if (score > bestScore) [best, bestScore] = [index, score];
    }
    return [best, bestScore];
  };
}

/** The class of some rows. It leans on `prior` as on one more row, which is all it has where they know nothing. */
function estimate(rows: ArrayLike<number>[], total: number, prior: LatentClass, floors: number[]): LatentClass {
  const [means, deviations] = [[...prior.means], [...prior.deviations]];
  for (let place = 0; place < means.length; place++) {
    // Offsets are taken in the prior's deviations, so that no square overflows.
    let [count, offsets, squares] = [0, 0, 0];
    for (const row of rows) {
      const offset = (row[place] - prior.means[place]) / prior.deviations[place];
      if (Number.isNaN(offset)) continue;
      count++;
      offsets += offset;
      squares += offset * offset;
    }
    const shift = offsets / (count || 1);
    means[place] += shift * prior.deviations[place];
    const variance = (Math.max(squares - shift * offsets, 0) + 1) / (count + 1);
    deviations[place] = Math.max(deviations[place] * Math.sqrt(variance), floors[place]);
  }
  return { share: rows.length / total, means, deviations };
}

/** The classes with one cut in two, where it scatters the most. */
function split(classes: LatentClass[]): LatentClass[] {
  const scatterOf = ({ share, deviations }: LatentClass): number =>
    Math.sqrt(share) * rootMeanSquare(Float64Array.from(deviations));
  const widest = classes.reduce((best, each) => (scatterOf(each) > scatterOf(best) ? each : best));
  const { share, means, deviations } = widest;
  const place = deviations.reduce((best, deviation, at) => (deviation > deviations[best] ? at : best), 0);
  const halves = [-1, 1].map((side) => ({
    share: share / 2,
    means: means.map((mean, at) => (at === place ? mean + side * HALF.shift * deviations[at] : mean)),
    deviations: deviations.map((deviation, at) => (at === place ? HALF.deviation * deviation : deviation)),
  }));
  return [...classes.filter((each) => each !== widest), ...halves];
}

/** The classes with the best BIC, by splitting one at a time. `resolution` is each dimension's grid step. */
export function* fitLatentClasses(job: Job, rows: Values[], resolution: Float64Array): Steps<LatentClass[]> {
  const samples = Array.from(resolution, (_, place) =>
    Float64Array.from(rows, (row) => row[place])
      .filter((value) => !Number.isNaN(value))
      .sort(),
  );
  const whole = {
    share: 1,
    means: samples.map((sorted) => mean(sorted) || 0),
    deviations: samples.map((sorted) => asDivisor(deviation(sorted))),
  };
  // A value on a grid stands for any within half a step, whose deviation is the step over √12.
  const floors = whole.deviations.map((each, place) =>
    asDivisor(Math.max(LEAST_DEVIATION * each, resolution[place] / Math.sqrt(12))),
  );
  const penalty = (resolution.length + 0.5) * logarithm(rows.length);
  let classes = [whole];
  let best = { classes, score: -Infinity };
  for (let tried = 0, failures = 0; tried < MOST_CLASSES && failures < MOST_FAILURES; tried++) {
    let score = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const classify = classifierOf(classes);
      const members = classes.map((): Values[] => []);
      score = 0;
      for (const row of rows) {
        const [index, own] = classify(row);
        members[index].push(row);
        score += own;
      }
      classes = classes.flatMap((each, index) =>
        members[index].length ? [estimate(members[index], rows.length, each, floors)] : [],
      );
      if (job.isPauseDue()) yield;
    }
    score -= penalty * classes.length;
    failures = score > best.score ? 0 : failures + 1;
    if (failures === 0) best = { classes, score };
    classes = split(classes);
  }
  return best.classes;
}
