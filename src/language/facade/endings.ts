import { AstUtils } from 'langium';
import * as ast from '../generated/ast.js';
import { codeOf } from '../syntax/places.js';

/** The conditions under which a run ends, with each side of an `or` by itself. Any of them can be joined by `or` again. */
export function endingsOf({ terminals }: ast.Model): string[] {
  return [...new Set(terminals.flatMap(({ condition }) => alternatives(condition)).map(closedCode))];
}

function alternatives(condition: ast.Expression): ast.Expression[] {
  if (ast.isGroup(condition)) return alternatives(condition.value);
  const isEither = ast.isBinary(condition) && condition.operator === 'or';
  return isEither ? [condition.left, condition.right].flatMap(alternatives) : [condition];
}

/** An `if` would reach into what follows it. */
function closedCode(condition: ast.Expression): string {
  return AstUtils.streamAst(condition).some(ast.isConditional) ? `(${codeOf(condition)})` : codeOf(condition);
}
