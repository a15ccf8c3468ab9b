import { SquareAssignment } from "../../assignment/hungarian.js";
import { viewRows } from "../../core/input/points.js";
import type { Random } from "../../math/random.js";
import { type Individual, Pairing } from "../../runtime/generated/kernels.js";
import type { Steps } from "../../runtime/job.js";
import type { Problem } from "../problem.js";
import { type RowSampler, randomRows } from "../seeding.js";

const ALPHA_STEP = 0.2;
/**
 * The share of founders whose rows are drawn by squared distance, as in k-means++, and not uniformly. Uniform rows
 * miss outlying groups, which mutation then finds only one at a time.
 */
const SPREAD_SHARE = 0.5;

/** The genetic operators of HG-means. Each fills in a child's centres, in wasm memory. */
export class Operators {
  private readonly assignment: SquareAssignment;
  private readonly pairing: Pairing;

  constructor(
    private readonly problem: Problem,
    private readonly k: number,
    private readonly sampleRow: RowSampler,
  ) {
    const { job, dimensions } = problem;
    this.assignment = new SquareAssignment(job, k);
    this.pairing = job.struct(Pairing, { k, dimensions, costs: this.assignment.costs });
  }

  centresOf(individual: Individual): Float64Array {
    return this.problem.job.f64(individual.centres, this.k * this.problem.dimensions);
  }

  /** A member of the first population: the given centres or random rows, and a uniform α. */
  found(child: Individual, random: Random, centres?: Float64Array): void {
    this.centresOf(child).set(centres ?? this.problem.centresAt(randomRows(this.sampleRow, this.k, random)));
    child.alpha = random.uniform();
    child.fromOne = +(!centres && random.uniform() < SPREAD_SHARE);
    child.byDistance = 0;
    child.seed = random.bits();
  }

  /** Pairs the parents' centres at the least total squared distance, and keeps one of each pair by a fair coin. */
  *cross(child: Individual, mother: Individual, father: Individual, random: Random): Steps<void> {
    const { job, dimensions } = this.problem;
    this.pairing.first = mother.centres;
    this.pairing.second = father.centres;
    while (job.kernels.pairingCosts(this.pairing.address)) {
      if (job.isPauseDue()) yield;
    }
    yield* this.assignment.solve();
    const partners = job.i32(this.assignment.rowToColumn, this.k);
    const centres = this.centresOf(child);
    const paternal = this.centresOf(father);
    job.copy(child.centres, mother.centres, centres.byteLength);
    for (let centre = 0; centre < this.k; centre++) {
      if (random.bits() & 1) continue;
      for (let dimension = 0; dimension < dimensions; dimension++) {
        centres[centre * dimensions + dimension] = paternal[partners[centre] * dimensions + dimension];
      }
    }
    child.fromOne = 0;
    child.alpha = (mother.alpha + father.alpha) / 2;
  }

  /**
   * Nudges α, removes a random centre, and puts it back on a point: with chance α one drawn by its squared distance to
   * the other centres, and otherwise a uniform one.
   */
  mutate(child: Individual, random: Random): void {
    const { job, points, dimensions } = this.problem;
    child.alpha = Math.min(Math.max(child.alpha + ALPHA_STEP * (2 * random.uniform() - 1), 0), 1);
    child.seed = random.bits();
    const centres = this.centresOf(child);
    const last = centres.length - dimensions;
    centres.copyWithin(random.below(this.k) * dimensions, last);
    child.byDistance = +(random.uniform() < child.alpha);
    // The distances are not known before the first pass. A copy of another centre wins no point in that pass, and
    // the kernel then relocates its cluster by the draw.
    if (child.byDistance) centres.copyWithin(last, 0, dimensions);
    else centres.set(viewRows(job, points, this.sampleRow(random.uniform())), last);
  }
}
