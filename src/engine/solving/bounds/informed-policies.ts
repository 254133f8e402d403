import { SparseRowsBuilder, type SparseRows } from '../../../model/sparse.js';
import type { BeliefMdp } from '../../beliefs/belief-mdp.js';
import { largestMagnitude } from '../../values/solver.js';
import { approachFixedPoint } from '../plans/linear-system.js';
import type { InformedStep } from './informed-step.js';
import { INFORMED } from './tuning.js';

const { mostSteps, mostValues, accuracy } = INFORMED.policies;

/** The proof divides by the discount's distance from 1, which must be far more than rounding. */
export function canIteratePolicies({ dynamics, discount }: BeliefMdp): boolean {
  return 1 - discount > 1e3 * dynamics.roundingUnit && dynamics.rewards.length <= mostValues;
}

/**
 * Policy iteration towards the informed bound, which plain sweeps approach only at the pace of the discount. Its values are
 * mere proposals. They become a bound once what a step could still add to them is paid for in advance.
 */
export class InformedPolicies {
  private proposal: Float64Array;
  private steps = 0;

  constructor(
    private readonly mdp: BeliefMdp,
    private readonly step: InformedStep,
    private readonly table: Float64Array,
  ) {
    this.proposal = table.slice();
  }

  /** Lowers the table by what the proposal proves, and makes the next. Says whether to go on. */
  improve(tolerance: number): boolean {
    const { table, proposal } = this;
    const { discount, dynamics } = this.mdp;
    const { roundingUnit, largestReward, budget } = dynamics;
    const [next, policy] = [new Float64Array(table.length).fill(Infinity), new SparseRowsBuilder()];
    this.step.sweep(proposal, next, policy);
    let [rise, fall] = [0, 0];
    for (let at = 0; at < next.length; at++) {
      rise = Math.max(rise, next[at] - proposal[at]);
      fall = Math.max(fall, proposal[at] - next[at]);
    }
    const residual = Math.max(rise, fall);
    if (!Number.isFinite(residual)) return false;
    const rounding = roundingUnit * (largestMagnitude(next) + largestReward);
    const advance = ((discount * rise + rounding) / (1 - discount)) * (1 + roundingUnit / (1 - discount));
    for (let at = 0; at < next.length; at++) table[at] = Math.min(table[at], next[at] + advance);
    budget.spend(10 * next.length);
    if (residual <= tolerance || ++this.steps >= mostSteps) return false;
    this.evaluate(policy.finish(), next, Math.max(tolerance / 4, accuracy * residual));
    this.proposal = next;
    return true;
  }

  private evaluate({ offsets, columns, values: chances }: SparseRows, values: Float64Array, tolerance: number): void {
    const { discount, dynamics } = this.mdp;
    const { stateCount, actionCount, rewards, budget } = dynamics;
    const sweep = (vector: Float64Array, constant: 0 | 1): void => {
      for (let state = stateCount - 1, row = 0; state >= 0; state--) {
        for (let action = actionCount - 1; action >= 0; action--, row++) {
          let future = 0;
          for (let entry = offsets[row], end = offsets[row + 1]; entry < end; entry++)
            future += chances[entry] * vector[columns[entry]];
          vector[state * actionCount + action] = constant * rewards[action * stateCount + state] + discount * future;
        }
      }
      budget.spend(2 * columns.length + 5 * vector.length);
    };
    approachFixedPoint(values, sweep, tolerance, budget);
  }
}
