import type * as ast from '../generated/ast.js';
import type { Environment } from './environment.js';
import { compileCondition } from './expression.js';
import type { Scalar } from './code.js';
import { compileHead } from './patterns.js';
import type { Scope } from './scope.js';

/**
 * Compiles a rule for each action that its head matches, leaving out those where its condition is known to fail.
 * A head with no fresh index gives one result, which its actions share.
 */
export function forEachAction<R>(
  node: ast.Behaviour | ast.Reward,
  scope: Scope,
  build: (env: Environment, condition: Scalar) => R,
  visit: (action: number, condition: Scalar, rule: () => R) => void,
): void {
  const { cells, forEachMatch } = compileHead(node, scope.items('actions').names.length, scope.root);
  let condition: Scalar | undefined;
  let built: R | undefined;
  const specialise = (): Environment => {
    if (cells.size === 0) return scope.root;
    condition = built = undefined;
    return { ...scope.root, bindings: new Map([...cells].map(([binder, cell]) => [binder, cell.value])) };
  };
  forEachMatch(
    (action) => {
      scope.work.spend(node);
      const env = specialise();
      const known = (condition ??= compileCondition(node.condition, env));
      if (known !== 0) visit(action, known, () => (built ??= build(env, known)));
    },
    (fault) => {
      if (compileCondition(node.condition, specialise()) !== 0) throw fault;
    },
  );
}
