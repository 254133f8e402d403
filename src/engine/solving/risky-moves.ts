// With `until`, what rules a move out even for someone who sees the state.
import { refuse } from '../../model/diagnostic.js';
import { stateName, type Pomdp } from '../../model/pomdp.js';
import type { Budget } from '../budget.js';
import { NEVER_ARRIVES } from '../rules.js';
import { reverseGraph } from '../values/components.js';

export interface Risks {
  /** 1 at each state from which some policy is sure to reach a target. */
  readonly isSafe: Uint8Array;
  /** By `rowIndex`: 1 where the action may lead to a state that is not safe. */
  readonly isRisky: Uint8Array;
}

/** Drops the states from which no moves lead to a target, then the moves that may lead to those, until nothing changes. */
export function risksOf({ transitions, actions, terminal }: Pomdp, target: Uint8Array, budget: Budget): Risks {
  const { offsets, columns, values } = transitions;
  const isRisky = new Uint8Array(offsets.length - 1);
  const rowOf = new Int32Array(columns.length);
  isRisky.forEach((_, row) => rowOf.fill(row, offsets[row], offsets[row + 1]));
  const reversed = reverseGraph({ offsets: offsets.filter((_, row) => row % actions.length === 0), targets: columns });
  for (;;) {
    const isSafe = target.slice();
    const found = [...target.keys()].filter((state) => target[state]);
    for (const state of found) {
      for (let edge = reversed.offsets[state]; edge < reversed.offsets[state + 1]; edge++) {
        const [source, move] = [reversed.targets[edge], reversed.mirrors[edge]];
        if (isSafe[source] || terminal?.[source] || values[move] === 0 || isRisky[rowOf[move]]) continue;
        isSafe[source] = 1;
        found.push(source);
      }
    }
    let isChanged = false;
    columns.forEach((state, move) => {
      if (isSafe[state] || values[move] === 0 || isRisky[rowOf[move]]) return;
      isRisky[rowOf[move]] = 1;
      isChanged = true;
    });
    budget.spend(10 * (columns.length + target.length));
    if (!isChanged) return { isSafe, isRisky };
  }
}

/** Refuses a model in which no policy at all is sure to arrive, as far as that shows without beliefs. */
export function requireWayToTarget(pomdp: Pomdp, budget: Budget): void {
  if (!pomdp.target) return;
  const { isSafe } = risksOf(pomdp, pomdp.target, budget);
  const lost = pomdp.initial.columns.find((state, entry) => pomdp.initial.values[entry] > 0 && !isSafe[state]);
  if (lost === undefined) return;
  refuse(
    NEVER_ARRIVES,
    `With 'until' every run must meet the condition, but from ${stateName(pomdp, lost)} no controller is sure to, even if it could see the state. Check the condition, or ask for the best chance of arriving with 'reach'.`,
  );
}
