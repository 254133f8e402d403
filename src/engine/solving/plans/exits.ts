import type { BeliefMdp } from '../../beliefs/belief-mdp.js';
import type { Plan } from './plan-set.js';
import { POLICY_ITERATION } from './tuning.js';

/** A plan's edges with those to the same plan taken together: for each target, the chance in each state of its group. */
interface Bundles {
  /** The edges as they were. */
  readonly next: readonly Plan[];
  readonly targets: readonly Plan[];
  readonly chances: Float64Array;
}

/**
 * The half of a step from the state of arrival to the next plan, which is most of the work of a sweep. Where many readings
 * lead to a few plans, as with a noisy sensor, their chances are added up once for all sweeps.
 */
export class Exits {
  private readonly bundled = new WeakMap<Plan, Bundles>();

  /** Only the groups and the chances of arrival of `mdp` count. */
  constructor(private readonly mdp: BeliefMdp) {}

  /** Prepares for many sweeps, in which neither the plan's edges nor the chances of arrival change. */
  bundle(plan: Plan): void {
    const { mdp } = this;
    const { arrivals, budget } = mdp.dynamics;
    const { group, action, next } = plan;
    if (this.bundlesOf(plan) || next.length < POLICY_ITERATION.bundles.leastEdges) return;
    const shifts = new Map<Plan, number>();
    let size = 0;
    for (const target of next) {
      if (shifts.has(target)) continue;
      shifts.set(target, size - mdp.firstState(target.group));
      size += mdp.endState(target.group) - mdp.firstState(target.group);
    }
    budget.spend(10 * next.length);
    const entries = this.entriesOf(plan);
    if (size > POLICY_ITERATION.bundles.mostShare * entries) return;
    const chances = new Float64Array(size);
    const first = mdp.firstOutcome(group, action);
    const { offsets, columns, values } = arrivals;
    next.forEach((target, place) => {
      const shift = shifts.get(target) as number;
      for (let entry = offsets[first + place], end = offsets[first + place + 1]; entry < end; entry++)
        chances[shift + columns[entry]] += values[entry];
    });
    this.bundled.set(plan, { next: [...next], targets: [...shifts.keys()], chances });
    budget.spend(2 * entries + size + 200);
  }

  /** Adds to `arrived` what each state of arrival is worth, by the graph's `values`. Returns the work. */
  gather(plan: Plan, values: Float64Array, arrived: Float64Array): number {
    const { mdp } = this;
    const bundles = this.bundlesOf(plan);
    if (bundles) {
      const { targets, chances } = bundles;
      let at = 0;
      for (const { group, base } of targets) {
        for (let state = mdp.firstState(group), end = mdp.endState(group); state < end; state++)
          arrived[state] += chances[at++] * values[(base + state) | 0];
      }
      return chances.length;
    }
    const { next } = plan;
    const { offsets, columns, values: chances } = mdp.dynamics.arrivals;
    const first = mdp.firstOutcome(plan.group, plan.action);
    for (let place = 0; place < next.length; place++) {
      const { base } = next[place];
      for (let entry = offsets[first + place], end = offsets[first + place + 1]; entry < end; entry++) {
        const state = columns[entry];
        arrived[state] += chances[entry] * values[(base + state) | 0];
      }
    }
    return 2 * this.entriesOf(plan);
  }

  /** The other way: hands the visits that have `moved` to each state on to the plans at which they then wait. */
  scatter(plan: Plan, moved: Float64Array, waiting: Float64Array): number {
    const { mdp } = this;
    const bundles = this.bundlesOf(plan);
    if (bundles) {
      const { targets, chances } = bundles;
      let at = 0;
      for (const { group, base } of targets) {
        for (let state = mdp.firstState(group), end = mdp.endState(group); state < end; state++)
          waiting[(base + state) | 0] += chances[at++] * moved[state];
      }
      return chances.length;
    }
    const { next } = plan;
    const { offsets, columns, values: chances } = mdp.dynamics.arrivals;
    const first = mdp.firstOutcome(plan.group, plan.action);
    for (let place = 0; place < next.length; place++) {
      const { base } = next[place];
      for (let entry = offsets[first + place], end = offsets[first + place + 1]; entry < end; entry++) {
        const state = columns[entry];
        waiting[(base + state) | 0] += chances[entry] * moved[state];
      }
    }
    return 2 * this.entriesOf(plan);
  }

  /** Of the chances of arrival that a plan reads. */
  entriesOf({ group, action, next }: Plan): number {
    const { offsets } = this.mdp.dynamics.arrivals;
    const first = this.mdp.firstOutcome(group, action);
    return offsets[first + next.length] - offsets[first];
  }

  private bundlesOf(plan: Plan): Bundles | undefined {
    const { next } = plan;
    const known = next.length < POLICY_ITERATION.bundles.leastEdges ? undefined : this.bundled.get(plan);
    for (let place = 0; known && place < next.length; place++) if (known.next[place] !== next[place]) return undefined;
    return known;
  }
}
