// How the charts measure a value: as it is, or for a goal near 1 as the chance of failure on a log scale.
import { chanceOfFailure } from '../../model/chances.js';
import { isChance, isEndless, nounOf, type Measure } from '../../model/figures.js';
import { Scale } from '../../model/scale.js';

/** From this threshold on, a linear axis leaves no room between it and 1. */
const HIGH_GOAL = 0.99;
/** A log axis reaches at most this many powers of ten under the lowest threshold. */
const MOST_DECADES = 6;

export type ChartScale = Pick<Scale, 'noun' | 'showsFailure' | 'of'>;

export interface Axis {
  readonly domain: readonly [number, number];
  readonly isLog: boolean;
  /** Some values, such as 0, lie under a log axis. They are drawn at its lower end. */
  readonly hasFloor: boolean;
}

/** One scale for all the figures that share an axis. */
export function chartScale(
  measure: Measure,
  figures: readonly { readonly nominalValue: number; readonly threshold: number }[],
): ChartScale {
  const values = figures.flatMap(({ nominalValue, threshold }) => [nominalValue, threshold]);
  const isHighGoal = isChance(measure) && figures.some(({ threshold }) => threshold >= HIGH_GOAL);
  return isHighGoal || new Scale(measure, values).showsFailure
    ? { noun: 'chance of failure', showsFailure: true, of: chanceOfFailure }
    : { noun: nounOf(measure), showsFailure: false, of: (value) => value };
}

/** An axis that holds these values and thresholds. A threshold of no failure at all has no place on a log scale. */
export function axisOver(values: readonly number[], thresholds: readonly number[], showsFailure: boolean): Axis {
  const all = [...values, ...thresholds].filter((value) => !isEndless(value));
  if (all.length === 0) return { domain: [0, 1], isLog: false, hasFloor: false };
  if (!showsFailure || thresholds.length === 0 || thresholds.some((threshold) => threshold <= 0))
    return { domain: [Math.min(...all), Math.max(...all)], isLog: false, hasFloor: false };
  // The slack keeps 0.0010000000000001 from claiming another power of ten.
  const power = (value: number): number => Number(Math.log10(value).toFixed(6));
  const [lowest, highest] = [Math.min(...thresholds), Math.max(...thresholds)].map(power);
  const powers = all.filter((value) => value > 0).map(power);
  const from = Math.min(Math.floor(Math.max(Math.min(...powers), lowest - MOST_DECADES)), Math.ceil(lowest) - 1);
  const to = Math.min(Math.max(Math.ceil(Math.max(...powers)), Math.floor(highest) + 1), 0);
  return {
    domain: [Number(`1e${from}`), Number(`1e${to}`)],
    isLog: true,
    hasFloor: all.some((value) => value <= 0 || power(value) < from),
  };
}

/** Where a value is drawn. */
export function onAxis({ isLog, domain }: Axis, value: number): number {
  return isLog ? Math.max(value, domain[0]) : value;
}
