import type { Belief } from '../../beliefs/belief.js';
import type { VectorSearch } from '../../beliefs/best-vector.js';
import { POLICY_ITERATION } from './tuning.js';

/** A conditional plan: a node of a controller in the making, with its alpha vector over the states of its group. */
export interface Plan {
  readonly group: number;
  readonly action: number;
  /** For each outcome of the action. */
  readonly next: Plan[];
  /** Its value in state `s` is at `base + s` of its graph's values. */
  readonly base: number;
  /** A belief that it is meant for. */
  belief: Belief;
  /** The last round in which it was the best for a belief of a trial. */
  lastUsed: number;
}

/** Some of a graph's plans, for finding the best for a belief. */
export class PlanSet {
  private readonly members = new Map<number, { plans: Plan[]; bases: number[] }>();

  constructor(
    private readonly graph: { readonly values: Float64Array; readonly search: VectorSearch },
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

  best(group: number, belief: Belief, except?: Plan): Plan | undefined {
    const members = this.members.get(group);
    if (!members) return undefined;
    const { size, leftOut } = POLICY_ITERATION.largeComparison;
    const least = members.plans.length * belief.length > size ? (leftOut * belief.mass) / belief.length : 0;
    return members.plans[this.graph.search.best(this.graph.values, members.bases, belief, least, except?.base)];
  }
}
