import type { Pomdp } from './pomdp.js';

/** Conditions on the state, as written. At least one is given. */
export interface Goal {
  readonly reach?: string;
  readonly avoid?: string;
}

/** The settings that are conditions on the state. A run ends in the first state that meets one. */
export const ENDINGS = ['reach', 'avoid', 'until'] as const;

/** For each condition that is given, 1 at each state that meets it. */
export type GoalStates = { readonly [Key in (typeof ENDINGS)[number]]?: Uint8Array };

/** Whether the value is a chance of success, and not a total. */
export function hasGoal({ reach, avoid }: Goal): boolean {
  return (reach ?? avoid) !== undefined;
}

/**
 * The model whose undiscounted value is the chance of meeting a goal. A run ends in the first state that decides it, and a
 * step's reward is what it adds to the chance of being in a state that counts as success.
 */
export function modelOfGoal(pomdp: Pomdp, { reach, avoid }: GoalStates): Pomdp {
  const { offsets, columns, values } = pomdp.transitions;
  const terminal = pomdp.terminal?.slice() ?? new Uint8Array(pomdp.states.length);
  const success = new Uint8Array(terminal.length);
  for (let state = 0; state < terminal.length; state++) {
    if (reach?.[state] || avoid?.[state]) terminal[state] = 1;
    if (!avoid?.[state] && (!reach || reach[state])) success[state] = 1;
  }
  const rewards = new Float64Array(pomdp.rewards.length);
  for (let row = 0; row < rewards.length; row++) {
    const state = Math.floor(row / pomdp.actions.length);
    if (terminal[state]) continue;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      rewards[row] += values[entry] * (success[columns[entry]] - success[state]);
    }
  }
  return {
    ...pomdp,
    objective: 'reward',
    discount: 1,
    terminal,
    rewards,
    moveRewards: undefined,
    observationRewards: undefined,
    success,
  };
}

/** What a run is worth before its first action: for a goal, the chance that it starts as a success. */
export function valueAtOutset({ success, initial }: Pomdp): number {
  if (!success) return 0;
  const shares = [0, 0];
  initial.columns.forEach((state, entry) => (shares[success[state]] += initial.values[entry]));
  return shares[1] / (shares[0] + shares[1]);
}
