// Where "the same model" allows more than a reader expects: one rule of wear, but a row for each action.
import { movingParts } from '../../model/moving.js';
import type { Problem } from '../../model/problem.js';

export const SEPARATE_TRANSITIONS =
  'The two controllers take different actions, and the transitions of each action may be off in their own way, even where one rule covers several actions. ' +
  "If those actions share their rates, the lead may be safer than this result says. To make them move together, write the rates as constants and use 'vary'.";

/** Whether the transitions are in doubt row by row, and only one of two rivals takes some action. */
export function hasSeparateTransitions({ controller: { actions, rival }, uncertainty }: Problem): boolean {
  if (!rival || uncertainty.kind === 'constants' || !movingParts(uncertainty).includes('transitions')) return false;
  const [own, other] = [actions.subarray(0, rival.firstNode), actions.subarray(rival.firstNode)].map(
    (taken) => new Set(taken),
  );
  return actions.some((action) => own.has(action) !== other.has(action));
}
