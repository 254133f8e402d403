import type { SparseBelief } from '../sparse-belief.js';
import type { Plan } from './roster.js';

/** A plan as far as its first step goes. */
export type Step = Pick<Plan, 'group' | 'action' | 'next'>;

/** An action's successors, and what they make it worth for a belief. */
export interface Reply {
  readonly next: Plan[];
  readonly value: number;
}

/**
 * Chooses the sensor anew for each plan, by writing to the chances of arrival in the dynamics. Plans that are made against
 * one maximise their worst value. `values` are those of the plans' graph.
 */
export interface Opponent {
  /** Chooses for a step, and remembers it. Returns the most that the new choice takes from any state. */
  answer(step: Step, values: Float64Array): number;
  /** Puts its last choice for a step back in place. */
  recall(step: Step): void;
  /** What follows a step is worth this to a belief, at worst and before the discount. */
  future(step: Step, belief: SparseBelief, values: Float64Array): number;
  /**
   * The reply whose worst future is best, if that is over `least`. `choose` gives the best reply, with all its successors,
   * to the chances in place.
   */
  contest(
    move: Pick<Step, 'group' | 'action'> & { readonly belief: SparseBelief },
    values: Float64Array,
    least: number,
    choose: () => Reply | undefined,
  ): Reply | undefined;
}
