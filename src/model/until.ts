import type { Pomdp } from './pomdp.js';

/** The model whose undiscounted value is the total until a run enters a target. Any other run is an endless loss. */
export function modelUntil(pomdp: Pomdp, target: Uint8Array): Pomdp {
  const terminal = target.map((isTarget, state) => isTarget | (pomdp.terminal?.[state] ?? 0));
  return { ...pomdp, discount: 1, terminal, target };
}

/** Whether a run ends in this state, and so can never reach a target. */
export function isDeadEnd({ terminal, target }: Pick<Pomdp, 'terminal' | 'target'>, state: number): boolean {
  return target?.[state] === 0 && terminal?.[state] === 1;
}
