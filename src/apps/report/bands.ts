// Groups that are bands of one quantity, as where all columns of a table grow with a customer's size.

import { viewRows } from "../../core/input/points.js";
import { mean, sum } from "../../math/statistics.js";
import { principalPlane, project } from "../../plot/components.js";
import type { Sample } from "../../plot/map/sample.js";
import type { Job } from "../../runtime/job.js";
import type { Level } from "./levels.js";
import type { Subject } from "./subject.js";

export interface Bands {
  /** The groups, from low to high. */
  order: number[];
  /** The columns that rise from each group to the next, and those that fall. */
  rising: string[];
  falling: string[];
}

/** The share of the variance on the first principal axis from which the columns are taken for one quantity. */
const ONE_QUANTITY = 0.7;
/** Cuts along that axis must put this share of the rows in their own groups. */
const LEAST_AGREEMENT = 0.85;
/** A column follows the quantity only if it sets some group apart by this much. */
const LEAST_EFFECT = 0.5;
/** More columns than this are an embedding or a curve, and have no names to give. */
const MOST_COLUMNS = 50;

/** The columns that are measured, if they are few and all numbers. */
function measuredColumns({ preparation, metric }: Subject): string[] {
  const used = preparation.filter((entry) => entry.used);
  const areNumbers = used.every(({ kind }) => kind === "number" || kind === "ordinal");
  return areNumbers && used.length <= MOST_COLUMNS && metric !== "geographic" ? used.map(({ column }) => column) : [];
}

/** Makes a function that gives a level's bands, if its groups are such. */
export function bandFinder(job: Job, subject: Subject, { rows, points }: Sample): (level: Level) => Bands | undefined {
  const columns = measuredColumns(subject);
  if (columns.length === 0) return () => undefined;
  const matrix = { data: viewRows(job, points, 0, points.count).slice(), shape: [points.count, points.dimensions] };
  const plane = principalPlane(matrix);
  const places = project(plane, matrix).filter((_, at) => at % 2 === 0);
  const along = [...places.keys()].sort((first, second) => places[first] - places[second]);
  return ({ labels, listed, profiles }) => {
    if (plane.shares[0] < ONE_QUANTITY || listed.length < 2) return undefined;
    const met = along.map((place) => labels[rows[place]]).filter((group) => listed.includes(group));
    const ranks = new Map(listed.map((group) => [group, met.flatMap((each, rank) => (each === group ? rank : []))]));
    const middles = new Map([...ranks].map(([group, own]) => [group, mean(own)]));
    const order = listed.toSorted((first, second) => (middles.get(first) as number) - (middles.get(second) as number));
    const cut = order.flatMap((group) => (ranks.get(group) as number[]).map(() => group));
    if (sum(met.map((group, rank) => +(group === cut[rank]))) < LEAST_AGREEMENT * met.length) return undefined;

    const [up, down] = [1, -1].map((sign) =>
      columns.filter((name) => {
        const isTrait = order.some((group) =>
          profiles[group].traits.some(({ column, effect }) => column === name && effect >= LEAST_EFFECT),
        );
        const means = order.map((group) => profiles[group].statistics.find(({ column }) => column === name)?.mean);
        return isTrait && means.slice(1).every((value, before) => sign * (Number(value) - Number(means[before])) > 0);
      }),
    );
    if (2 * (up.length + down.length) <= columns.length) return undefined;
    return up.length >= down.length
      ? { order, rising: up, falling: down }
      : { order: order.reverse(), rising: down, falling: up };
  };
}
