import { counted } from '../../model/counts.js';
import type { Pomdp } from '../../model/pomdp.js';
import { POLICY_MISFIT } from '../rules.js';
import type { Source } from '../source.js';

export const WRONG_MODEL = 'Use the model that this policy was solved for.';

/** How many numbers a solver's vector has: one for each hidden state of the model's file, reachable or not. */
export function vectorLength(pomdp: Pomdp): number {
  return pomdp.hidden?.count ?? pomdp.states.length;
}

export function slotsOf(pomdp: Pomdp): Int32Array {
  return Int32Array.from({ length: pomdp.states.length }, (_, state) => pomdp.hidden?.ofState[state] ?? state);
}

export function checkAction(action: number, pomdp: Pomdp, source: Source, offset: number): void {
  if (action < pomdp.actions.length) return;
  const actions = `${counted(pomdp.actions.length, 'action')}, numbered from 0`;
  source.refuse(POLICY_MISFIT, `This takes action ${action}, but the model has ${actions}. ${WRONG_MODEL}`, offset);
}

export function checkVectorLength(length: number, pomdp: Pomdp, source: Source, offset: number): void {
  if (length === vectorLength(pomdp)) return;
  const states = counted(vectorLength(pomdp), pomdp.visible ? 'hidden state' : 'state');
  const message = `A vector here has ${counted(length, 'value')}, but the model has ${states}. ${WRONG_MODEL}`;
  source.refuse(POLICY_MISFIT, message, offset);
}
