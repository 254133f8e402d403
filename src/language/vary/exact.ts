/** Binary places, which reach past the smallest double. */
const PLACES = 1152n;

/** What is left of a sum is only rounding, if it is within so many times the rounding of what went into it. */
const ROUNDINGS = 16;

/** A number that sums and products do not round. */
export interface Exact {
  readonly scaled: bigint;
  /** About how far it would move if the doubles that went into it were off in their last place. */
  readonly doubt: number;
  /** The nearest double. */
  readonly value: number;
}

export function exact(value: number): Exact {
  let [whole, places] = [value, PLACES];
  for (; !Number.isInteger(whole); places -= 32n) whole *= 2 ** 32;
  const doubt = places === PLACES ? 0 : Number.EPSILON * Math.abs(value);
  return { scaled: BigInt(whole) << places, doubt, value };
}

export function plus(first: Exact, second: Exact): Exact {
  return fromScaled(first.scaled + second.scaled, first.doubt + second.doubt);
}

export function times(first: Exact, second: Exact): Exact {
  const doubt = first.doubt * Math.abs(second.value) + second.doubt * Math.abs(first.value);
  return fromScaled((first.scaled * second.scaled) >> PLACES, doubt);
}

/** What rounding leaves of 0 must go: `0.3 * p - 0.1 * p - 0.2 * p` would be negative for every p, and so rule them all out. */
export function isRoundedZero({ value, doubt }: Exact): boolean {
  return Math.abs(value) <= ROUNDINGS * doubt;
}

function fromScaled(scaled: bigint, doubt: number): Exact {
  // Shifting keeps the first 64 bits of all but the tiniest numbers, and keeps all but the hugest finite.
  const value = Number(scaled >> (PLACES - 512n)) * 2 ** -512;
  const isTiny = Math.abs(value) < 2 ** -448;
  return { scaled, doubt, value: isTiny ? Number(scaled) * 2 ** -512 * 2 ** (512 - Number(PLACES)) : value };
}
