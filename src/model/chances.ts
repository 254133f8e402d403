// A chance near 1 is told from another by what it lacks of 1.

/** Nearer to 1 than this, a computed chance is 1 but for rounding. */
const ROUNDING = 1e-14;
/** A double near 1 has no more. */
export const MOST_DIGITS = 15;
/** With this many nines, four digits would leave the chance of failure one or none. */
const MANY_NINES = 3;
const DIGITS_OF_FAILURE = 3;

/** 2e-9 for 0.999999998, without the noise that subtracting leaves. */
export function chanceOfFailure(chance: number): number {
  return Math.abs(1 - chance) < ROUNDING ? 0 : complementOf(chance);
}

/** For a bound, in which even rounding counts. */
export function complementOf(chance: number): number {
  return Number((1 - chance).toFixed(MOST_DIGITS));
}

export function isNearOne(chance: number): boolean {
  return ninesOf(chance) >= MANY_NINES;
}

/** At least `digits`, and near 1 enough to show the chance of failure. */
export function digitsOfChance(chance: number, digits = 4): number {
  const nines = ninesOf(chance);
  const needed = nines >= MANY_NINES ? nines + DIGITS_OF_FAILURE : nines + 1;
  return Math.min(Math.max(digits, needed), MOST_DIGITS);
}

/** How many follow the point. */
function ninesOf(chance: number): number {
  const failure = chanceOfFailure(chance);
  return failure > 0 && failure < 1 ? Math.ceil(-Math.log10(failure)) - 1 : 0;
}
