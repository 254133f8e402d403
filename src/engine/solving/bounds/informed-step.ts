import { rowIndex } from '../../../model/pomdp.js';
import type { SparseRowsBuilder } from '../../../model/sparse.js';
import type { Dynamics } from '../../beliefs/dynamics.js';
import { largestMagnitude } from '../../values/solver.js';

/**
 * One step of the fast informed bound (Hauskrecht 2000): the best that can be had if each state is revealed one step late.
 * A table holds the value of doing `action` in `state` at `state * actionCount + action`.
 */
export class InformedStep {
  private readonly sums: Float64Array;
  private readonly isMet: Uint8Array;
  private readonly met: Int32Array;
  /** The best next action after each observation, in the last row. */
  private readonly choices: Int32Array;
  private readonly chances: Float64Array;

  constructor(
    private readonly dynamics: Dynamics,
    private readonly discount: number,
  ) {
    const { length } = dynamics.pomdp.observations;
    this.sums = new Float64Array(length * dynamics.actionCount);
    this.isMet = new Uint8Array(length);
    this.met = new Int32Array(length);
    this.choices = new Int32Array(length);
    this.chances = new Float64Array(dynamics.actionCount);
  }

  /**
   * Lowers each entry of `into` to its backup from `from`, rounded up. Returns the largest drop. For each entry, last first,
   * `policy` gets a row with the chances of the entries that its backup chose.
   */
  sweep(from: Float64Array, into: Float64Array, policy?: SparseRowsBuilder): number {
    const { stateCount, actionCount, rewards, roundingUnit, largestReward } = this.dynamics;
    const slack = roundingUnit * (largestMagnitude(from) + largestReward);
    let drop = 0;
    for (let state = stateCount - 1; state >= 0; state--) {
      for (let action = actionCount - 1; action >= 0; action--) {
        const row = action * stateCount + state;
        const value = rewards[row] + this.discount * this.future(row, action, from) + slack;
        if (policy) this.writeChoices(row, action, policy);
        const at = state * actionCount + action;
        if (!(value < into[at])) continue;
        drop = Math.max(drop, into[at] - value);
        into[at] = value;
      }
    }
    return drop;
  }

  private future(row: number, action: number, table: Float64Array): number {
    const { sums, isMet, met, choices } = this;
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
      const first = met[index] * actionCount;
      let best = first;
      for (let at = first + 1; at < first + actionCount; at++) if (sums[at] > sums[best]) best = at;
      total += sums[best];
      for (let at = first; at < first + actionCount; at++) sums[at] = 0;
      choices[met[index]] = best - first;
      isMet[met[index]] = 0;
    }
    budget.spend((work + count) * (2 * actionCount + 4) + 20);
    return total;
  }

  private writeChoices(row: number, action: number, policy: SparseRowsBuilder): void {
    const { choices, chances } = this;
    const { transitions, pomdp, original, actionCount, budget } = this.dynamics;
    const { offsets, columns, values } = pomdp.sensor;
    let work = 10;
    for (let move = transitions.offsets[row]; move < transitions.offsets[row + 1]; move++) {
      const state = transitions.columns[move];
      const reading = rowIndex(pomdp, original[state], action);
      for (let entry = offsets[reading], end = offsets[reading + 1]; entry < end; entry++, work += 2)
        chances[choices[columns[entry]]] += values[entry];
      for (let next = 0; next < actionCount; next++, work += 4) {
        policy.add(state * actionCount + next, transitions.values[move] * chances[next]);
        chances[next] = 0;
      }
    }
    policy.endRow();
    budget.spend(work);
  }
}
