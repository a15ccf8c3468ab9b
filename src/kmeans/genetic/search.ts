// HG-means (Gribel and Vidal, 2019): a genetic search whose individuals are local optima of k-means.

import type { StoppedBy } from "../../core/types.js";
import type { Random } from "../../math/random.js";
import type { Individual } from "../../runtime/generated/kernels.js";
import type { Steps } from "../../runtime/job.js";
import type { Solution } from "../lloyd.js";
import type { Problem } from "../problem.js";
import { rowSampler } from "../seeding.js";
import { ChildQueue, QUEUE_LENGTH } from "./child-queue.js";
import { Operators } from "./operators.js";
import { Population, SAME_OBJECTIVE } from "./population.js";

export interface SearchSettings {
  populationSize: number;
  maxIterations: number;
  maxStagnation: number;
  /** The work, in the kernels' units, after which the search stops. */
  budget: number;
  /** The centres of the first founder. The rest start on random rows. */
  warmStart: Float64Array;
  /** Gets the best solution after each generation, and the share of the search that is done. */
  onGeneration: (best: Solution, fraction: number) => void;
}

/** One search. Its generations overlap: the queue is kept full while its oldest child is awaited. */
class Search {
  private readonly population: Population;
  private readonly queue: ChildQueue;
  private best: Solution | undefined;
  private generation = 0;
  private lastImprovement = 0;
  private work = 0;

  constructor(
    private readonly problem: Problem,
    k: number,
    private readonly operators: Operators,
    private readonly settings: SearchSettings,
    private readonly random: Random,
  ) {
    this.population = new Population(settings.populationSize);
    this.queue = new ChildQueue(problem, k);
  }

  /** If it is interrupted before any individual is finished, the solution's inertia is infinite. */
  *run(): Steps<Solution> {
    const { population, operators, queue, random } = this;
    yield* this.foundPopulation();
    let stoppedBy = this.reasonToStop();
    while (!stoppedBy) {
      while (queue.size < QUEUE_LENGTH) {
        const child = queue.newChild();
        yield* operators.cross(child, population.select(random), population.select(random), random);
        operators.mutate(child, random);
        queue.admit(child, population.weakest);
      }
      const improved = yield* queue.collect();
      if (improved) {
        this.generation++;
        this.accept(improved);
        queue.recycle(population.cull());
      }
      stoppedBy = this.reasonToStop();
    }
    const unfinished = (yield* queue.close()) as Individual;
    const best = this.best ?? { centres: operators.centresOf(unfinished).slice(), inertia: Infinity };
    return { ...best, iterations: this.generation, stoppedBy };
  }

  private *foundPopulation(): Steps<void> {
    const { queue, settings } = this;
    for (let born = 0; born < settings.populationSize || queue.size > 0; ) {
      if (born < settings.populationSize && queue.size < QUEUE_LENGTH) {
        const founder = queue.newChild();
        this.operators.found(founder, this.random, born++ === 0 ? settings.warmStart : undefined);
        queue.admit(founder);
        continue;
      }
      const improved = yield* queue.collect();
      if (improved) this.accept(improved);
      if (!improved || this.work >= settings.budget) return;
    }
  }

  private accept(individual: Individual): void {
    const { settings, generation } = this;
    const { inertia } = individual;
    this.population.add(individual);
    this.work += individual.work;
    if (!this.best || inertia < this.best.inertia * (1 - SAME_OBJECTIVE)) {
      const centres = this.operators.centresOf(individual).slice();
      this.best = { centres, inertia, iterations: generation, stoppedBy: "converged" };
      this.lastImprovement = generation;
    }
    const expectedEnd = Math.min(this.lastImprovement + settings.maxStagnation, settings.maxIterations);
    settings.onGeneration(this.best, Math.max(generation / (expectedEnd || 1), this.work / settings.budget));
  }

  private reasonToStop(): StoppedBy | undefined {
    const { settings, generation } = this;
    const interruption = this.problem.job.interruption();
    if (interruption) return interruption;
    if (generation >= settings.maxIterations) return "maxIterations";
    if (generation - this.lastImprovement >= settings.maxStagnation) return "maxStagnation";
    return this.work >= settings.budget ? "budget" : undefined;
  }
}

/** Runs one search, and gives its memory back. */
export function* search(problem: Problem, k: number, settings: SearchSettings, random: Random): Steps<Solution> {
  const mark = problem.job.mark();
  const operators = new Operators(problem, k, yield* rowSampler(problem));
  const solution = yield* new Search(problem, k, operators, settings, random).run();
  problem.job.rewind(mark);
  return solution;
}
