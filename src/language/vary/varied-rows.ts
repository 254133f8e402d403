import { indexOfLargest } from '../../model/largest.js';
import type { Table } from '../../model/pomdp.js';
import { cached } from '../cached.js';
import { compileBehaviours, type Behaviours } from '../compile/behaviours.js';
import { runner } from '../compile/code.js';
import type { Emit } from '../compile/emit.js';
import type { Environment } from '../compile/environment.js';
import { unroll } from '../compile/expression.js';
import { fail, Fault } from '../compile/fault.js';
import { compileSensor } from '../compile/model-code.js';
import { compileGuarded, type Destination } from '../compile/outcome.js';
import { Probabilities, SUM_TOLERANCE } from '../compile/probabilities.js';
import type { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import { NOT_POLYNOMIAL, VARIED_SUM } from '../rules.js';
import { fix, replace } from '../syntax/edits.js';
import { codeOf } from '../syntax/places.js';
import { isOversized, type Algebra, type Form } from './algebra.js';
import type { Dependence } from './dependence.js';
import { isRoundedZero } from './exact.js';
import { multiply, type Formulas } from './formula.js';
import type { Term } from './polynomial.js';

/** Each outcome that can occur, with its probability. An outcome is an observation, or the key of a state. */
export type RowForms = ReadonlyMap<number, Form>;

/** Runs the rules again by the ordinary compiler, but for the distributions whose probabilities move. */
export class RowWriter {
  /** The chance of getting to the outcome that is being emitted, besides its weight. */
  private share: Form;
  /** Of the present row, by outcome. */
  private readonly parts = new Map<number, Form[]>();
  private readonly behaviours: Readonly<Record<'sensor' | 'transitions', Behaviours>>;
  private readonly initial: Emit;

  constructor(
    private readonly scope: Scope,
    private readonly dependence: Dependence,
    private readonly algebra: Algebra,
    private readonly formulas: Formulas,
  ) {
    this.share = algebra.one;
    const { frame, model, root } = scope;
    const to: Destination = {
      sink: (outcome, weight) =>
        void cached(this.parts, outcome, () => []).push(algebra.product(this.share, algebra.number(weight))),
      isTallied: () => false,
      candidates: { axes: frame.axes, firstSlot: frame.stateSlot(0, true) },
      isInitial: false,
      foresee: () => undefined,
      compileDistribution: (node, env, inner) => this.distribution(node, env, inner),
      // Collecting a draw's values would part them from their shares.
      isDrawnAtOnce: (node) => dependence.firstRead(node) !== undefined,
    };
    this.behaviours = { sensor: compileSensor(scope, to), transitions: compileBehaviours('transition', scope, to) };
    this.initial = compileGuarded(model.initials[0].outcome, root, { ...to, isInitial: true });
  }

  /** Whether any rule of a table reads what varies. */
  mayMove(table: Table): boolean {
    const { initials, rules } = this.scope.model;
    const own =
      table === 'initial' ? initials : rules.filter(({ kind }) => (kind === 'observe') === (table === 'sensor'));
    return own.some(({ outcome }) => this.dependence.firstRead(outcome));
  }

  /** The row of the state with this key, if its rule reads what varies. The start has the key 0. Throws a `Fault`. */
  rowOf(table: Table, key: number, action: number): RowForms | undefined {
    const { scope, algebra } = this;
    scope.work.tick();
    if (scope.frame.key !== key) scope.load(key);
    const rule = table === 'initial' ? undefined : this.behaviours[table].tables[action].first();
    if (table !== 'initial' && !rule) return undefined;
    const { outcome } = rule ? scope.model.rules[rule.position] : scope.model.initials[0];
    if (!this.dependence.firstRead(outcome)) return undefined;
    this.parts.clear();
    this.share = algebra.one;
    (rule?.emit ?? this.initial)(1);
    const entries = [...this.parts].map(([target, parts]) => [target, algebra.sum(parts)] as const);
    if (entries.some(([, form]) => isOversized(form))) {
      const cause = 'When expanded, these probabilities have such large terms that rounding would make them inaccurate';
      fail(
        NOT_POLYNOMIAL,
        outcome,
        cause,
        'Use smaller numbers, or make the probability a constant and vary that constant.',
      );
    }
    return new Map(entries.filter(([, form]) => form.terms.length > 0));
  }

  private distribution(node: ast.Distribution, outer: Environment, to: Destination): Emit | undefined {
    if (!node.entries.some(({ probability }) => probability && this.dependence.firstRead(probability)))
      return undefined;
    const { algebra } = this;
    // Under an entry that is nominally 0, this is the first look at it.
    const nominal = new Probabilities(node, outer);
    const entries = node.entries.flatMap(({ loops, probability, outcome, rest }) =>
      unroll(loops, outer).map(({ env, guard }) => ({
        rest,
        applies: runner(probability ? guard : 0),
        chance: probability && this.formulas.of(probability, env),
        emit: compileGuarded(outcome, env, to),
      })),
    );
    const rest = entries.findIndex((entry) => entry.rest);
    const completed = new Map<string, readonly Form[]>();
    return (weight) => {
      const written = entries.map(({ applies, chance }) => (chance && applies() ? chance() : algebra.number(0)));
      const chances = cached(completed, written.map(({ id }) => id).join(), () => {
        nominal.resolve();
        return this.complete(written, rest, node);
      });
      const { share } = this;
      chances.forEach((chance, entry) => {
        if (chance.terms.length === 0) return;
        this.share = multiply(algebra, share, chance, node);
        entries[entry].emit(weight);
      });
      this.share = share;
    };
  }

  /** Makes the probabilities add up to 1. What is only rounding goes to the largest, as it might make `rest` negative. */
  private complete(written: readonly Form[], rest: number, node: ast.Distribution): Form[] {
    const { algebra } = this;
    const remainder = algebra.sum([algebra.one], written);
    const isSlight = !remainder.terms.some(isTelling);
    const atNominal = algebra.nominalOf(remainder);
    const left = atNominal.value;
    if (rest >= 0 && !isSlight && left < -Number.EPSILON * (written.length + 2) && !isRoundedZero(atNominal)) {
      fail(
        VARIED_SUM,
        node,
        'These probabilities leave `rest` just under 0',
        'Their sum must not be more than 1, so write them with more digits.',
      );
    }
    if (rest >= 0 && !(isSlight && left < 0)) return written.with(rest, remainder);
    if (!isSlight) this.failSum(remainder, node);
    if (remainder.terms.length === 0) return [...written];
    const largest = indexOfLargest(written.map((form) => algebra.nominalOf(form).value));
    return written.with(largest, algebra.sum([written[largest], remainder]));
  }

  private failSum({ terms }: Form, node: ast.Distribution): never {
    const { varied } = this.dependence;
    const unknowns = new Set(terms.filter(isTelling).flatMap(({ factors }) => factors));
    const names = varied.filter((_, position) => unknowns.has(position));
    const plain = node.entries.flatMap(({ loops, probability }) => (loops.length === 0 && probability) || []);
    const spare = plain.findLast((probability) => !this.dependence.firstRead(probability));
    // What cancels between smooth functions, as in p / (p + q) and q / (p + q), does not show in the terms.
    const cause =
      unknowns.size > names.length
        ? 'Leeway cannot prove that these probabilities add up to 1 as the constants vary'
        : `These probabilities no longer add up to 1 when ${names.map(({ name }) => `'${name}'`).join(' or ')} varies`;
    throw new Fault(VARIED_SUM, node, cause, {
      advice: 'Replace one of them with `rest`, or write all of them in terms of the varied constants.',
      fixes: () => (spare ? [fix(`Replace ${codeOf(spare)} with rest`, replace(spare, 'rest'))] : []),
    });
  }
}

/** Whether a term of what a row lacks of 1 is more than a matter of digits. */
function isTelling({ coefficient }: Term): boolean {
  return Math.abs(coefficient.value) > SUM_TOLERANCE && !isRoundedZero(coefficient);
}
