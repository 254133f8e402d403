import { largestMagnitude } from '../../values/solver.js';
import type { BeliefMdp } from '../../beliefs/belief-mdp.js';
import type { Belief } from '../../beliefs/belief.js';
import { fullyObservedBound } from './fully-observed.js';
import { canIteratePolicies, InformedPolicies } from './informed-policies.js';
import { InformedStep } from './informed-step.js';
import { INFORMED } from './tuning.js';

/** Nothing if no finite bound can be proved. */
export function informedBound(mdp: BeliefMdp): InformedBound | undefined {
  const byState = fullyObservedBound(mdp.dynamics, mdp.horizon, mdp.discount);
  return byState && new InformedBound(mdp, byState);
}

/** An upper bound on each action's value in each state. It holds from the first, and sweeps only lower it. */
export class InformedBound {
  /** One for each stage. */
  readonly tables: Float64Array[];
  isSettled = false;
  private readonly step: InformedStep;
  /** The stages from here on have been swept. */
  private stage: number;
  private sweeps = 0;
  private policies?: InformedPolicies;

  /** `byState` bounds the value of each state, at every stage. */
  constructor(
    private readonly mdp: BeliefMdp,
    byState: Float64Array,
  ) {
    const { actionCount, stateCount, partCount } = mdp.dynamics;
    const table = new Float64Array(stateCount * actionCount).map((_, at) => byState[Math.floor(at / actionCount)]);
    this.stage = mdp.groupCount / partCount;
    this.tables = Array.from({ length: this.stage }, () => table.slice());
    this.step = new InformedStep(mdp.dynamics, mdp.discount);
  }

  sweepFor(work: number, mostSweeps = Infinity): void {
    const { budget } = this.mdp.dynamics;
    const end = budget.work + work;
    for (let count = 0; count < mostSweeps && !this.isSettled && budget.work < end; count++) this.sweep();
  }

  sweep(): void {
    const { tables, mdp } = this;
    if (mdp.horizon < Infinity) {
      const from = tables[this.stage] ?? new Float64Array(tables[0].length);
      this.step.sweep(from, tables[this.stage - 1]);
      this.isSettled = --this.stage === 0;
      return;
    }
    const [table] = tables;
    const tolerance = INFORMED.settled * Math.max(1 - mdp.discount, 1e-4) * largestMagnitude(table);
    // One plain sweep tells the actions apart, and often settles the bound.
    if (this.sweeps++ === 1 && canIteratePolicies(mdp)) this.policies = new InformedPolicies(mdp, this.step, table);
    if (this.policies?.improve(tolerance) === false) this.policies = undefined;
    if (!this.policies) this.isSettled = this.step.sweep(table, table) <= tolerance;
  }

  /** Writes the bound for each action at a belief into `into`, and returns the action with the highest. */
  actionValues(group: number, belief: Belief, into: Float64Array): number {
    this.mdp.dynamics.budget.spend(2 * into.length * (belief.length + 2));
    return bestAction(this.tables[this.mdp.stageOf(group)], belief, into);
  }
}

/** Likewise by any table of `InformedStep`. */
export function bestAction(table: Float64Array, { states, weights, length }: Belief, into: Float64Array): number {
  const count = into.length;
  let best = 0;
  for (let action = 0; action < count; action++) {
    let sum = 0;
    for (let index = 0; index < length; index++) sum += weights[index] * table[states[index] * count + action];
    into[action] = sum;
    if (sum > into[best]) best = action;
  }
  return best;
}
