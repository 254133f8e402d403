export interface Interval {
  readonly least: number;
  readonly most: number;
}

type BetaQuantile = (tail: number, a: number, b: number, isUpperTail: boolean) => number;

/** Over ten times the quantile's largest relative error, for up to 10^12 samples. */
const MARGIN = 1e-9;

/** The exact two-sided interval for a chance that came up `count` times in `total`, rounded outward. */
export function clopperPearson(count: number, total: number, risk: number): Interval {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded late, since most models have no counts
  const quantile = require('@stdlib/math-base-special-betaincinv') as BetaQuantile;
  const others = total - count;
  return {
    least: count === 0 ? 0 : outward(quantile(risk / 2, count, others + 1, false), -1),
    most: others === 0 ? 1 : outward(quantile(risk / 2, count + 1, others, true), 1),
  };
}

function outward(end: number, direction: 1 | -1): number {
  const margin = MARGIN * Math.min(end, 1 - end) + 4 * Number.EPSILON;
  return Math.min(Math.max(end + direction * margin, 0), 1);
}
