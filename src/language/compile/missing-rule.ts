import { nameText } from '../../formats/leeway-names.js';
import type { Fix } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { MISSING_OBSERVATION, MISSING_TRANSITION } from '../rules.js';
import { fix, insertAfter, insertInside } from '../syntax/edits.js';
import { partOf } from '../syntax/places.js';
import { Fault } from './fault.js';
import type { Scope } from './scope.js';

const EFFECTS = {
  transition: 'the state does not change, and the run continues',
  observe: 'a placeholder in which all observations are equally likely',
};

/** A terminal state gives a controller a stop that it need not see for itself, so `stay` comes first. */
const STAY_OR_END =
  "Add a rule, such as '-> stay' if the state does not change. Make the state terminal only if the run really ends there. " +
  'In a terminal state all rewards and costs stop, even if the controller could not have noticed the end.';

/** The fault of an action that no rule covers in the present state. Its fixes add a rule below the others. */
export function missingRule(kind: ast.Behaviour['kind'], action: number, scope: Scope): Fault {
  const item = scope.items('actions').declarations[action];
  const last = scope.model.rules.findLast((other) => other.kind === kind);
  const add = (line: string, effect: string): Fix =>
    fix(`Add '${line}': ${effect}`, last ? insertAfter(last, line) : insertInside(scope.model, line));
  const cover = (actions: string): Fix =>
    add(`${kind} ${actions} -> ${kind === 'observe' ? 'uniform' : 'stay'}`, EFFECTS[kind]);
  const end = (state: number): Fix =>
    add(
      `terminal when ${conditionFor(state, scope)}`,
      'the run ends there, and all rewards and costs stop automatically',
    );
  const state = kind === 'transition' && scope.isFlat ? scope.frame.digits[0] : undefined;
  return new Fault(kind === 'observe' ? MISSING_OBSERVATION : MISSING_TRANSITION, item, `No ${kind} rule applies`, {
    advice: kind === 'observe' ? 'The action can lead to this state, so add a rule for it.' : STAY_OR_END,
    span: partOf(item, 'name'),
    fixes: () => [cover(nameText(item.name)), cover('any'), ...(state === undefined ? [] : [end(state)])],
  });
}

function conditionFor(state: number, scope: Scope): string {
  const states = scope.items('states');
  const isShared = scope
    .items('observations')
    .declarations.some(({ name }) => name === states.declarations[state].name);
  return isShared ? `state(${states.sourceText(state)})` : states.sourceText(state);
}
