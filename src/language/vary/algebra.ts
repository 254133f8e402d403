import { boundsOver, boundsThroughout, figureIn, type Interval } from '../../model/intervals.js';
import { coordinatesOf, type Expression, type VariedParts } from '../../model/varied.js';
import { cached } from '../cached.js';
import type { Work } from '../compile/work.js';
import { exact, isRoundedZero, type Exact } from './exact.js';
import { Expressions, type Smooth } from './expressions.js';
import { collect, degreeOf, negated, productOf, valueOf, type Polynomial } from './polynomial.js';
import { stableForm } from './stable-form.js';

/** Products of larger coefficients would overflow. */
export const LARGEST_TERM = 1e75;

/** A function of the varied constants. */
export interface Form {
  readonly id: number;
  /** As the user wrote it, but with no sum directly inside a sum. */
  readonly written: Expression;
  /** Multiplied out, which shows what cancels. Empty if all does. */
  readonly terms: Polynomial;
}

/** Arithmetic on forms. States repeat each other's sums and products, so each is worked out once. */
export class Algebra {
  readonly one: Form;
  private readonly expressions: Expressions;
  private readonly origin: readonly number[];
  /** The nominal value of each unknown. */
  private readonly nominal: number[];
  private readonly forms = new Map<Expression, Form>();
  private readonly numbers = new Map<number, Form>();
  private readonly results = new Map<string, Form>();
  private readonly finished = new Map<Form, Expression>();
  private readonly bounds = new Map<Form, Interval>();

  constructor(
    private readonly constants: Pick<VariedParts, 'nominal' | 'ranges'>,
    private readonly work: Work,
  ) {
    this.origin = coordinatesOf(constants);
    this.nominal = [...this.origin];
    this.expressions = new Expressions(this.origin.length);
    this.one = this.number(1);
  }

  number(value: number): Form {
    // What has overflowed is refused later, for its size.
    const finite = Number.isFinite(value) ? value : Number.MAX_VALUE;
    return cached(this.numbers, finite, () => this.monomial(this.expressions.number(finite), finite));
  }

  constant(position: number): Form {
    const coordinate = this.monomial(this.expressions.unknown(position), 1, position);
    const range = this.constants.ranges?.[position];
    if (!range) return coordinate;
    // So it is exactly each end of its range there, and 1 less it can vanish.
    const rest = this.sum([this.one], [coordinate]);
    return this.sum([this.product(this.number(range.low), rest), this.product(this.number(range.high), coordinate)]);
  }

  /** The argument must lie in the function's domain throughout. */
  smooth(kind: Smooth, argument: Form): Form {
    const position = this.expressions.smooth(kind, this.expressionOf(argument));
    const unknown = this.expressions.unknown(position);
    this.nominal[position] ??= figureIn(boundsOver([unknown], this.origin)(unknown));
    return this.monomial(unknown, 1, position);
  }

  /** Over all the values that the constants can take. */
  boundsOf(form: Form): Interval {
    const expression = this.expressionOf(form);
    return cached(this.bounds, form, () => boundsThroughout([expression], this.origin.length)(expression));
  }

  nominalOf({ terms }: Form): Exact {
    return valueOf(terms, this.nominal);
  }

  sum(added: readonly Form[], taken: readonly Form[] = []): Form {
    if (added.length === 1 && taken.length === 0) return added[0];
    const key = [added, taken].map((parts) => parts.map(({ id }) => id).join()).join('-');
    return cached(this.results, key, () => {
      const all = [...added.flatMap(({ terms }) => terms), ...taken.flatMap(({ terms }) => negated(terms))];
      return this.form(this.flatSum(added, taken), () => collect(all));
    });
  }

  product(left: Form, right: Form): Form {
    if (left === this.one || right === this.one) return left === this.one ? right : left;
    return cached(this.results, `${left.id}*${right.id}`, () =>
      this.form(this.expressions.product(this.expressionOf(left), this.expressionOf(right)), () =>
        productOf(left.terms, right.terms),
      ),
    );
  }

  /** What the engine works with: the form as written, and beside it a stable one if its terms may cancel. */
  expressionOf(form: Form): Expression {
    const { expressions } = this;
    const { written, terms } = form;
    if (written.kind !== 'sum' || isOversized(form)) return written;
    return cached(this.finished, form, () => {
      if (!isAffine(form) && expressions.isUnsigned(written)) return written;
      const stable = stableForm(terms, expressions, this.work);
      return isAffine(form) ? stable : expressions.either(stable, written);
    });
  }

  /** A part that is both added and taken goes, so the `rest` beside `1 - x` is x itself. */
  private flatSum(added: readonly Form[], taken: readonly Form[]): Expression {
    const counts = new Map<Expression, number>();
    const count = (part: Expression, sign: number): void => {
      if (part.kind !== 'sum') return void counts.set(part, (counts.get(part) ?? 0) + sign);
      for (const inner of part.plus) count(inner, sign);
      for (const inner of part.minus) count(inner, -sign);
    };
    const partOf = (form: Form): Expression => (isAffine(form) ? this.expressionOf(form) : form.written);
    for (const form of added) count(partOf(form), 1);
    for (const form of taken) count(partOf(form), -1);
    counts.delete(this.expressions.number(0));
    const [plus, minus] = [1, -1].map((sign) =>
      [...counts]
        .filter(([, times]) => sign * times > 0)
        .map(([part, times]) => this.expressions.product(this.expressions.number(sign * times), part)),
    );
    return this.expressions.sum(plus, minus);
  }

  private monomial(written: Expression, coefficient: number, position?: number): Form {
    return cached(this.forms, written, () => {
      const terms = collect([{ coefficient: exact(coefficient), factors: position === undefined ? [] : [position] }]);
      return { id: this.expressions.idOf(written), written, terms };
    });
  }

  private form(written: Expression, multiplyOut: () => Polynomial): Form {
    return cached(this.forms, written, () => {
      this.work.tick();
      const terms = multiplyOut();
      const solid = terms.filter(({ coefficient }) => !isRoundedZero(coefficient));
      if (solid.every((term) => degreeOf(term) === 0)) return this.number(solid.at(0)?.coefficient.value ?? 0);
      return { id: this.expressions.idOf(written), written, terms };
    });
  }
}

export function isFixed({ written }: Form): boolean {
  return written.kind === 'number';
}

function isAffine({ terms }: Form): boolean {
  return terms.every((term) => degreeOf(term) <= 1);
}

export function isOversized({ terms }: Form): boolean {
  return terms.some(({ coefficient }) => !(Math.abs(coefficient.value) <= LARGEST_TERM));
}
