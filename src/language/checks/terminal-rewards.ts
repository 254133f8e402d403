import type { Diagnostic } from '../../model/diagnostic.js';
import { connect, runner, type Scalar } from '../compile/code.js';
import type { Environment } from '../compile/environment.js';
import type { Exploration } from '../compile/explore.js';
import { compile } from '../compile/expression.js';
import { onFault } from '../compile/fault.js';
import { negate } from '../compile/operators.js';
import { RuleTable } from '../compile/rule-table.js';
import { forEachAction } from '../compile/rules-by-action.js';
import type { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import { statementOf, usedName } from '../names/lookup.js';
import { TERMINAL_REWARD } from '../rules.js';
import { addPrime, fix } from '../syntax/edits.js';
import { diagnoseAt, nodesOf } from '../syntax/places.js';
import { readsState } from '../types/references.js';
import { REWARD_SITE } from '../types/statements.js';
import { Reads } from '../types/type.js';
import { Typing } from '../types/typing.js';

/** A rule's value, or one branch of it. */
interface Payment {
  readonly amount: ast.Expression;
  /** The `when` and the `if`s that lead to it. */
  readonly tests: readonly ast.Expression[];
  readonly condition: Scalar;
  readonly value: () => number;
}

/** No action is taken in a terminal state, so what is due only there is never paid. */
export function terminalRewards(scope: Scope, { pomdp: { terminal }, keys }: Exploration): Diagnostic[] {
  if (!terminal) return [];
  const forEachDue = (payments: readonly Payment[], flag: number, visit: (payment: Payment) => void): void => {
    const table = new RuleTable<Payment>(scope.frame.values, 0);
    for (const payment of payments) table.add(payment);
    const test = (payment: Payment, holds: () => number): void => {
      if (holds() && payment.value() !== 0) visit(payment);
    };
    for (let state = 0; state < keys.length && !table.isEmpty; state++) {
      if (terminal[state] !== flag) continue;
      scope.work.tick();
      scope.frame.load(keys[state]);
      // A rule need have no value in a terminal state.
      table.forEachCandidate((payment, holds) =>
        onFault(
          () => test(payment, holds),
          () => undefined,
        ),
      );
    }
  };
  const typing = new Typing(scope.overrides);
  // The rules have been counted toward the limit once, and a warning must not push a model past it.
  const { terms } = scope.work;
  scope.work.terms = 0;
  const payments = scope.model.rewards.flatMap((rule) => paymentsOfRule(rule, scope, typing));
  scope.work.terms = terms;
  const unpaid = new Map<ast.Expression, Payment>();
  forEachDue(payments, 1, (payment) => unpaid.set(payment.amount, payment));
  const suspects = payments.filter(({ amount }) => unpaid.has(amount));
  forEachDue(suspects, 0, ({ amount }) => unpaid.delete(amount));
  return [...unpaid.values()].map((payment) => neverPaid(payment, typing));
}

function paymentsOfRule(rule: ast.Reward, scope: Scope, typing: Typing): Payment[] {
  const tests = rule.condition ? [rule.condition] : [];
  if ([...tests, rule.value].some((part) => typing.of(part, REWARD_SITE).reads > Reads.state)) return [];
  const payments = new Set<Payment[]>();
  const build = (env: Environment, condition: Scalar): Payment[] => paymentsOf(rule.value, tests, condition, env);
  forEachAction(rule, scope, build, (_action, _condition, built) => payments.add(built()));
  return [...payments].flat();
}

function paymentsOf(amount: ast.Expression, tests: Payment['tests'], condition: Scalar, env: Environment): Payment[] {
  if (condition === 0) return [];
  if (amount.$type === 'Group') return paymentsOf(amount.value, tests, condition, env);
  if (amount.$type !== 'Conditional') return [{ amount, tests, condition, value: runner(compile(amount, env)) }];
  const test = compile(amount.condition, env);
  const branch = (value: ast.Expression, when: Scalar): Payment[] =>
    paymentsOf(value, [...tests, amount.condition], connect('and', [condition, when]), env);
  return [...branch(amount.yes, test), ...branch(amount.no, negate('not', test))];
}

function neverPaid({ amount, tests }: Payment, typing: Typing): Diagnostic {
  const rule = statementOf(amount) as ast.Reward;
  const reads = [...tests, amount].flatMap(nodesOf).filter((node) => readsState(node, typing));
  const primed = [...new Set(reads.map((node) => `${usedName(node)}'`))].join(', ');
  const message =
    `This ${rule.kind} is never paid, because it applies only in terminal states, where no action is taken. ` +
    `To pay it on the step that ends the run, read the next state: ${primed}.`;
  const edits = reads.map(addPrime);
  return diagnoseAt(TERMINAL_REWARD, amount === rule.value ? rule : amount, message, [fix(`Write ${primed}`, edits)]);
}
