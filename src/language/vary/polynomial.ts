import { exact, plus, times, type Exact } from './exact.js';

/** `coefficient` times each varied constant to its power. */
export interface Term {
  readonly coefficient: Exact;
  readonly powers: readonly number[];
}

/** No two terms have the same powers, and no coefficient is 0. */
export type Polynomial = readonly Term[];

export function collect(terms: readonly Term[]): Polynomial {
  const alike = new Map<string, Term>();
  for (const term of terms) {
    const key = term.powers.join();
    const known = alike.get(key);
    alike.set(key, known ? { ...term, coefficient: plus(known.coefficient, term.coefficient) } : term);
  }
  return [...alike.values()].filter(({ coefficient }) => coefficient.value !== 0);
}

export function productOf(left: Polynomial, right: Polynomial): Polynomial {
  const multiply = (first: Term, second: Term): Term => ({
    coefficient: times(first.coefficient, second.coefficient),
    powers: first.powers.map((power, position) => power + second.powers[position]),
  });
  return collect(left.flatMap((first) => right.map((second) => multiply(first, second))));
}

export function negated(polynomial: Polynomial): Polynomial {
  return polynomial.map(({ coefficient, powers }) => ({ coefficient: times(coefficient, exact(-1)), powers }));
}

export function degreeOf({ powers }: Term): number {
  return powers.reduce((total, power) => total + power, 0);
}

export function valueOf(polynomial: Polynomial, constants: readonly number[]): Exact {
  const valueOfTerm = ({ coefficient, powers }: Term): Exact =>
    powers
      .flatMap((power, position) => new Array<Exact>(power).fill(exact(constants[position])))
      .reduce(times, coefficient);
  return polynomial.map(valueOfTerm).reduce(plus, exact(0));
}

/** The polynomials b₀ to bₙ in the other constants, for which this one is Σ bᵢ · xⁱ · (1 − x)ⁿ⁻ⁱ. */
export function bernsteinParts(polynomial: Polynomial, position: number): Polynomial[] {
  const degree = Math.max(...polynomial.map(({ powers }) => powers[position]));
  let parts: Polynomial[] = [];
  for (let power = 0; power <= degree; power++) {
    const own = polynomial
      .filter(({ powers }) => powers[position] === power)
      .map(({ coefficient, powers }) => ({ coefficient, powers: powers.with(position, 0) }));
    // Multiplying by x + (1 − x) raises the degree of what there is so far.
    parts = [...parts, own].map((part, index, all) => collect([...part, ...(all[index - 1] ?? [])]));
  }
  return parts;
}
