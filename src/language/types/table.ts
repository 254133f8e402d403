import type * as ast from '../generated/ast.js';
import { statementOf } from '../names/lookup.js';
import { BAD_OUTCOME, TYPE_MISMATCH } from '../rules.js';
import type { Site, Typing } from './typing.js';

export function typeTable(node: ast.TableFile, site: Site, typing: Typing): void {
  if (statementOf(node).$type === 'Initial') {
    const example = node.form === 'counts' ? 'counts { sound: 87, worn: 13 }' : '{ sound: 0.87, worn: rest }';
    const message = `A table has a row for each state, so only a transition or an observe rule can read a table. Write the initial distribution here, as in '${example}'.`;
    return typing.report(BAD_OUTCOME, node, message);
  }
  for (const { value } of node.filters) {
    if (value && typing.of(value, site).type.kind === 'array')
      typing.report(TYPE_MISMATCH, value, "This is an array, but 'where' needs a single value.");
  }
}
