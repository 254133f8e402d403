import { nameText } from '../../formats/leeway-names.js';
import type { Fix } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { MISSING_OBSERVATION, MISSING_TRANSITION } from '../rules.js';
import { fix, insertAfter, insertInside } from '../syntax/edits.js';
import { partOf } from '../syntax/places.js';
import { Fault } from './fault.js';
import type { Scope } from './scope.js';

/** The fault of an action that no rule covers in the present state. Its fixes add a rule below the others. */
export function missingRule(kind: ast.Behaviour['kind'], action: number, scope: Scope): Fault {
  const item = scope.items('actions').declarations[action];
  const add = (actions: string): Fix => {
    const rule = `${kind} ${actions} -> ${kind === 'observe' ? 'uniform' : 'stay'}`;
    const last = scope.model.rules.findLast((other) => other.kind === kind);
    return fix(`Add '${rule}'`, last ? insertAfter(last, rule) : insertInside(scope.model, rule));
  };
  return new Fault(kind === 'observe' ? MISSING_OBSERVATION : MISSING_TRANSITION, item, `No ${kind} rule applies`, {
    advice: kind === 'observe' ? 'The action can lead there, so add one.' : 'Add one, or make the state terminal.',
    span: partOf(item, 'name'),
    fixes: () => [add(nameText(item.name)), add('any')],
  });
}
