import { counted } from '../../model/counts.js';
import { enforceLimit, type Limits } from '../../model/limits.js';
import { UNSUPPORTED } from '../rules.js';
import { Joint } from './joint.js';
import type { Role, Variable, Variables } from './variables.js';

/** How a model's variables combine into states, actions and observations. */
export interface Spaces {
  /** A state's number in the file is `visible value * hidden.size + hidden value`. */
  readonly previous: Joint;
  readonly next: Joint;
  readonly visible: Joint;
  readonly hidden: Joint;
  readonly actions: Joint;
  readonly readings: Joint;
  /** The fully observed variables after the step, and then the readings. */
  readonly observations: Joint;
}

/** `sensed` are the observation variables in use. */
export function combine(variables: Variables, sensed: readonly Variable[], limits: Limits): Spaces {
  const { section } = variables;
  const part = (role: Role, fullyObserved: boolean): Variable[] =>
    variables.withRole(role).filter((variable) => variable.fullyObserved === fullyObserved);
  const visible = part('next', true);
  // A reading that never varies adds nothing to an observation's name.
  const informative = visible.length > 0 ? sensed.filter(({ domain }) => domain.size > 1) : sensed;
  const spaces = {
    previous: new Joint([...part('previous', true), ...part('previous', false)]),
    next: new Joint([...visible, ...part('next', false)]),
    visible: new Joint(visible),
    hidden: new Joint(part('next', false)),
    actions: new Joint(variables.withRole('action')),
    readings: new Joint(sensed),
    observations: new Joint([...visible, ...informative]),
  };
  const place = section.source.place(section.offset);
  for (const [noun, { size }] of [
    ['action', spaces.actions],
    ['observation', spaces.observations],
  ] as const) {
    enforceLimit(limits, 'states', size, `This model has ${counted(size, noun)}`, place);
  }
  if (spaces.next.size > Number.MAX_SAFE_INTEGER) {
    section.refuse(
      'The state variables have more than 2^53 combinations, which is more than Leeway can number. Use fewer variables or values.',
      UNSUPPORTED,
    );
  }
  return spaces;
}
