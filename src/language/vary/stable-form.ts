import type { Expression } from '../../model/varied.js';
import { cached } from '../cached.js';
import type { Work } from '../compile/work.js';
import { exact, isRoundedZero, plus, type Exact } from './exact.js';
import type { Expressions } from './expressions.js';
import { bernsteinParts, degreeOf, powerOf, type Polynomial } from './polynomial.js';

/** Each unknown may double the parts of a Bernstein form. Past so many splits, the polynomial stays multiplied out. */
const MOST_SPLITS = 300;
/** A probability larger than this is never taken for 0. The doubt alone would say too much at a high degree. */
const LARGEST_ROUNDED_ZERO = 1e-14;

/**
 * Writes a polynomial in products of each unknown x and of 1 − x: its Bernstein form. A probability is mostly a sum of such
 * products without a minus, however it was written, and then no digit is lost near 0 or near 1.
 */
export function stableForm(polynomial: Polynomial, expressions: Expressions, work: Work): Expression {
  const known = new Map<string, Expression>();
  let splits = 0;
  const zero = expressions.number(0);
  const sum = (parts: readonly Expression[]): Expression => expressions.sum(parts.filter((part) => part !== zero));
  const product = (factors: readonly Expression[]): Expression =>
    factors.includes(zero) ? zero : factors.reduce((left, right) => expressions.product(left, right));

  /** `scale` is the coefficient that the number 1 would have here. */
  const formOf = (terms: Polynomial, scale: number): Expression => {
    work.tick();
    const cleaned = (number: Exact): number =>
      isRoundedZero(number) && Math.abs(number.value) <= LARGEST_ROUNDED_ZERO * scale ? 0 : number.value;
    const curved = terms.find((term) => degreeOf(term) > 1);
    if (curved && ++splits <= MOST_SPLITS) return split(terms, curved.factors[0], scale);
    const falling = terms.filter((term) => degreeOf(term) === 0 || term.coefficient.value < 0);
    const least = cleaned(falling.map(({ coefficient }) => coefficient).reduce(plus, exact(0)));
    // An affine sum that is never negative is its least value, and what each constant adds to that.
    const risesFromLeast = !curved && least >= 0;
    const parts = terms.map((term) => {
      const [weight, position] = [cleaned(term.coefficient), term.factors.at(0)];
      if (risesFromLeast && position === undefined) return expressions.number(least);
      if (risesFromLeast && weight < 0)
        return product([expressions.number(-weight), expressions.complement(term.factors[0])]);
      const powers = [...new Set(term.factors)].map((at) =>
        expressions.power(expressions.unknown(at), powerOf(term, at)),
      );
      return product([expressions.number(weight), ...powers]);
    });
    return sum(parts);
  };

  const split = (terms: Polynomial, position: number, scale: number): Expression => {
    const parts = bernsteinParts(terms, position);
    let share = scale;
    const weighted = parts.map((part, rising) => {
      const falling = parts.length - 1 - rising;
      const key = [
        share,
        ...part.map(({ coefficient, factors }) => `${coefficient.scaled.toString(32)}:${factors.join()}`),
      ];
      const form = cached(known, key.join(' '), () => formOf(part, share));
      share *= falling / (rising + 1);
      return product([
        expressions.power(expressions.unknown(position), rising),
        expressions.power(expressions.complement(position), falling),
        form,
      ]);
    });
    return sum(weighted);
  };

  const form = formOf(polynomial, 1);
  return splits <= MOST_SPLITS ? form : formOf(polynomial, 1);
}
