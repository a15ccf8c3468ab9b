import type { Random } from "../../math/random.js";
import type { Individual } from "../../runtime/generated/kernels.js";

/** Objectives within this share of each other are the same, whatever the data's units. */
export const SAME_OBJECTIVE = 1e-9;

const areClones = (better: Individual, worse: Individual): boolean =>
  better.sizesHash === worse.sizesHash && worse.inertia - better.inertia <= SAME_OBJECTIVE * better.inertia;

/** The solutions that may become parents: from `size` of them up to twice that. */
export class Population {
  /** The worst survivor of the last cull. A child that cannot beat it would hardly survive the next. */
  weakest: Individual | undefined;
  private members: Individual[] = [];

  constructor(private readonly size: number) {}

  /** The better of two uniform draws. */
  select(random: Random): Individual {
    const first = this.members[random.below(this.members.length)];
    const second = this.members[random.below(this.members.length)];
    return second.inertia < first.inertia ? second : first;
  }

  add(individual: Individual): void {
    this.members.push(individual);
  }

  /** Above twice its size, cuts back to its size: clones first, then the worst. Returns those that it dropped. */
  cull(): Individual[] {
    if (this.members.length <= 2 * this.size) return [];
    const originals: Individual[] = [];
    const clones: Individual[] = [];
    for (const member of this.members.sort((first, second) => first.inertia - second.inertia)) {
      (originals.some((original) => areClones(original, member)) ? clones : originals).push(member);
    }
    this.members = originals.concat(clones);
    const dropped = this.members.splice(this.size);
    this.weakest = this.members.reduce((worst, member) => (member.inertia > worst.inertia ? member : worst));
    return dropped;
  }
}
