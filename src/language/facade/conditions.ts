import type { AstNode } from 'langium';
import { nameText } from '../../formats/leeway-names.js';
import { attempt, InputError, refuse } from '../../model/diagnostic.js';
import { stateName, type Pomdp } from '../../model/pomdp.js';
import { quote } from '../../model/quote.js';
import { parseExpression } from '../checks/given-expression.js';
import { runner } from '../compile/code.js';
import { compile } from '../compile/expression.js';
import { onFault } from '../compile/fault.js';
import type { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import { goalNames } from '../names/namespaces.js';
import { BAD_SETTING, VARIED_ELSEWHERE } from '../rules.js';
import { GOAL_SITE } from '../types/statements.js';
import { BOOL } from '../types/type.js';
import { Typing } from '../types/typing.js';
import { describeRead, OWN_CONSTANT, type Dependence } from '../vary/dependence.js';

/** 1 at each state that meets a condition. `keys` has what the scope loads for each. Its errors have no place. */
export function statesWhere(
  text: string,
  scope: Scope,
  pomdp: Pomdp,
  keys?: Float64Array,
  dependence?: Dependence,
): Uint8Array {
  const condition = parseCondition(text, scope);
  const read = dependence?.firstRead(condition);
  if (read) refuse(VARIED_ELSEWHERE, `${describeRead(read)}, so a goal cannot read it. ${OWN_CONSTANT}`);
  const states = new Uint8Array(pomdp.states.length);
  let state = -1;
  return onFault(
    () => {
      const holds = runner(compile(condition, scope.root));
      for (state = 0; state < states.length; state++) {
        scope.work.tick();
        scope.load(keys?.[state] ?? state);
        states[state] = holds() ? 1 : 0;
      }
      return states;
    },
    ({ cause, details }) =>
      refuseCondition(
        text,
        `fails${state < 0 ? '' : ` in state ${stateName(pomdp, state)}`}. ${cause}. ${details.advice}`,
      ),
  );
}

/** Tests the state in the frame. A faulty condition holds everywhere, so that `statesWhere` soon gets to report it. */
export function anyHolds(texts: readonly string[], scope: Scope): () => boolean {
  const tests = texts.map((text) => {
    const condition = attempt(() => parseCondition(text, scope));
    if (condition instanceof InputError) return runner(1);
    return runner(
      onFault(
        () => compile(condition, scope.root),
        () => 1,
      ),
    );
  });
  return () => tests.some((holds) => holds());
}

function parseCondition(text: string, scope: Scope): ast.Expression {
  const fail = (cause: string): never => refuseCondition(text, cause);
  const line = { $type: 'GoalLine', $container: scope.model } as AstNode;
  // Other tools' names may hold signs, and a shell would take our quotes for its own.
  const isName = goalNames(scope.model, false).some((names) => names.has(text.trim()));
  const condition = parseExpression(isName ? nameText(text.trim()) : text, line, 'x == 4 and not crashed', fail);
  const typing = new Typing(scope.overrides);
  typing.expect(condition, BOOL, { ...GOAL_SITE, subject: 'It' });
  if (typing.diagnostics.length > 0) fail(`cannot be evaluated. ${typing.diagnostics[0].message}`);
  return condition;
}

function refuseCondition(text: string, cause: string): never {
  return refuse(BAD_SETTING, `The condition ${quote(text)} ${cause}`);
}
