import type { VariedReward } from '../../model/varied.js';
import { cached } from '../cached.js';
import { runner } from '../compile/code.js';
import { fail } from '../compile/fault.js';
import { forEachAction } from '../compile/rules-by-action.js';
import type { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import { NOT_POLYNOMIAL } from '../rules.js';
import { REWARD_SITE } from '../types/statements.js';
import { Reads } from '../types/type.js';
import { Typing } from '../types/typing.js';
import { isFixed, isOversized, type Algebra, type Form } from './algebra.js';
import type { Dependence } from './dependence.js';
import { multiply, type Formulas } from './formula.js';

/** One entry of a row of the transitions. */
export interface Move {
  readonly key: number;
  readonly chance: Form;
  /** The chance of each observation that follows. Nothing where the run ends. */
  readonly sensor?: ReadonlyMap<number, Form>;
}

/** One `reward` or `cost` rule, for one action. */
interface Rule {
  readonly node: ast.Reward;
  readonly position: number;
  readonly reads: number;
  /** One for each pattern of its head that matches the action. The first that holds pays. */
  readonly cases: { readonly holds: () => number; readonly amount: () => Form }[];
}

/** For each move: one amount, or one for each observation. */
type Amounts = readonly (readonly Form[])[];

/** Runs the `reward` or `cost` rules on forms. */
export class RewardWriter {
  private readonly byAction: readonly Rule[][];
  private readonly known = new Map<string, VariedReward>();
  private readonly observations: readonly string[];

  constructor(
    private readonly scope: Scope,
    private readonly dependence: Dependence,
    private readonly algebra: Algebra,
    formulas: Formulas,
  ) {
    this.byAction = scope.items('actions').names.map(() => []);
    this.observations = scope.items('observations').names;
    const typing = new Typing(scope.overrides);
    scope.model.rewards.forEach((node, position) => {
      const reads =
        typing.of(node.value, REWARD_SITE).reads | (node.condition ? typing.of(node.condition, REWARD_SITE).reads : 0);
      forEachAction(
        node,
        scope,
        (env, condition) => ({ holds: runner(condition), amount: formulas.of(node.value, env) }),
        (action, _, compiled) => {
          const rules = this.byAction[action];
          if (rules.at(-1)?.node !== node) rules.push({ node, position, reads, cases: [] });
          rules[rules.length - 1].cases.push(compiled());
        },
      );
    });
  }

  /** Nothing if no amount that is paid here varies. Equal rewards are one object. Throws a `Fault`. */
  rewardOf(key: number, action: number, movesOf: () => readonly Move[]): VariedReward | undefined {
    const { algebra, scope } = this;
    const rules = this.byAction[action];
    if (!rules.some(({ node }) => this.dependence.firstRead(node.value))) return undefined;
    scope.work.tick();
    scope.load(key);
    const moves = rules.some(({ reads }) => reads > Reads.state) ? movesOf() : undefined;
    const paid = rules.map((rule) =>
      moves ? moves.map((move) => this.amountsOn(move, rule)) : [[this.amountOf(rule)]],
    );
    if (paid.flat(2).every(isFixed)) return undefined;
    const parts = rules.map(({ node }, at) => (moves ? this.averaged(paid[at], moves, node) : paid[at][0][0]));
    const byMove = moves?.map((_, move) => this.total(paid.map((amounts) => amounts[move])));
    const ids = [parts, ...(byMove ?? [])].map((forms) => forms.map(({ id }) => id).join());
    return cached(this.known, `${action} ${ids.join(' ')}`, () => {
      const oversized = rules.find((_, at) => isOversized(parts[at]));
      if (oversized)
        fail(NOT_POLYNOMIAL, oversized.node.value, 'This amount is too large to vary', 'Scale the rewards down.');
      const expressionOf = (form: Form): VariedReward['expected'] => algebra.expressionOf(form);
      return {
        expected: expressionOf(algebra.sum(parts)),
        byRule: rules.flatMap(({ position }, at) =>
          isFixed(parts[at]) ? [] : [[position, expressionOf(parts[at])] as const],
        ),
        byMove: byMove?.map((forms) => forms.map(expressionOf)),
      };
    });
  }

  private amountOf({ cases }: Rule): Form {
    return cases.find(({ holds }) => holds())?.amount() ?? this.algebra.number(0);
  }

  private amountsOn({ key, sensor }: Move, rule: Rule): Form[] {
    const { frame, work } = this.scope;
    work.tick();
    frame.loadNext(key);
    if (!(rule.reads & Reads.observation)) return [this.amountOf(rule)];
    if (!sensor) return [this.algebra.number(0)];
    return this.observations.map((_, observation) => {
      frame.values[frame.observationSlot] = observation;
      return this.amountOf(rule);
    });
  }

  private total(byRule: Amounts): Form[] {
    const length = Math.max(...byRule.map((amounts) => amounts.length));
    return Array.from({ length }, (_, at) => this.algebra.sum(byRule.map((amounts) => amounts[at] ?? amounts[0])));
  }

  private averaged(paid: Amounts, moves: readonly Move[], node: ast.Reward): Form {
    const onMove = ({ sensor = new Map<number, Form>() }: Move, amounts: readonly Form[]): Form =>
      amounts.length === 1
        ? amounts[0]
        : this.mean(
            [...sensor].map(([observation, chance]) => [amounts[observation], chance]),
            node,
          );
    return this.mean(
      moves.map((move, at) => [onMove(move, paid[at]), move.chance]),
      node,
    );
  }

  /** Equal amounts are gathered, so that one which is sure stays as it is written. */
  private mean(cases: readonly (readonly [amount: Form, chance: Form])[], node: ast.Reward): Form {
    const { algebra } = this;
    const chances = new Map<Form, Form[]>();
    for (const [amount, chance] of cases) cached(chances, amount, () => []).push(chance);
    if (chances.size === 1) return cases[0][0];
    return algebra.sum(
      [...chances].map(([amount, parts]) => multiply(algebra, amount, algebra.sum(parts), node.value)),
    );
  }
}
