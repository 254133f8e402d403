import type { Polynomial, Term } from '../../model/varied.js';
import { cached } from '../cached.js';

/** What is left of a coefficient is only rounding, if it is within so many units in the last place of what cancelled. */
const DUST = 16;

/** A polynomial in the varied constants. */
export interface Form {
  readonly id: number;
  /** In a fixed order, and none with a coefficient of 0. */
  readonly terms: Polynomial;
  /** The same for equal terms. */
  readonly text: string;
  /** Its value if all constants were 1 and nothing cancelled, which its rounding error is in proportion to. */
  readonly bulk: number;
}

/** Arithmetic on polynomials. States repeat each other's sums and products, so each is worked out once. */
export class Algebra {
  readonly one: Form;
  private readonly forms = new Map<string, Form>();
  private readonly numbers = new Map<number, Form>();
  private readonly results = new Map<string, Form>();

  constructor(private readonly nominal: readonly number[]) {
    this.one = this.number(1);
  }

  number(value: number): Form {
    const make = (): Form => this.form([{ coefficient: value, powers: this.nominal.map(() => 0) }], Math.abs(value));
    return cached(this.numbers, value, make);
  }

  constant(position: number): Form {
    return this.form([{ coefficient: 1, powers: this.nominal.map((_, other) => Number(other === position)) }], 1);
  }

  sum(parts: readonly Form[]): Form {
    if (parts.length === 1) return parts[0];
    return cached(this.results, parts.map(({ id }) => id).join('+'), () =>
      this.form(
        parts.flatMap(({ terms }) => terms),
        parts.reduce((total, { bulk }) => total + bulk, 0),
      ),
    );
  }

  negative(form: Form): Form {
    return this.product(this.number(-1), form);
  }

  product(left: Form, right: Form): Form {
    if (left === this.one || right === this.one) return left === this.one ? right : left;
    return cached(this.results, `${left.id}*${right.id}`, () =>
      this.form(
        left.terms.flatMap((first) => right.terms.map((second) => productOf(first, second))),
        left.bulk * right.bulk,
      ),
    );
  }

  nominalValue({ terms }: Form): number {
    const valueOf = ({ coefficient, powers }: Term): number =>
      powers.reduce((value, power, position) => value * this.nominal[position] ** power, coefficient);
    return terms.reduce((total, term) => total + valueOf(term), 0);
  }

  private form(parts: Polynomial, bulk: number): Form {
    const alike = new Map<string, Term[]>();
    for (const term of parts) cached(alike, term.powers.join(), () => []).push(term);
    const terms = [...alike.keys()].sort().flatMap((key) => collected(alike.get(key) as Term[]));
    const text = terms.map(({ coefficient, powers }) => `${coefficient}:${powers.join()}`).join(' ');
    return cached(this.forms, `${bulk} ${text}`, () => ({ id: this.forms.size, terms, text, bulk }));
  }
}

export function degreeOf({ powers }: Term): number {
  return powers.reduce((total, power) => total + power, 0);
}

function productOf(first: Term, second: Term): Term {
  return {
    coefficient: first.coefficient * second.coefficient,
    powers: first.powers.map((power, position) => power + second.powers[position]),
  };
}

/** Dust must go: `0.3 * p - 0.1 * p - 0.2 * p` would be negative for every p, and so rule them all out. */
function collected(alike: Polynomial): Term[] {
  let [coefficient, size] = [0, 0];
  for (const term of alike) {
    coefficient += term.coefficient;
    size += Math.abs(term.coefficient);
  }
  return Math.abs(coefficient) <= (DUST + alike.length) * Number.EPSILON * size
    ? []
    : [{ coefficient, powers: alike[0].powers }];
}
