import { InputError } from '../../model/diagnostic.js';
import { formatCount } from '../../model/counts.js';
import { indexOfLargest } from '../../model/largest.js';
import type { VariedRow, VariedSensor } from '../../model/varied.js';
import { cached } from '../cached.js';
import { runner } from '../compile/code.js';
import type { Emit } from '../compile/emit.js';
import type { Environment } from '../compile/environment.js';
import type { Exploration } from '../compile/explore.js';
import { unroll } from '../compile/expression.js';
import { fail, Fault, onFault } from '../compile/fault.js';
import { compileSensor } from '../compile/model-code.js';
import { compileGuarded, type Destination } from '../compile/outcome.js';
import { Probabilities, SUM_TOLERANCE } from '../compile/probabilities.js';
import type { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import { NOT_POLYNOMIAL, VARIED_SUM } from '../rules.js';
import { fix, replace } from '../syntax/edits.js';
import { codeOf } from '../syntax/places.js';
import { Algebra, isOversized, type Form } from './algebra.js';
import type { Dependence } from './dependence.js';
import { isRoundedZero } from './exact.js';
import { Formulas, multiply } from './formula.js';
import { valueOf, type Term } from './polynomial.js';

/** A large model says how far it has come after each so many rows. */
const ROWS_PER_REPORT = 20_000;

/** The sensor rows of an explored model as functions of the varied constants. Throws a `Fault` or an `InputError`. */
export function variedRows(scope: Scope, dependence: Dependence, exploration: Exploration): VariedSensor {
  return new RowWriter(scope, dependence).write(exploration);
}

/** Runs the `observe` rules again by the ordinary compiler, but for the distributions whose probabilities move. */
class RowWriter {
  private readonly nominal: readonly number[];
  private readonly algebra: Algebra;
  private readonly formulas: Formulas;
  /** The chance of getting to the outcome that is being emitted, besides its weight. */
  private share: Form;
  /** Of the present row, by observation. */
  private readonly parts = new Map<number, Form[]>();
  private readonly rows: VariedRow[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(
    private readonly scope: Scope,
    private readonly dependence: Dependence,
  ) {
    this.nominal = dependence.varied.map((constant) => scope.constant(constant) as number);
    this.algebra = new Algebra(this.nominal, scope.work);
    this.formulas = new Formulas(scope, dependence, this.algebra);
    this.share = this.algebra.one;
  }

  write({ pomdp, keys }: Exploration): VariedSensor {
    const { scope, algebra, dependence } = this;
    const { tables } = compileSensor(scope, {
      sink: (observation, weight) =>
        void cached(this.parts, observation, () => []).push(algebra.product(this.share, algebra.number(weight))),
      isTallied: () => false,
      foresee: () => undefined,
      compileDistribution: (node, env, to) => this.distribution(node, env, to),
    });
    const moves = scope.model.rules.map(({ outcome }) => dependence.firstRead(outcome) !== undefined);
    const { offsets } = pomdp.sensor;
    const rowOf = new Int32Array(keys.length * tables.length).fill(-1);
    let written = 0;
    const writeState = (state: number): void =>
      tables.forEach((rules, action) => {
        const row = state * tables.length + action;
        if (offsets[row] === offsets[row + 1]) return;
        scope.work.tick();
        const rule = rules.first();
        if (rule && moves[rule.position]) rowOf[row] = this.numberOf(rule.emit, scope.model.rules[rule.position]);
        if (++written % ROWS_PER_REPORT === 0)
          scope.work.report(`Varying the sensor: ${formatCount(state)} of ${formatCount(keys.length)} states`);
      });
    keys.forEach((key, state) => {
      if (offsets[state * tables.length] === offsets[(state + 1) * tables.length]) return;
      scope.load(key);
      onFault(
        () => writeState(state),
        (fault) => {
          const isOfState = fault.rule !== NOT_POLYNOMIAL && fault.rule !== VARIED_SUM;
          throw new InputError([fault.toDiagnostic(isOfState ? ` in state ${scope.frame.nameOf(key)}` : '')]);
        },
      );
    });
    return { names: dependence.varied.map(({ name }) => name), nominal: this.nominal, rows: this.rows, rowOf };
  }

  /** The number of the row that `emit` gives, or -1 if it does not move. */
  private numberOf(emit: Emit, rule: ast.Behaviour): number {
    const { algebra } = this;
    this.parts.clear();
    emit(1);
    const entries = [...this.parts]
      .map(([observation, parts]) => ({ observation, form: algebra.sum(parts) }))
      .filter(({ form }) => form.terms.length > 0)
      .sort((first, second) => first.observation - second.observation);
    return cached(this.numbers, entries.map(({ observation, form }) => `${observation} ${form.id}`).join(), () => {
      if (entries.some(({ form }) => isOversized(form))) {
        const cause = 'Multiplied out, these probabilities have terms so large that rounding would spoil them';
        fail(
          NOT_POLYNOMIAL,
          rule.outcome,
          cause,
          'Use smaller numbers, or make the probability a constant and vary that.',
        );
      }
      if (entries.every(({ form }) => form.written.kind === 'number')) return -1;
      const outcomes = entries.map(({ observation }) => observation);
      return this.rows.push({ outcomes, probabilities: entries.map(({ form }) => algebra.expressionOf(form)) }) - 1;
    });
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
        chance: probability && this.formulas.probability(probability, env),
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
    const atNominal = valueOf(remainder.terms, this.nominal);
    const left = atNominal.value;
    if (rest >= 0 && !isSlight && left < -Number.EPSILON * (written.length + 2) && !isRoundedZero(atNominal)) {
      fail(
        VARIED_SUM,
        node,
        'These probabilities leave `rest` just under 0',
        'They must not pass 1: give them more digits.',
      );
    }
    if (rest >= 0 && !(isSlight && left < 0)) return written.with(rest, remainder);
    if (!isSlight) this.failSum(remainder, node);
    if (remainder.terms.length === 0) return [...written];
    const largest = indexOfLargest(written.map(({ terms }) => valueOf(terms, this.nominal).value));
    return written.with(largest, algebra.sum([written[largest], remainder]));
  }

  private failSum({ terms }: Form, node: ast.Distribution): never {
    const counts = terms.filter(isTelling);
    const names = this.dependence.varied.filter((_, position) => counts.some(({ powers }) => powers[position] > 0));
    const plain = node.entries.flatMap(({ loops, probability }) => (loops.length === 0 && probability) || []);
    const spare = plain.findLast((probability) => !this.dependence.firstRead(probability));
    const cause = `These probabilities no longer add up to 1 when ${names.map(({ name }) => `'${name}'`).join(' or ')} varies`;
    throw new Fault(VARIED_SUM, node, cause, {
      advice: 'Let one be `rest`, or write the others in terms of what varies.',
      fixes: () => (spare ? [fix(`Replace ${codeOf(spare)} with rest`, replace(spare, 'rest'))] : []),
    });
  }
}

/** Whether a term of what a row lacks of 1 is more than a matter of digits. */
function isTelling({ coefficient }: Term): boolean {
  return Math.abs(coefficient.value) > SUM_TOLERANCE && !isRoundedZero(coefficient);
}
