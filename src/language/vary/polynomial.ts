import { exact, plus, times, type Exact } from './exact.js';

/** `coefficient` times some unknowns, by position. They ascend, and each stands as often as its power says. */
export interface Term {
  readonly coefficient: Exact;
  readonly factors: readonly number[];
}

/** No two terms have the same factors, and no coefficient is 0. */
export type Polynomial = readonly Term[];

export function collect(terms: readonly Term[]): Polynomial {
  const alike = new Map<string, Term>();
  for (const term of terms) {
    const key = term.factors.join();
    const known = alike.get(key);
    alike.set(key, known ? { ...term, coefficient: plus(known.coefficient, term.coefficient) } : term);
  }
  return [...alike.values()].filter(({ coefficient }) => coefficient.value !== 0);
}

export function productOf(left: Polynomial, right: Polynomial): Polynomial {
  const multiply = (first: Term, second: Term): Term => ({
    coefficient: times(first.coefficient, second.coefficient),
    factors: [...first.factors, ...second.factors].sort((a, b) => a - b),
  });
  return collect(left.flatMap((first) => right.map((second) => multiply(first, second))));
}

export function negated(polynomial: Polynomial): Polynomial {
  return polynomial.map(({ coefficient, factors }) => ({ coefficient: times(coefficient, exact(-1)), factors }));
}

export function degreeOf({ factors }: Term): number {
  return factors.length;
}

export function powerOf({ factors }: Term, position: number): number {
  return factors.filter((factor) => factor === position).length;
}

export function valueOf(polynomial: Polynomial, unknowns: readonly number[]): Exact {
  const valueOfTerm = ({ coefficient, factors }: Term): Exact =>
    factors.map((position) => exact(unknowns[position])).reduce(times, coefficient);
  return polynomial.map(valueOfTerm).reduce(plus, exact(0));
}

/** The polynomials b₀ to bₙ in the other unknowns, for which this one is Σ bᵢ · xⁱ · (1 − x)ⁿ⁻ⁱ. */
export function bernsteinParts(polynomial: Polynomial, position: number): Polynomial[] {
  const powers = polynomial.map((term) => powerOf(term, position));
  const degree = Math.max(...powers);
  let parts: Polynomial[] = [];
  for (let power = 0; power <= degree; power++) {
    const own = polynomial
      .filter((_, term) => powers[term] === power)
      .map(({ coefficient, factors }) => ({ coefficient, factors: factors.filter((factor) => factor !== position) }));
    // Multiplying by x + (1 − x) raises the degree of what there is so far.
    parts = [...parts, own].map((part, index, all) => collect([...part, ...(all[index - 1] ?? [])]));
  }
  return parts;
}
