// A run is usually over before an eye could follow it. A film records its steps as they come, at almost no cost, and
// works out how one looks only when it is shown.

import { assignSync } from "../assignment/assign.js";
import type { Matrix } from "../core/input/matrix.js";
import type { Clustering, Metric, Progress } from "../core/types.js";
import type { Hierarchy, HierarchyProgress } from "../hierarchical/types.js";
import { predict } from "../models/predict.js";
import { type Moment, Stopwatch } from "./history.js";
import { countOf, formatCount, formatNumber } from "./text.js";
import type { View } from "./view.js";

/** Past either limit, each new step replaces the one before it. */
const MOST_TAKES = 1000;
const MOST_VALUES = 2 ** 23;
/** Colours follow their centroids from step to step up to this k. Beyond it they repeat anyway. */
const MOST_FOLLOWED = 128;
/** Every one of the first steps is shown, since the centres move most in them. Then playback gathers speed. */
const STEPS_IN_FULL = 16;

/** How long a step stays in view. */
export const STILL_MILLISECONDS = 80;

/** The step to show after this one, of `length` so far. */
export const nextStill = (index: number, length: number): number =>
  Math.min(length - 1, index + 1 + Math.max(0, Math.floor(index / STEPS_IN_FULL)));

/** How the clusters look at one step, as plain data. */
export interface Still {
  caption: string;
  /** The cluster of each drawn point. */
  labels: Int32Array;
  /** The x and y of each centroid, and the number of its cluster. */
  centres: Float64Array;
  numbers: Int32Array;
  /** The number of rows in each cluster, unless only a sample has been labelled. */
  sizes?: number[];
  moment?: Moment;
}

/** A recorded step. It has centroids, or labels, or at the end of a run both. */
interface Take extends Partial<Omit<Still, "caption">> {
  name: string;
  centroids?: number[][];
  /** The label of every row, drawn or not. */
  allLabels?: Int32Array;
}

function countLabels(labels: Int32Array): number[] {
  const sizes = new Int32Array(labels.reduce((most, label) => Math.max(most, label), -1) + 1);
  for (const label of labels) sizes[label]++;
  return Array.from(sizes);
}

/** Gives each centre the number of its counterpart in another step, or else the lowest number that is free. */
function numbersAfter(centres: Float64Array, other: Take | undefined): Int32Array {
  const count = centres.length / 2;
  const { centres: known, numbers: given } = other ?? {};
  if (!known?.length || !given || Math.max(count, given.length) > MOST_FOLLOWED) {
    return Int32Array.from({ length: count }, (_, index) => index);
  }
  const distances = Array.from({ length: count }, (_, from) =>
    Array.from(
      given,
      (_, to) => (centres[2 * from] - known[2 * to]) ** 2 + (centres[2 * from + 1] - known[2 * to + 1]) ** 2,
    ),
  );
  const numbers = assignSync(distances).rowToColumn.map((match) => (match < 0 ? -1 : given[match]));
  for (let free = 0; numbers.includes(-1); free++) if (!numbers.includes(free)) numbers[numbers.indexOf(-1)] = free;
  return numbers;
}

export class Film {
  readonly stopwatch = new Stopwatch();
  /** The most threads that have been reported. */
  threads = 1;
  private readonly takes: Take[] = [];
  private steps = 0;
  private values = 0;
  private lastShown: Take | undefined;
  private finished = false;

  constructor(
    private readonly view: View,
    private readonly metric: Metric | undefined,
  ) {}

  get length(): number {
    return this.takes.length;
  }

  record(progress: Progress | HierarchyProgress): void {
    const number = formatCount(++this.steps);
    this.threads = Math.max(this.threads, progress.threads);
    if ("labels" in progress) {
      this.takes.push({ name: `Level ${number}`, ...this.sample(progress.labels.slice()) });
      return;
    }
    const { centroids, objective } = progress;
    const moment = this.stopwatch.note(centroids.length, objective);
    if (objective === this.takes.at(-1)?.moment?.objective) return;
    this.values += centroids.length * centroids[0].length;
    if (this.length >= MOST_TAKES || this.values > MOST_VALUES) this.takes.pop();
    this.takes.push({ name: `Step ${number}`, centroids, moment });
  }

  /** Ends the film with the result, whose colours the earlier steps then take on. */
  finish(result: Clustering | Hierarchy): void {
    const take: Take = { name: "Result", ...this.sample(result.labels) };
    if ("centroids" in result) {
      take.centroids = result.centroids;
      take.moment = this.stopwatch.note(result.k, result.inertia);
    } else {
      // The last level is the result.
      take.name = this.takes.pop()?.name ?? take.name;
    }
    for (const earlier of this.takes) earlier.numbers = undefined;
    this.takes.push(take);
    this.finished = true;
  }

  /** Ends the film of a method that has no steps. */
  finishWithLabels(labels: Int32Array): void {
    this.takes.push({ name: "Result", ...this.sample(labels) });
    this.finished = true;
  }

  still(index: number): Still {
    const { takes, view } = this;
    const take = takes[index];
    // A search reorders its centres freely. They are matched to the step before, or once it is known, to the result.
    if (!this.finished) this.follow(take, this.lastShown);
    else for (let at = takes.length - 1; at >= index; at--) this.follow(takes[at], takes[at + 1]);
    this.lastShown = take;
    const { name, centroids, centres, numbers, moment } = take as Required<Take>;
    const labels =
      take.labels ?? predict({ centroids, metric: this.metric }, view.points).map((label) => numbers[label]);
    const sizes = take.sizes ?? (view.rows.length === view.count ? countLabels(labels) : undefined);
    const facts = [name, countOf(centroids?.length ?? sizes?.length, "cluster")];
    if (moment) facts.push(`objective ${formatNumber(moment.objective)}`);
    return { caption: facts.join(" · "), labels, centres, numbers, sizes, moment };
  }

  /** The labels that a step's still shows, for all of the `points` from which its own were drawn. */
  labelsAt(index: number, points: Matrix): Int32Array {
    const { numbers } = this.still(index);
    const { allLabels, centroids } = this.takes[index];
    return (
      allLabels ??
      predict({ centroids: centroids as number[][], metric: this.metric }, points).map((label) => numbers[label])
    );
  }

  private follow(take: Take, other: Take | undefined): void {
    take.centres ??= take.centroids ? this.view.place(take.centroids) : new Float64Array();
    take.numbers ??= numbersAfter(take.centres, other);
  }

  private sample(labels: Int32Array): Pick<Take, "labels" | "allLabels" | "sizes"> {
    return { allLabels: labels, labels: this.view.rows.map((row) => labels[row]), sizes: countLabels(labels) };
  }
}
