import type { Polynomial } from '../../../model/varied.js';

/** The least and the most over a box of constants from 0 up. Each term is monotone there; an affine sum is exact. */
export function rangeOf(polynomial: Polynomial, low: ArrayLike<number>, high: ArrayLike<number>): [number, number] {
  let [least, most] = [0, 0];
  for (const { coefficient, powers } of polynomial) {
    const [atLow, atHigh] = [low, high].map((values) =>
      powers.reduce((product, power, constant) => product * values[constant] ** power, coefficient),
    );
    least += Math.min(atLow, atHigh);
    most += Math.max(atLow, atHigh);
  }
  return [least, most];
}

export function valueAt(polynomial: Polynomial, values: ArrayLike<number>): number {
  return rangeOf(polynomial, values, values)[0];
}

export function derivative(polynomial: Polynomial, constant: number): Polynomial {
  return polynomial
    .filter(({ powers }) => powers[constant] > 0)
    .map(({ coefficient, powers }) => ({
      coefficient: coefficient * powers[constant],
      powers: powers.with(constant, powers[constant] - 1),
    }));
}
