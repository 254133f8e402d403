import { chanceOfFailure, complementOf, isNearOne } from './chances.js';
import {
  formatAnswer,
  formatApart,
  formatBound,
  formatChance,
  formatChancesApart,
  formatValue,
  isChance,
  nounOf,
  roundDown,
  roundUp,
  type Measure,
} from './figures.js';
import type { DeltaOutcome } from './outcome.js';
import type { ResultHeader } from './result.js';

/** How to show values that stand side by side. Where one is a chance near 1, all are shown as the chance of failure. */
export class Scale {
  readonly noun: string;
  readonly showsFailure: boolean;

  constructor(
    private readonly measure: Measure,
    values: readonly number[],
  ) {
    this.showsFailure = isChance(measure) && values.some(isNearOne);
    this.noun = this.showsFailure ? 'chance of failure' : nounOf(measure);
  }

  of(value: number): number {
    return this.showsFailure ? chanceOfFailure(value) : value;
  }

  format(value: number, digits?: number): string {
    return (isChance(this.measure) ? formatChance : formatValue)(this.of(value), digits);
  }

  apart(first: number, second: number): [string, string] {
    return (isChance(this.measure) ? formatChancesApart : formatApart)(this.of(first), this.of(second));
  }

  /** The ends of a range, with the one that shows as less first. */
  inOrder(first: number, second: number): [number, number] {
    return this.of(first) <= this.of(second) ? [first, second] : [second, first];
  }

  /** "at least 14.52852", rounded so that it stays true. */
  bound(bound: number, digits?: number): string {
    return this.showsFailure
      ? formatBound(complementOf(bound), 'cost', digits)
      : formatBound(bound, this.measure.objective, digits);
  }

  /** A figure that no policy beats, rounded so that this stays true. */
  ceiling(best: number, digits: number): string {
    const figure = this.showsFailure ? complementOf(best) : best;
    const round = this.showsFailure || this.measure.objective === 'cost' ? roundDown : roundUp;
    return String(round(figure, digits));
  }

  /** "value 19.37 → 14.53" */
  change(from: number, to: number): string {
    return `${this.noun} ${this.apart(from, to).join(' → ')}`;
  }
}

/** The one scale for all that is said of a search for δ. */
export function scaleOfRun(result: DeltaOutcome & Measure): Scale {
  return new Scale(result, [result.nominalValue, result.threshold]);
}

/** "δ = 0.01486 · value 19.37 → 14.53" */
export function formatHeadline(result: DeltaOutcome & Measure & Pick<ResultHeader, 'statedRanges'>): string {
  return `${formatAnswer(result)} · ${formatValues(result)}`;
}

/** "value 19.37 → 14.53" */
export function formatValues(result: DeltaOutcome & Measure): string {
  const { nominalValue, worstValue } = result;
  const scale = scaleOfRun(result);
  // The worst value at δ = 0 would read as no loss.
  return provesNothing(result)
    ? `nothing proved · nominal ${scale.noun} ${scale.format(nominalValue)}`
    : scale.change(nominalValue, worstValue);
}

export function provesNothing({ status, delta }: DeltaOutcome): boolean {
  return status === 'bounded' && delta === 0;
}
