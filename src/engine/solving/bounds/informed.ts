import { rowIndex } from '../../../model/pomdp.js';
import { largestMagnitude } from '../../values/solver.js';
import type { BeliefMdp } from '../../beliefs/belief-mdp.js';
import type { Dynamics } from '../../beliefs/dynamics.js';
import type { Belief } from '../../beliefs/belief.js';
import { UPPER_BOUND } from '../tuning.js';
import { fullyObservedBound } from './fully-observed.js';

/**
 * One step of the fast informed bound (Hauskrecht 2000): the best that can be had if each state is revealed one step late.
 * A table holds the value of doing `action` in `state` at `state * actionCount + action`.
 */
export class InformedStep {
  private readonly sums: Float64Array;
  private readonly isMet: Uint8Array;
  private readonly met: Int32Array;

  constructor(
    private readonly dynamics: Dynamics,
    private readonly discount: number,
  ) {
    const { length } = dynamics.pomdp.observations;
    this.sums = new Float64Array(length * dynamics.actionCount);
    this.isMet = new Uint8Array(length);
    this.met = new Int32Array(length);
  }

  /** Lowers each entry of `into` to its backup from `from`, rounded up. Returns the largest drop. */
  sweep(from: Float64Array, into: Float64Array): number {
    const { stateCount, actionCount, rewards, roundingUnit, largestReward } = this.dynamics;
    const slack = roundingUnit * (largestMagnitude(from) + largestReward);
    let drop = 0;
    for (let state = stateCount - 1; state >= 0; state--) {
      for (let action = 0; action < actionCount; action++) {
        const row = action * stateCount + state;
        const value = rewards[row] + this.discount * this.future(row, action, from) + slack;
        const at = state * actionCount + action;
        if (!(value < into[at])) continue;
        drop = Math.max(drop, into[at] - value);
        into[at] = value;
      }
    }
    return drop;
  }

  private future(row: number, action: number, table: Float64Array): number {
    const { sums, isMet, met } = this;
    const { transitions, pomdp, original, actionCount, budget } = this.dynamics;
    const { offsets, columns, values } = pomdp.sensor;
    let count = 0;
    let work = 0;
    for (let move = transitions.offsets[row]; move < transitions.offsets[row + 1]; move++) {
      const from = transitions.columns[move] * actionCount;
      const reading = rowIndex(pomdp, original[transitions.columns[move]], action);
      for (let entry = offsets[reading], end = offsets[reading + 1]; entry < end; entry++, work++) {
        const observation = columns[entry];
        if (!isMet[observation]) met[count++] = observation;
        isMet[observation] = 1;
        const chance = transitions.values[move] * values[entry];
        for (let next = 0; next < actionCount; next++)
          sums[observation * actionCount + next] += chance * table[from + next];
      }
    }
    let total = 0;
    for (let index = 0; index < count; index++) {
      let most = -Infinity;
      for (let at = met[index] * actionCount, end = at + actionCount; at < end; at++) {
        if (sums[at] > most) most = sums[at];
        sums[at] = 0;
      }
      isMet[met[index]] = 0;
      total += most;
    }
    budget.spend((work + count) * (2 * actionCount + 4) + 20);
    return total;
  }
}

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

  sweepFor(work: number): void {
    const { budget } = this.mdp.dynamics;
    for (const end = budget.work + work; !this.isSettled && budget.work < end;) this.sweep();
  }

  sweep(): void {
    const { tables, mdp } = this;
    if (mdp.horizon < Infinity) {
      const from = tables[this.stage] ?? new Float64Array(tables[0].length);
      this.step.sweep(from, tables[this.stage - 1]);
      this.isSettled = --this.stage === 0;
    } else {
      const drop = this.step.sweep(tables[0], tables[0]);
      this.isSettled = drop <= UPPER_BOUND.settled * Math.max(1 - mdp.discount, 1e-4) * largestMagnitude(tables[0]);
    }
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
