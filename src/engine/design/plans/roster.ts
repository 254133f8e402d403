import type { Clock } from '../../clock.js';
import { SparseBelief } from '../sparse-belief.js';

/** In a large comparison, the lightest states are left out, up to this share of the belief in all. */
const LIGHT = 0.05;
const LARGE_COMPARISON = 2000;

/** A node of a controller in the making, with a value for each state of its group. */
export interface Plan {
  readonly group: number;
  readonly action: number;
  /** For each outcome of the action. */
  readonly next: Plan[];
  /** Its value in state `s` is at `base + s` of its graph's values. */
  base: number;
  /** A belief that it is meant for. */
  home: SparseBelief;
  /** The last round in which it was the best for a belief of a trial. */
  lastUsed: number;
}

/** Some of a graph's plans, for finding the best for a belief. */
export class Roster {
  private readonly members = new Map<number, { plans: Plan[]; bases: number[] }>();
  private heavy = new SparseBelief(0);

  constructor(
    private readonly graph: { readonly values: Float64Array },
    private readonly clock: Clock,
    plans: Iterable<Plan>,
  ) {
    for (const plan of plans) this.add(plan);
  }

  add(plan: Plan): void {
    const group = this.members.get(plan.group) ?? { plans: [], bases: [] };
    this.members.set(plan.group, group);
    group.plans.push(plan);
    group.bases.push(plan.base);
  }

  best(group: number, belief: SparseBelief, except?: Plan): Plan | undefined {
    const members = this.members.get(group);
    if (!members) return undefined;
    const { plans, bases } = members;
    const compared = plans.length * belief.length > LARGE_COMPARISON ? this.heavyPart(belief) : belief;
    this.clock.spend(((plans.length * (compared.length + 2)) >> 1) + 2 * belief.length + 20);
    return plans[highest(this.graph.values, bases, compared, except?.base ?? NaN)];
  }

  private heavyPart({ states, weights, length, mass }: SparseBelief): SparseBelief {
    if (this.heavy.states.length < length) this.heavy = new SparseBelief(2 * length);
    const { heavy } = this;
    const least = (LIGHT * mass) / length;
    heavy.clear();
    for (let index = 0; index < length; index++) if (weights[index] >= least) heavy.add(states[index], weights[index]);
    return heavy;
  }
}

/** Most of a solve is spent here. Four vectors at a time share the loads of the belief, and overlap their additions. */
function highest(values: Float64Array, bases: number[], belief: SparseBelief, skipped: number): number {
  const { states, weights, length } = belief;
  const last = bases.length - 1;
  let best = -1;
  let most = -Infinity;
  for (let member = 0; member <= last; member += 4) {
    const base0 = bases[member];
    const base1 = bases[Math.min(member + 1, last)];
    const base2 = bases[Math.min(member + 2, last)];
    const base3 = bases[Math.min(member + 3, last)];
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    for (let index = 0; index < length; index++) {
      const state = states[index];
      const weight = weights[index];
      sum0 += weight * values[(base0 + state) | 0];
      sum1 += weight * values[(base1 + state) | 0];
      sum2 += weight * values[(base2 + state) | 0];
      sum3 += weight * values[(base3 + state) | 0];
    }
    if (sum0 > most && base0 !== skipped) {
      most = sum0;
      best = member;
    }
    if (sum1 > most && base1 !== skipped) {
      most = sum1;
      best = member + 1;
    }
    if (sum2 > most && base2 !== skipped) {
      most = sum2;
      best = member + 2;
    }
    if (sum3 > most && base3 !== skipped) {
      most = sum3;
      best = member + 3;
    }
  }
  return best;
}
