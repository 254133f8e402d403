import { counted } from '../../model/counts.js';
import { enforceLimit, type WorkContext } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import { COST_MAXIMISED, POLICY_MISFIT } from '../rules.js';
import type { Source } from '../source.js';

export const WRONG_MODEL = 'Use the model that this policy was solved for.';

/** How many numbers a solver's vector has: one for each hidden state of the model's file, reachable or not. */
export function vectorLength(pomdp: Pomdp): number {
  return pomdp.hidden?.count ?? pomdp.states.length;
}

export function visibleCount(pomdp: Pomdp): number {
  return pomdp.visible?.names.length ?? 1;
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

/** Sparse vectors are stored in full, so a small file can ask for much memory. */
export function checkValueCount(
  vectors: number,
  pomdp: Pomdp,
  source: Source,
  offset: number,
  { limits }: WorkContext,
): void {
  const entries = vectors * vectorLength(pomdp);
  enforceLimit(
    limits,
    'entries',
    entries,
    `This policy's vectors have ${counted(entries, 'value')}`,
    source.place(offset, offset),
  );
}

/** For SARSOP's policies. */
export function warnOfCosts(pomdp: Pomdp, source: Source, offset: number): void {
  if (pomdp.objective !== 'cost') return;
  const message =
    "SARSOP ignores 'values: cost'. Unless SARSOP was given a file with negated costs, such as 'leeway convert' writes, " +
    'this policy maximises the cost.';
  source.report(COST_MAXIMISED, message, offset);
}
